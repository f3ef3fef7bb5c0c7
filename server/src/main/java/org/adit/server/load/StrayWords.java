package org.adit.server.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;

/** Notices a column that is text although it is meant as numbers. */
final class StrayWords {
    private static final int NUMBERS_PER_STRAY = 19;
    private static final int CODE_WEIGHT = 5;
    private static final int SAMPLED_CELLS = 200;
    /** A number with grouping, a decimal comma, a currency, a percent sign or a unit. */
    private static final Pattern DECORATED = Pattern.compile(
            "[-+(−]?\\p{Sc}?\\h?-?([1-9]\\d{0,2}([,.'’\\h]\\d{3}){1,6}|0|[1-9]\\d{0,18})([.,]\\d{1,20})?(\\h?[%\\p{Sc}]|\\h\\p{L}{1,3})?\\)?");

    private StrayWords() {}

    static Optional<String> find(String column, List<Piece> pieces, MissingMarkers missing) {
        return amongNumbers(column, pieces, missing).or(() -> decorated(column, pieces.getFirst(), missing));
    }

    /** A warning, if at most one value in twenty is no number. Codes such as 01234 are usually meant, and count fivefold. */
    private static Optional<String> amongNumbers(String column, List<Piece> pieces, MissingMarkers missing) {
        long allowed = pieces.stream().mapToLong(Piece::rows).sum() / (NUMBERS_PER_STRAY + 1);
        NumberParser parser = new NumberParser();
        long numbers = 0;
        long words = 0;
        long weight = 0;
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
                boolean stray = kind == NumberParser.Kind.WORD || kind == NumberParser.Kind.CODE;
                words += stray ? 1 : 0;
                weight += kind == NumberParser.Kind.CODE ? CODE_WEIGHT : stray ? 1 : 0;
                if (weight > allowed) {
                    return Optional.empty();
                }
                if (!stray) {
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

    /** A warning, if the first distinct cells are all numbers to a person. */
    private static Optional<String> decorated(String column, Piece piece, MissingMarkers missing) {
        byte[] text = piece.text();
        int[] bounds = piece.bounds();
        String example = null;
        for (int entry = 0; entry < Math.min(SAMPLED_CELLS, piece.entries()); entry++) {
            int from = bounds[entry];
            int to = bounds[entry + 1];
            if (!missing.isMissing(text, from, to) && !missing.isMissingAmongNumbers(text, from, to)) {
                String cell = new String(text, from, to - from, UTF_8);
                if (!DECORATED.matcher(cell).matches()) {
                    return Optional.empty();
                }
                example = example == null && Value.parseNumber(cell).isEmpty() ? cell : example;
            }
        }
        return Optional.ofNullable(example)
                .map(cell -> column + " is read as text because its numbers are written like '" + cell
                        + "'; to cut it as numbers, save them without grouping or units and with a decimal point");
    }
}
