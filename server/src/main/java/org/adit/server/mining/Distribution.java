package org.adit.server.mining;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;
import org.adit.server.mining.combi.Dimension;
import org.jspecify.annotations.Nullable;

/** A column's values in a few groups, for a chart. */
public final class Distribution {
    private Distribution() {}

    /**
     * Some of the rows.
     *
     * @param low the lowest value that it can hold; null for the missing values and for the rest of a text column
     * @param high the highest, or null where it ends just before the next group
     *
     */
    public record Group(
            String label,
            Cover rows,
            @Nullable Value low,
            @Nullable Value high,
            Figures figures) {
        public long count() {
            return figures.rows();
        }
    }

    private static Group missing(String column, Figures figures) {
        return new Group("missing", Cover.select(Condition.of(column, Operator.IS_MISSING)), null, null, figures);
    }

    /** Numbers or dates in bins of equal width, empty ones included, or by value if they are few. */
    public static List<Group> ofEqualWidth(Primitives data, Cover rows, ColumnInfo column, int most) {
        Dimension dimension = inWholeSteps(
                Dimension.of(data, rows, column, most, Dimension.Binning.WIDTH),
                data.bins(List.of(column.name())).getFirst(),
                most);
        Axis axis = dimension.axis();
        long[] counts = new long[axis.size()];
        CellCursor cells = data.cells(
                        new CellScan(rows, List.of(axis), null),
                        List.of(Grouping.of(List.of(0), Grouping.Method.ARRAY)))
                .getFirst();
        while (cells.next()) {
            counts[cells.group(0)] = cells.count();
        }
        List<Group> groups = new ArrayList<>();
        for (int group = 1; group < axis.size(); group++) {
            Value low = axis.start(group);
            Value high = dimension.end() == null ? low : group + 1 == axis.size() ? dimension.end() : null;
            groups.add(new Group(
                    String.valueOf(dimension.label(group)),
                    high != null
                            ? between(column, low, high)
                            : Cover.allOf(List.of(
                                    Condition.of(column.name(), Operator.AT_LEAST, low),
                                    Condition.of(column.name(), Operator.BELOW, axis.start(group + 1)))),
                    low,
                    high,
                    Figures.of(counts[group])));
        }
        groups.add(missing(column.name(), Figures.of(counts[0])));
        return groups;
    }

    /** Bins of whole numbers or days that held two and three of them in turn would draw a comb. */
    private static Dimension inWholeSteps(Dimension bins, Bins stored, int most) {
        Value end = bins.end();
        if (end == null
                || !stored.ranges().stream()
                        .flatMap(range -> Stream.of(range.low(), range.high()))
                        .allMatch(value -> value instanceof Value.Whole || value instanceof Value.Date)) {
            return bins;
        }
        Value first = bins.axis().start(1);
        BigDecimal step = Amounts.of(end)
                .subtract(Amounts.of(first))
                .add(BigDecimal.ONE)
                .divide(BigDecimal.valueOf(most), 0, RoundingMode.CEILING);
        return new Dimension(
                new Axis(
                        bins.axis().column(),
                        Stream.iterate(Amounts.of(first), start -> start.compareTo(Amounts.of(end)) <= 0, step::add)
                                .map(start -> Amounts.valueLike(first, start))
                                .toList()),
                end);
    }

    private static Cover between(ColumnInfo column, Value low, Value high) {
        return low.equals(high)
                ? Cover.select(Condition.of(column.name(), Operator.EQUAL, low))
                : Cover.allOf(List.of(
                        Condition.of(column.name(), Operator.AT_LEAST, low),
                        Condition.of(column.name(), Operator.AT_MOST, high)));
    }

    /** Numbers or dates in runs of the stored bins that have about equal rows. No value need be read for these. */
    public static List<Group> ofEqualRows(ColumnInfo column, Bins bins, Histogram histogram, int most) {
        List<Integer> filled = Histograms.occupiedBins(histogram);
        List<Group> groups = new ArrayList<>();
        long left = histogram.totalCount() - histogram.count(Bins.MISSING);
        for (int at = 0; at < filled.size(); ) {
            int places = most - groups.size();
            Value low = bins.range(filled.get(at)).low();
            RunningFigures run = new RunningFigures(histogram.lanes());
            do {
                run.addBin(histogram, filled.get(at++));
            } while (filled.size() - at >= places && run.rows() * places < left);
            Value high = bins.range(filled.get(at - 1)).high();
            groups.add(new Group(
                    low.equals(high) ? low.toString() : "[" + low + ", " + high + "]",
                    between(column, low, high),
                    low,
                    high,
                    run.snapshot()));
            left -= run.rows();
        }
        groups.add(missing(column.name(), Figures.ofBin(histogram, Bins.MISSING)));
        return groups;
    }

    /** The most frequent texts, and then the rest as one group. */
    public static List<Group> ofFrequent(
            Primitives data, Cover rows, ColumnInfo column, Histogram histogram, Lanes lanes, int most) {
        Bins bins = data.bins(List.of(column.name())).getFirst();
        Best<Group> frequent = new Best<>(
                most,
                Comparator.comparingLong((Group group) -> -group.count())
                        .thenComparing(group -> requireNonNull(group.low())));
        BinReader reader = new BinReader() {
            @Override
            public void read(int request, Histogram around, ValueCounts values) {
                IntStream.range(0, values.size())
                        .boxed()
                        .sorted(Comparator.comparingLong(
                                index -> -values.histogram().count(index)))
                        .limit(most)
                        .forEach(index ->
                                frequent.offer(single(column, values.value(index), values.histogram(), index)));
            }

            // Each run has a value as frequent as its peak, which beats all values of the runs that rank behind it.
            @Override
            public IntPredicate needs(int request, List<ValueRun> runs) {
                return IntStream.range(0, runs.size())
                        .boxed()
                        .sorted(Comparator.comparingLong(
                                run -> -runs.get(run).amounts().count(ValueRun.PEAK)))
                        .limit(most)
                        .collect(Collectors.toSet())::contains;
            }
        };
        Histograms.read(
                data, rows, new Attribute(column, bins), lanes, histogram, Histograms.occupiedBins(histogram), reader);
        List<Group> groups = new ArrayList<>(frequent.inOrder());
        Figures rest = groups.stream().map(Group::figures).reduce(Figures.ofPresent(histogram), Figures::minus);
        if (rest.rows() > 0) {
            groups.add(new Group(
                    "all others",
                    Cover.select(new Condition(
                            column.name(),
                            Operator.NOT_IN,
                            groups.stream()
                                    .map(group -> requireNonNull(group.low()))
                                    .sorted()
                                    .toList())),
                    null,
                    null,
                    rest));
        }
        groups.add(missing(column.name(), Figures.ofBin(histogram, Bins.MISSING)));
        return groups;
    }

    private static Group single(ColumnInfo column, Value value, Histogram histogram, int index) {
        return new Group(
                value.toString(), between(column, value, value), value, value, Figures.ofBin(histogram, index));
    }
}
