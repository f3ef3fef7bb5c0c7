package org.adit.server.mining.patterns.baskets;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Axis;
import org.jspecify.annotations.Nullable;

/**
 * How the cells of one column become items.
 *
 * @param axis the column, with the starts of its bins if its values are put in ranges
 * @param list how a cell lists several values, or null if it holds one
 */
public record CellItems(Axis axis, Naming naming, @Nullable ItemList list) {
    /** What item a value stands for. */
    public enum Naming {
        /** {@code column=value}, or a range if the column's axis has starts. */
        PAIR,
        /** The same, for a column that describes the basket and is not its content. */
        CONTEXT,
        /** Its column, if it says yes. */
        COLUMN,
        VALUE
    }

    public static CellItems of(String column, Naming naming) {
        return new CellItems(new Axis(column, List.of()), naming, null);
    }

    public String column() {
        return axis.column();
    }

    /** How this column's pairs start. */
    public String prefix() {
        return (column().contains("=") ? Quoting.name(column()) : column()) + "=";
    }

    /** Gives the items of a cell. */
    public Function<Value, List<String>> reader() {
        String prefix = naming == Naming.VALUE ? "" : prefix();
        if (naming == Naming.COLUMN) {
            return value -> requireYesOrNo(value) ? List.of(column()) : List.of();
        }
        if (list != null) {
            return value ->
                    list.split(value.toString()).stream().map(prefix::concat).toList();
        }
        if (axis.starts().isEmpty()) {
            return value -> List.of(prefix.isEmpty() ? value.toString() : prefix + value);
        }
        List<List<String>> ranges = IntStream.rangeClosed(0, axis.starts().size())
                .mapToObj(bin -> List.of(prefix + range(axis.starts(), bin)))
                .toList();
        return value -> ranges.get(Math.abs(Collections.binarySearch(axis.starts(), value) + 1));
    }

    /** The label of a bin. The first and the last have no outer bound, so that they hold any value that is appended. */
    private static String range(List<Value> cuts, int bin) {
        return (bin == 0 ? "(" : "[" + cuts.get(bin - 1)) + ".." + (bin == cuts.size() ? "" : cuts.get(bin)) + ")";
    }

    private boolean requireYesOrNo(Value value) {
        return saysYes(value)
                .orElseThrow(
                        () -> new AditException(
                                ErrorCode.TYPE_MISMATCH,
                                column() + " holds '" + Wording.shorten(value.toString())
                                        + "', which is neither a number nor yes or no; leave the column out with --ignore, or give --layout table"));
    }

    /** Whether a cell of a one-hot column means that the item is present. Any number but 0 does. */
    public static Optional<Boolean> saysYes(Value value) {
        return value instanceof Value.Numeric number
                ? Optional.of(number.toDouble() != 0)
                : value.toString().equalsIgnoreCase("x") ? Optional.of(true) : Spelling.truthOf(value.toString());
    }
}
