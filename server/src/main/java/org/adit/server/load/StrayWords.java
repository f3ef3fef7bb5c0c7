package org.adit.server.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import org.adit.protocol.Wording;

/** Notices a column that is text only because of a few cells among its numbers. */
final class StrayWords {
    private static final int NUMBERS_PER_STRAY = 19;

    private StrayWords() {}

    /** A warning, if at most one value in twenty is a word and all others are numbers. */
    static Optional<String> find(String column, List<Piece> pieces, MissingMarkers missing) {
        long allowed = pieces.stream().mapToLong(Piece::rows).sum() / (NUMBERS_PER_STRAY + 1);
        NumberParser parser = new NumberParser();
        long numbers = 0;
        long words = 0;
        long firstRow = 0;
        String example = null;
        for (Piece piece : pieces) {
            byte[] text = piece.text();
            int[] bounds = piece.bounds();
            for (int entry : piece.entryOfRow()) {
                int from = bounds[entry];
                int to = bounds[entry + 1];
                firstRow += example == null ? 1 : 0;
                if (missing.isMissing(text, from, to) || missing.isMissingAmongNumbers(text, from, to)) {
                    continue;
                }
                NumberParser.Kind kind = parser.parse(text, from, to);
                if (kind == NumberParser.Kind.CODE || (kind == NumberParser.Kind.WORD && ++words > allowed)) {
                    return Optional.empty();
                }
                if (kind != NumberParser.Kind.WORD) {
                    numbers++;
                } else if (example == null) {
                    example = new String(text, from, to - from, UTF_8);
                }
            }
        }
        if (example == null || numbers < words * NUMBERS_PER_STRAY) {
            return Optional.empty();
        }
        return Optional.of(column + " is read as text because of " + Wording.count(words, "cell")
                + " among its numbers, first '" + Wording.shorten(example) + "' in data row " + firstRow
                + "; correct the file, or name such words in --missing");
    }
}
