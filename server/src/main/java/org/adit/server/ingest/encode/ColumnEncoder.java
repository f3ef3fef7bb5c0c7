package org.adit.server.ingest.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import org.adit.protocol.Value;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.dictionary.KeySorter;
import org.adit.server.ingest.dictionary.RangeRanker;
import org.adit.server.ingest.dictionary.RankedEntries;
import org.adit.server.ingest.dictionary.TextRanker;
import org.adit.server.ingest.infer.TypeInference;
import org.adit.server.ingest.spill.ColumnChunk;
import org.adit.server.ingest.spill.EntryRows;
import org.adit.server.ingest.spill.PackedRange;
import org.adit.server.kernel.Memory;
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
        Optional<PackedRange> range = PackedRange.of(chunks);
        EntryRows rows;
        RankedEntries ranked;
        if (range.isPresent()) {
            inference.acceptPacked(range.get().form().type());
            rows = EntryRows.of(chunks, range.get());
            ranked = RangeRanker.rank(rows, range.get(), scratch);
        } else {
            rows = EntryRows.of(chunks);
            ranked = rankEntries(chunks, rows, inference, segment, position, scratch);
        }
        SegmentWriter.Column column = ColumnIndexer.index(plan, rows, ranked, scratch);
        segment.write(position, column);
        return Sentinels.in(ranked.dictionary(), column.layout());
    }

    private static RankedEntries rankEntries(
            List<ColumnChunk> chunks,
            EntryRows rows,
            TypeInference inference,
            SegmentWriter segment,
            int position,
            Scratch scratch) {
        Codes codeOfEntry = Codes.allocate(Integer.BYTES, rows.entries(), scratch);
        Dictionary dictionary;
        try (Scratch working = scratch.nested()) {
            KeySorter keys = new KeySorter(rows.entries(), working);
            dictionary = inference
                    .read(keys)
                    .map(typed -> rank(typed, codeOfEntry, scratch))
                    .orElseGet(() -> TextRanker.rank(chunks, inference.missing(), keys, codeOfEntry, working)
                            .writeTo(segment, position, scratch));
        }
        return RankedEntries.of(dictionary, new Memory(codeOfEntry.data()), rows, scratch);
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
