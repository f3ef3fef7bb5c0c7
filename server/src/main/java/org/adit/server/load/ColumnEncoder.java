package org.adit.server.load;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentWriter;

/** Gives a column its type from all of its cells, and replaces each cell by its code in one sorted dictionary. */
final class ColumnEncoder {
    private ColumnEncoder() {}

    static SegmentWriter.Column encode(
            ColumnPlan plan, List<Piece> pieces, MissingMarkers missing, Scratch scratch, Consumer<String> warn) {
        String name = plan.name();
        int entries = pieces.stream().mapToInt(Piece::entries).sum();
        Codes codeOfEntry = Codes.allocate(Integer.BYTES, entries, scratch);
        Dictionary dictionary;
        try (Scratch working = scratch.nested()) {
            KeySorter keys = new KeySorter(entries, working);
            NumberRanker numbers = new NumberRanker(keys);
            Optional<String> word =
                    plan.type() == ColumnType.TEXT ? Optional.empty() : numbers.readUntilWord(pieces, missing);
            if (word.isPresent() && plan.type() == ColumnType.NUMBER) {
                throw new AditException(
                        ErrorCode.TYPE_MISMATCH,
                        name + " holds numbers in the table, but the file has '" + Wording.shorten(word.get())
                                + "' there; correct the file, or name that word in --missing");
            }
            if (word.isEmpty() && (keys.size() > 0 || plan.type() == ColumnType.NUMBER)) {
                dictionary = numbers.rank(codeOfEntry, scratch);
                numbers.roundedInteger()
                        .ifPresent(integer ->
                                warn.accept(name + " has fractions, so its integers beyond 15 digits, such as "
                                        + integer + ", are rounded"));
            } else {
                dictionary = TextRanker.rank(pieces, missing, keys, codeOfEntry, working, scratch);
                if (plan.type() == null) {
                    StrayWords.find(name, pieces, missing).ifPresent(warn);
                }
            }
        }
        Codes codes = Codes.allocate(
                dictionary.codeWidth(), pieces.stream().mapToInt(Piece::rows).sum(), scratch);
        int firstEntry = 0;
        int firstRow = 0;
        for (Piece piece : pieces) {
            int[] cells = piece.entryOfRow();
            int[] codeOfCell = new int[piece.entries()];
            codeOfEntry.read(firstEntry, codeOfCell, codeOfCell.length);
            for (int row = 0; row < cells.length; row++) {
                cells[row] = codeOfCell[cells[row]];
            }
            codes.write(firstRow, cells, cells.length);
            firstEntry += piece.entries();
            firstRow += piece.rows();
        }
        return ColumnIndexer.index(plan, dictionary, codes, scratch);
    }
}
