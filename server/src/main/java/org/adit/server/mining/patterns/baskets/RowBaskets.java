package org.adit.server.mining.patterns.baskets;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Axis;
import org.adit.server.engine.rows.CodedColumn;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.runtime.MemoryBudget;

/** Makes a basket of each row of a table. */
public final class RowBaskets {
    private RowBaskets() {}

    static Baskets read(RowSelection rows, BasketLayout.ByBasket layout, Taxonomy taxonomy, MemoryBudget budget) {
        budget.reserve(3L * Integer.BYTES * rows.count(), Baskets.NOUN);
        List<String> labels = new ArrayList<>();
        List<int[]> labelOfCode = new ArrayList<>();
        int[] starts = new int[rows.count() + 1];
        // Columns are read twice, as a one-hot table has far more cells than items.
        for (Axis axis : layout.columns()) {
            CodedColumn column = rows.column(axis.column());
            budget.reserve(axis.starts().isEmpty() ? Baskets.BYTES_PER_NAME * column.distinct() : 0, Baskets.NOUN);
            int[] labelOf = label(column, axis, layout.naming(), labels);
            labelOfCode.add(labelOf);
            int[] codes = column.codes();
            for (int row = 0; row < codes.length; row++) {
                starts[row + 1] += labelOf[codes[row]] >= 0 ? 1 : 0;
            }
        }
        for (int row = 1; row < starts.length; row++) {
            starts[row] = Baskets.requireRoom((long) starts[row] + starts[row - 1]);
        }
        budget.reserve((long) Integer.BYTES * starts[starts.length - 1], Baskets.NOUN);
        int[] entries = new int[starts[starts.length - 1]];
        int[] next = starts.clone();
        for (int position = 0; position < labelOfCode.size(); position++) {
            int[] labelOf = labelOfCode.get(position);
            int[] codes = rows.column(layout.columns().get(position).column()).codes();
            for (int row = 0; row < codes.length; row++) {
                if (labelOf[codes[row]] >= 0) {
                    entries[next[row]++] = labelOf[codes[row]];
                }
            }
        }
        return Baskets.of(labels, starts, entries, taxonomy, budget);
    }

    /** Adds a column's labels to the list, and returns each code's index in it, or -1 if the code is no item. */
    private static int[] label(CodedColumn column, Axis axis, BasketLayout.Naming naming, List<String> labels) {
        int[] labelOf = new int[column.distinct() + 1];
        labelOf[0] = -1;
        String name = axis.column().contains("=") ? Quoting.name(axis.column()) : axis.column();
        List<String> ranges = IntStream.rangeClosed(0, axis.starts().size())
                .mapToObj(bin -> name + "=" + range(axis.starts(), bin))
                .toList();
        for (int code = 1; code < labelOf.length; code++) {
            Value value = column.value(code);
            String label = switch (naming) {
                case VALUE -> value.toString();
                case COLUMN ->
                    saysYes(value)
                                    .orElseThrow(
                                            () -> new AditException(
                                                    ErrorCode.TYPE_MISMATCH,
                                                    axis.column() + " holds '" + Wording.shorten(value.toString())
                                                            + "', which is neither a number nor yes or no; leave the column out with --ignore, or give --layout table"))
                            ? axis.column()
                            : null;
                case PAIR ->
                    axis.starts().isEmpty()
                            ? name + "=" + value
                            : ranges.get(Math.abs(Collections.binarySearch(axis.starts(), value) + 1));
            };
            if (label != null && (labels.isEmpty() || !labels.getLast().equals(label))) {
                labels.add(label);
            }
            labelOf[code] = label == null ? -1 : labels.size() - 1;
        }
        return labelOf;
    }

    /** The label of a bin. The first and the last have no outer bound, so that they hold any value that is appended. */
    private static String range(List<Value> cuts, int bin) {
        return (bin == 0 ? "(" : "[" + cuts.get(bin - 1)) + ".." + (bin == cuts.size() ? "" : cuts.get(bin)) + ")";
    }

    /** Whether a cell of a one-hot column means that the item is present. Any number but 0 does. */
    public static Optional<Boolean> saysYes(Value value) {
        return value instanceof Value.Numeric number
                ? Optional.of(number.toDouble() != 0)
                : value.toString().equalsIgnoreCase("x") ? Optional.of(true) : Spelling.truthOf(value.toString());
    }
}
