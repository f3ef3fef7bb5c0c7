package org.adit.server.ingest.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.util.List;
import org.adit.protocol.Value;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.dictionary.KeySorter;
import org.adit.server.ingest.dictionary.TextRanker;
import org.adit.server.ingest.infer.TypeInference;
import org.adit.server.ingest.spill.ColumnChunk;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentWriter;

/**
 * Encodes one column: builds its sorted dictionary, and replaces each row's entry number with the code of that entry.
 */
final class ColumnEncoder {
    private ColumnEncoder() {}

    /** Returns the numbers that look like markers of a missing value. */
    static List<Value> write(
            ColumnPlan plan,
            List<ColumnChunk> chunks,
            TypeInference inference,
            SegmentWriter segment,
            int position,
            Scratch scratch) {
        int entries = chunks.stream().mapToInt(ColumnChunk::entries).sum();
        Codes codeOfEntry = Codes.allocate(Integer.BYTES, entries, scratch);
        Dictionary dictionary;
        try (Scratch working = scratch.nested()) {
            KeySorter keys = new KeySorter(entries, working);
            dictionary = inference
                    .read(keys)
                    .map(typed -> rank(typed, codeOfEntry, scratch))
                    .orElseGet(() -> TextRanker.rank(chunks, inference.missing(), keys, codeOfEntry, working)
                            .writeTo(segment, position, scratch));
        }
        Codes codes = Codes.allocate(
                dictionary.codeWidth(),
                chunks.stream().mapToInt(ColumnChunk::rows).sum(),
                scratch);
        int firstEntry = 0;
        int firstRow = 0;
        for (ColumnChunk chunk : chunks) {
            int[] cells = chunk.entryOfRow();
            int[] codeOfCell = new int[chunk.entries()];
            codeOfEntry.read(firstEntry, codeOfCell, codeOfCell.length);
            for (int row = 0; row < cells.length; row++) {
                cells[row] = codeOfCell[cells[row]];
            }
            codes.write(firstRow, cells, cells.length);
            firstEntry += chunk.entries();
            firstRow += chunk.rows();
        }
        SegmentWriter.Column column = ColumnIndexer.index(plan, dictionary, codes, scratch);
        segment.write(position, column);
        return Sentinels.in(dictionary, column.layout());
    }

    private static Dictionary rank(TypeInference.TypedValues typed, Codes codeOfEntry, Scratch scratch) {
        Dictionary values = typed.values().rank(typed.type(), codeOfEntry, scratch);
        return !typed.words().isEmpty()
                ? Dictionary.ofText(
                        values.size(),
                        i -> MemorySegment.ofArray(
                                typed.words().get((int) values.bits(i + 1)).getBytes(UTF_8)),
                        scratch)
                : values;
    }
}
