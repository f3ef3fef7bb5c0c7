package org.adit.server.load;

import java.util.List;
import java.util.function.Consumer;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentWriter;

/** Gives a column its type from all of its cells, and replaces each cell by its code in one sorted dictionary. */
final class ColumnEncoder {
    private ColumnEncoder() {}

    static SegmentWriter.Column encode(
            String name, List<Piece> pieces, MissingMarkers missing, Scratch scratch, Consumer<String> warn) {
        int entries = pieces.stream().mapToInt(Piece::entries).sum();
        Codes codeOfEntry = Codes.allocate(Integer.BYTES, entries, scratch);
        Dictionary dictionary;
        try (Scratch working = scratch.nested()) {
            KeySorter keys = new KeySorter(entries, working);
            NumberRanker numbers = new NumberRanker(keys);
            if (numbers.accepts(pieces, missing)) {
                dictionary = numbers.rank(codeOfEntry, scratch);
                numbers.roundedInteger()
                        .ifPresent(integer ->
                                warn.accept(name + " has fractions, so its integers beyond 15 digits, such as "
                                        + integer + ", are rounded"));
            } else {
                dictionary = TextRanker.rank(pieces, missing, keys, codeOfEntry, working, scratch);
                StrayWords.find(name, pieces, missing).ifPresent(warn);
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
        return ColumnIndexer.index(name, dictionary, codes, scratch);
    }
}
