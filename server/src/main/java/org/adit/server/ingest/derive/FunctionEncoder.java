package org.adit.server.ingest.derive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.lang.foreign.MemorySegment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.protocol.wire.TimeText;
import org.adit.server.formula.RowFunction;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.dictionary.KeySorter;
import org.adit.server.ingest.dictionary.NumberRanker;
import org.adit.server.ingest.encode.ColumnIndexer;
import org.adit.server.kernel.Memory;
import org.adit.server.runtime.Cancellation;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentWriter;
import org.adit.server.storage.StoredColumn;
import org.jspecify.annotations.Nullable;

/**
 * Computes and encodes one column of one segment. A function of a single column is computed once for each value of its
 * dictionary, and the rows' codes are only translated. Any other is computed for each row. One thread uses an instance.
 */
final class FunctionEncoder {
    private static final int BATCH = 4096;

    private final List<StoredColumn> inputs;
    private final int rows;
    private final RowFunction function;
    private final Cancellation cancellation;
    private final Scratch scratch;
    /** The function is computed once for each entry, which is a code of the only input, or else a row. */
    private final int entries;

    FunctionEncoder(
            List<StoredColumn> inputs, int rows, RowFunction function, Cancellation cancellation, Scratch scratch) {
        this.inputs = inputs;
        this.rows = rows;
        this.function = function;
        this.cancellation = cancellation;
        this.scratch = scratch;
        this.entries = inputs.size() == 1 ? inputs.getFirst().dictionary().size() + 1 : rows;
    }

    SegmentWriter.Column encode(ColumnPlan plan, ColumnType type) {
        Codes codeOfEntry = Codes.allocate(Integer.BYTES, entries, scratch);
        Dictionary dictionary = type == ColumnType.TEXT ? rankText(codeOfEntry) : rankNumbers(type, codeOfEntry);
        Codes codes = Codes.allocate(dictionary.codeWidth(), rows, scratch);
        Memory translation = new Memory(codeOfEntry.data());
        int[] batch = new int[BATCH];
        for (int first = 0; first < rows; first += BATCH) {
            int count = Math.min(BATCH, rows - first);
            (inputs.size() == 1 ? inputs.getFirst().codes() : codeOfEntry).read(first, batch, count);
            for (int i = 0; inputs.size() == 1 && i < count; i++) {
                batch[i] = translation.getInt((long) batch[i] * Integer.BYTES);
            }
            codes.write(first, batch, count);
        }
        return ColumnIndexer.index(plan, dictionary, codes, scratch);
    }

    /** Hands over the value of each entry that has one. */
    private void compute(ObjIntConsumer<Value> receiver) {
        @Nullable Value[] row = new Value[inputs.size()];
        Dictionary[] dictionaries =
                inputs.stream().map(StoredColumn::dictionary).toArray(Dictionary[]::new);
        int[][] codes = new int[inputs.size()][BATCH];
        // A dictionary must hold no value that no row has.
        int start = inputs.size() == 1
                        && inputs.getFirst().layout().get(Dictionary.MISSING).rows() == 0
                ? 1
                : 0;
        for (int first = start; first < entries; first += BATCH) {
            cancellation.check();
            int count = Math.min(BATCH, entries - first);
            for (int input = 0; inputs.size() > 1 && input < codes.length; input++) {
                inputs.get(input).codes().read(first, codes[input], count);
            }
            for (int i = 0; i < count; i++) {
                for (int input = 0; input < row.length; input++) {
                    int code = row.length == 1 ? first + i : codes[input][i];
                    row[input] = code == Dictionary.MISSING ? null : dictionaries[input].value(code);
                }
                Value value = function.of(row);
                if (value != null) {
                    receiver.accept(value, first + i);
                }
            }
        }
    }

    private Dictionary rankNumbers(ColumnType type, Codes codeOfEntry) {
        NumberRanker ranker = new NumberRanker(new KeySorter(entries, scratch));
        compute((value, entry) -> {
            switch (value) {
                case Value.Whole whole -> ranker.addWhole(whole.number(), entry);
                case Value.Fraction fraction -> ranker.addFraction(fraction.number(), entry);
                case Value.Date date -> ranker.addWhole(date.epochDay() * Value.Timestamp.MICROS_PER_DAY, entry);
                case Value.Timestamp time -> ranker.addWhole(time.epochMicros(), entry);
                case Value.Text text ->
                    ranker.addWhole(
                            type == ColumnType.TIME
                                    ? Math.min(TimeText.microsOf(text), Value.Timestamp.MICROS_PER_DAY - 1)
                                    : text.text().equals("true") ? 1 : 0,
                            entry);
            }
        });
        return ranker.rank(type, codeOfEntry, scratch);
    }

    /** Numbers the texts as they come, and then again in their order. */
    private Dictionary rankText(Codes codeOfEntry) {
        Map<Value, Integer> numbers = new HashMap<>();
        compute((value, entry) -> codeOfEntry.set(entry, numbers.computeIfAbsent(value, absent -> numbers.size() + 1)));
        List<Value> sorted = numbers.keySet().stream().sorted().toList();
        int[] codeOfNumber = new int[sorted.size() + 1];
        IntStream.range(0, sorted.size())
                .forEach(rank -> codeOfNumber[requireNonNull(numbers.get(sorted.get(rank)))] = rank + 1);
        for (int entry = 0; entry < entries; entry++) {
            codeOfEntry.set(entry, codeOfNumber[codeOfEntry.get(entry)]);
        }
        return Dictionary.ofText(
                sorted.size(),
                rank -> MemorySegment.ofArray(sorted.get(rank).toString().getBytes(UTF_8)),
                scratch);
    }
}
