package org.adit.server.mining.combi;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.Quantiles;
import org.jspecify.annotations.Nullable;

/**
 * A column as an axis of COMBI, with a name for each group.
 *
 * @param end the highest value if the groups are bins, and null if each is one value
 */
public record Dimension(Axis axis, @Nullable Value end) {
    /** How numbers and dates are put in bins. */
    public enum Binning {
        WIDTH,
        QUANTILE
    }

    /**
     * Divides a column into groups. Each value is a group of its own if {@code bins} is 0, or if there are no more
     * values than bins.
     */
    public static Dimension of(Primitives data, Cover rows, ColumnInfo column, int bins, Binning binning) {
        if (bins == 0 || !column.type().isOrdered() || column.distinct() <= bins) {
            if (column.distinct() > Limits.MAX_AXIS_VALUES
                    && ColumnProfile.of(data, rows, List.of(column.name()))
                                    .getFirst()
                                    .column()
                                    .distinct()
                            > Limits.MAX_AXIS_VALUES) {
                throw new AditException(
                        ErrorCode.LIMIT,
                        column.name() + " has " + Wording.count(column.distinct(), "value") + ", and at most "
                                + Wording.count(Limits.MAX_AXIS_VALUES, "group")
                                + " of a column can be counted; leave it out with --ignore"
                                + (column.type().isOrdered() ? ", or give --bins" : ""));
            }
            return new Dimension(
                    new Axis(
                            column.name(),
                            ColumnProfile.firstValues(data, rows, column.name(), Limits.MAX_AXIS_VALUES)),
                    null);
        }
        List<Value> ends = Quantiles.of(data, rows, column.name(), 1);
        if (ends.isEmpty()) {
            return new Dimension(new Axis(column.name(), List.of()), null);
        }
        Set<Value> starts = new TreeSet<>(
                binning == Binning.QUANTILE
                        ? Quantiles.of(data, rows, column.name(), bins).subList(0, bins)
                        : equalWidths(data, rows, column.name(), finiteEnds(data, rows, column.name(), ends), bins));
        starts.add(ends.getFirst());
        if (binning == Binning.QUANTILE && bins > 1 && starts.size() == 1) {
            // A column that is nearly always 0 would otherwise be a single bin, and show no dependence on any other.
            Quantiles.of(data, rows.and(Condition.of(column.name(), Operator.ABOVE, ends.getFirst())), column.name(), 1)
                    .stream()
                    .findFirst()
                    .ifPresent(starts::add);
        }
        return new Dimension(new Axis(column.name(), List.copyOf(starts)), ends.getLast());
    }

    private static List<Value> finiteEnds(Primitives data, Cover rows, String column, List<Value> ends) {
        return ends.stream().allMatch(Amounts::isFinite)
                ? ends
                : Quantiles.of(data, rows.semijoin(Amounts.finite(column)), column, 1);
    }

    /** The starts of all bins but the first. */
    private static List<Value> equalWidths(Primitives data, Cover rows, String column, List<Value> ends, int bins) {
        if (ends.isEmpty() || ends.getFirst().equals(ends.getLast())) {
            return List.of();
        }
        BigDecimal low = Amounts.of(ends.getFirst());
        BigDecimal span = Amounts.of(ends.getLast()).subtract(low);
        List<Value> edges = IntStream.range(1, bins)
                .mapToObj(bin -> Amounts.valueLike(
                        ends.getFirst(),
                        low.add(span.multiply(BigDecimal.valueOf(bin))
                                .divide(BigDecimal.valueOf(bins), MathContext.DECIMAL128))))
                .filter(start -> start.compareTo(ends.getFirst()) > 0 && start.compareTo(ends.getLast()) <= 0)
                .toList();
        return BinEdgeRounder.of(
                data, rows, column, edges, span.divide(BigDecimal.valueOf(bins), MathContext.DECIMAL64));
    }

    /** Null for the missing values, else a value or a range such as {@code [10, 20)}. */
    public @Nullable Object label(int group) {
        if (group == 0) {
            return null;
        }
        if (end == null) {
            return axis.start(group);
        }
        return "[" + axis.start(group) + ", " + (group + 1 < axis.size() ? axis.start(group + 1) + ")" : end + "]");
    }
}
