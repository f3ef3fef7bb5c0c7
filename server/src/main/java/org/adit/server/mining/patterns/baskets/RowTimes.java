package org.adit.server.mining.patterns.baskets;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.adit.protocol.Value;
import org.adit.protocol.wire.TimeText;
import org.adit.server.engine.rows.CodedColumn;
import org.adit.server.engine.rows.RowSelection;

/** The time of each row, from one column or from a date and a time of day. Codes compare as the times do, and 0 is missing. */
final class RowTimes {
    final int[] codes;
    final int distinct;
    final IntFunction<Value> valueOfCode;

    private RowTimes(int[] codes, int distinct, IntFunction<Value> valueOfCode) {
        this.codes = codes;
        this.distinct = distinct;
        this.valueOfCode = valueOfCode;
    }

    static RowTimes of(RowSelection rows, List<String> columns) {
        CodedColumn first = rows.column(columns.getFirst());
        return columns.size() == 1
                ? new RowTimes(first.codes(), first.distinct(), first::value)
                : combine(first, rows.column(columns.getLast()));
    }

    private static RowTimes combine(CodedColumn dates, CodedColumn times) {
        long[] midnights = dates.values().stream()
                .mapToLong(date -> ((Value.Date) date).epochDay() * Value.Timestamp.MICROS_PER_DAY)
                .toArray();
        long[] sinceMidnight = times.values().stream()
                .mapToLong(time -> TimeText.microsOf((Value.Text) time))
                .toArray();
        long missing = Long.MIN_VALUE;
        long[] micros = new long[dates.codes().length + 1];
        Arrays.setAll(
                micros,
                row -> row == dates.codes().length || dates.codes()[row] == 0 || times.codes()[row] == 0
                        ? missing
                        : midnights[dates.codes()[row] - 1] + sinceMidnight[times.codes()[row] - 1]);
        // The extra entry makes sure that code 0 is the missing value.
        long[] ascending = Arrays.stream(micros).sorted().toArray();
        int size = 1;
        for (long time : ascending) {
            if (time != ascending[size - 1]) {
                ascending[size++] = time;
            }
        }
        long[] values = Arrays.copyOf(ascending, size);
        int[] codes = new int[dates.codes().length];
        Arrays.setAll(codes, row -> Arrays.binarySearch(values, micros[row]));
        return new RowTimes(codes, size - 1, code -> new Value.Timestamp(values[code]));
    }
}
