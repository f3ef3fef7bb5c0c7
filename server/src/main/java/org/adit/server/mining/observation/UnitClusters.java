package org.adit.server.mining.observation;

import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.formula.Operation;

/**
 * Groups of rows that are one observation, such as the orders of a customer.
 *
 * @param clusters a column with a bin for each unit. Where units are too many for that, they are dealt at random into buckets,
 *     which are as independent of each other as the units are.
 */
public record UnitClusters(ColumnInfo column, String clusters) {
    static UnitClusters of(ColumnInfo column, Primitives data) {
        boolean hasBinForEach =
                data.bins(List.of(column.name())).getFirst().ranges().stream().allMatch(Bins.Range::isSingleValue);
        return new UnitClusters(column, hasBinForEach ? column.name() : bucket(column, 0, data));
    }

    private static String bucket(ColumnInfo column, long seed, Primitives data) {
        return Formulas.column(
                        Formula.Call.of(
                                Operation.BUCKET,
                                new Formula.Column(column.name(), column.type()),
                                new Formula.Constant(Value.of(seed), ColumnType.NUMBER)),
                        data)
                .name();
    }

    /** All rows of about this share of the units. */
    Cover sample(double share, long seed, Primitives data) {
        return Cover.select(Condition.of(
                bucket(column, 1 + Math.floorMod(seed, Integer.MAX_VALUE), data),
                Operator.BELOW,
                Value.of(Math.round(share * Operation.BUCKETS))));
    }

    /** The sum of the units' squared sizes, from a histogram of the clusters. With buckets it is estimated from how uneven they are. */
    public double squaredSizes(Histogram histogram) {
        double squares = IntStream.range(0, histogram.size())
                .mapToDouble(bin -> (double) histogram.count(bin) * histogram.count(bin))
                .sum();
        double rows = (double) histogram.totalCount();
        return clusters.equals(column.name())
                ? squares
                : (squares - rows * rows / Operation.BUCKETS) / (1 - 1.0 / Operation.BUCKETS);
    }
}
