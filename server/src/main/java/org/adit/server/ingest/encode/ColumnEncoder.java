package org.adit.server.ingest.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.util.List;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.dictionary.KeySorter;
import org.adit.server.ingest.dictionary.TextRanker;
import org.adit.server.ingest.infer.TypeInference;
import org.adit.server.ingest.spill.ColumnChunk;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentWriter;

/** Replaces each cell by its code in one sorted dictionary. */
final class ColumnEncoder {
    private ColumnEncoder() {}

    static void write(
            ColumnPlan plan,
            List<ColumnChunk> pieces,
            TypeInference typing,
            SegmentWriter segment,
            int position,
            Scratch scratch) {
        int entries = pieces.stream().mapToInt(ColumnChunk::entries).sum();
        Codes codeOfEntry = Codes.allocate(Integer.BYTES, entries, scratch);
        Dictionary dictionary;
        try (Scratch working = scratch.nested()) {
            KeySorter keys = new KeySorter(entries, working);
            dictionary = typing.read(keys)
                    .map(reading -> rank(reading, codeOfEntry, scratch))
                    .orElseGet(() -> TextRanker.rank(pieces, typing.missing(), keys, codeOfEntry, working)
                            .writeTo(segment, position, scratch));
        }
        Codes codes = Codes.allocate(
                dictionary.codeWidth(),
                pieces.stream().mapToInt(ColumnChunk::rows).sum(),
                scratch);
        int firstEntry = 0;
        int firstRow = 0;
        for (ColumnChunk piece : pieces) {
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
        segment.write(position, ColumnIndexer.index(plan, dictionary, codes, scratch));
    }

    private static Dictionary rank(TypeInference.Reading reading, Codes codeOfEntry, Scratch scratch) {
        Dictionary values = reading.values().rank(reading.type(), codeOfEntry, scratch);
        return !reading.words().isEmpty()
                ? Dictionary.ofText(
                        values.size(),
                        i -> MemorySegment.ofArray(
                                reading.words().get((int) values.bits(i + 1)).getBytes(UTF_8)),
                        scratch)
                : values;
    }
}
