package org.adit.protocol.api;

import java.util.ArrayList;
import java.util.List;
import org.adit.protocol.Value;
import org.adit.protocol.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * One cell of a combination of columns.
 *
 * @param values for each column a {@code Value}, a bin's range as a string, or null for the missing values
 * @param sum of the measure; null without one, or if no row of the cell has a value, as are the other figures
 */
public record CombiCell(
        List<String> columns,
        List<@Nullable Object> values,
        long count,
        Value.@Nullable Numeric sum,
        Value.@Nullable Numeric min,
        Value.@Nullable Numeric max,
        @Nullable Double mean) {
    /** Reads the result of the verb {@code combi} in the compact layout. */
    public static List<CombiCell> allOf(Result result) {
        int count = result.indexOf("count");
        boolean measured = result.fields().size() > count + 1;
        return result.map(row -> {
            List<String> columns = new ArrayList<>();
            List<@Nullable Object> values = new ArrayList<>();
            for (int position = 1; 2 * position <= count; position++) {
                columns.add(row.text(result.indexOf("column" + position)));
                values.add(row.cells().get(2 * position - 1));
            }
            return !measured
                    ? new CombiCell(columns, values, row.integer(count), null, null, null, null)
                    : new CombiCell(
                            columns,
                            values,
                            row.integer(count),
                            row.optional(count + 1, Value.Numeric.class),
                            row.optional(count + 2, Value.Numeric.class),
                            row.optional(count + 3, Value.Numeric.class),
                            row.optional(count + 4, Double.class));
        });
    }
}
