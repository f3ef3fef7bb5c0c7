package org.adit.server.mining.observation;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.Histograms;
import org.jspecify.annotations.Nullable;

/**
 * A table, with what its rows stand for. By default each row is one observation.
 *
 * <p>With whole weights, a row is that many rows. With fractional ones it is one respondent of a survey, who stands for that
 * many. With {@link UnitClusters}, rows of one unit may be alike. One thread calls.
 */
public final class Observations {
    /** Counts stay exact as doubles below this many bits. */
    private static final int COUNT_BITS = 52;

    private final Primitives table;
    private final Primitives data;
    private final @Nullable ColumnInfo weight;
    private final CountScale scale;
    private final @Nullable UnitClusters units;
    /** Counts what is reported as rows, which is not {@code data} where that counts trials. */
    private final Primitives reported;

    private Observations(
            Primitives table,
            Primitives data,
            @Nullable ColumnInfo weight,
            CountScale scale,
            @Nullable UnitClusters units,
            Primitives reported) {
        this.table = table;
        this.data = data;
        this.weight = weight;
        this.scale = scale;
        this.units = units;
        this.reported = reported;
    }

    public static Observations ofRows(Primitives table) {
        return new Observations(table, table, null, CountScale.WHOLE, null, table);
    }

    /**
     * These rows with weights. Fails if a row of {@code where} has none that can be used.
     *
     * @param locator names the first row of a cover, for a message
     */
    public Observations weightedBy(ColumnInfo column, Cover where, Function<Cover, String> locator) {
        String name = column.name();
        if (column.type() != ColumnType.NUMBER) {
            throw new AditException(
                    ErrorCode.TYPE_MISMATCH,
                    "--weight needs numbers, and " + name + " holds "
                            + column.type().plural());
        }
        requireNone(where, Condition.of(name, Operator.IS_MISSING), "the weight " + name + " is missing", locator);
        requireNone(
                where, Condition.of(name, Operator.BELOW, Value.of(0)), "the weight " + name + " is negative", locator);
        requireNone(
                where,
                Condition.of(name, Operator.EQUAL, Value.of(Double.POSITIVE_INFINITY)),
                "the weight " + name + " is infinite",
                locator);
        Cover positive = positive(column);
        if (table.count(List.of(where.semijoin(positive)))[0] == 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT, "the weight " + name + " is 0 in every row, so there is nothing to count");
        }
        Totals totals = table.totals(List.of(positive), name).getFirst();
        int freeBits = COUNT_BITS - 1 - Math.getExponent(totals.sum().doubleValue());
        if (freeBits < 1 || freeBits > 200) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "the weights in " + name + " must add up to between 1e-40 and 2e15; rescale them, as in --weight '"
                            + Quoting.name(name) + " / 1e6'");
        }
        CountScale counts =
                new CountScale(ColumnProfile.holdsWholeNumbers(table, where.semijoin(positive), name) ? 0 : freeBits);
        // A weight that rounds to no count would leave values without rows.
        Value least = Value.of(counts.weightOf(0.5));
        Primitives view = new WeightedPrimitives(
                table,
                Lane.sum(name, Value.of(0), counts.bits()),
                requireNonNull(totals.min()).compareTo(least) > 0
                        ? positive
                        : positive.and(Condition.of(name, Operator.ABOVE, least)),
                (long) Math.ceil(Math.scalb(requireNonNull(totals.max()).toDouble(), counts.bits())),
                true);
        return new Observations(table, view, column, counts, units, view);
    }

    /** The rows with a finite number above 0, by as few conditions as the column needs. */
    private Cover positive(ColumnInfo column) {
        ColumnProfile profile =
                ColumnProfile.of(table, Cover.ALL, List.of(column.name())).getFirst();
        Cover rows = column.missing() == 0 && profile.min() instanceof Value.Numeric min && min.toDouble() > 0
                ? Cover.ALL
                : Cover.select(Condition.of(column.name(), Operator.ABOVE, Value.of(0)));
        return profile.max() instanceof Value.Numeric max && !max.isFinite()
                ? rows.semijoin(Amounts.finite(column.name()))
                : rows;
    }

    private void requireNone(Cover where, Condition bad, String problem, Function<Cover, String> locator) {
        long count = table.count(List.of(where.and(bad)))[0];
        if (count > 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    problem + " in " + Wording.count(count, "row") + locator.apply(where.and(bad))
                            + "; correct that, or leave such rows out with --where");
        }
    }

    /** These rows in units. Fails if a row of {@code where} belongs to none. */
    public Observations inUnits(ColumnInfo column, Cover where, Function<Cover, String> locator) {
        requireNone(
                where,
                Condition.of(column.name(), Operator.IS_MISSING),
                "the unit " + column.name() + " is missing",
                locator);
        if (ColumnProfile.firstValues(table, where, column.name(), 2).size() < 2) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    "all rows have the same " + column.name()
                            + ", so they are a single observation; choose another --unit");
        }
        return new Observations(table, data, weight, scale, UnitClusters.of(column, table), reported);
    }

    /** The trials of these rows. Lanes other than the first still add up the rows' own values, such as their successes. */
    public Observations ofTrials(ColumnInfo trials, long mostInRow) {
        return new Observations(
                table,
                new WeightedPrimitives(
                        data,
                        Lane.sum(trials.name(), Value.of(0), 0),
                        positive(trials),
                        weight == null ? mostInRow : Long.MAX_VALUE,
                        false),
                weight,
                scale,
                units,
                reported);
    }

    /** The table as miners count it. */
    public Primitives data() {
        return data;
    }

    /** The table with each row counted once. */
    public Primitives table() {
        return table;
    }

    public CountScale scale() {
        return scale;
    }

    public boolean isWeighted() {
        return data instanceof WeightedPrimitives;
    }

    /** The rows of the table if each were repeated as often as its whole weight says. */
    public long repeatedRows() {
        return isWeighted() && scale.isWhole()
                ? data.count(List.of(Cover.ALL))[0]
                : table.table().rows();
    }

    public Optional<String> weight() {
        return Optional.ofNullable(weight).map(ColumnInfo::name);
    }

    public Optional<UnitClusters> units() {
        return Optional.ofNullable(units);
    }

    /** The columns of the weights and the units. */
    public List<String> columns() {
        return Stream.concat(
                        weight().stream(), units().map(known -> known.column().name()).stream())
                .toList();
    }

    /** The rows of a cover as users see them, given what {@link #data} counts in it. */
    public Number rowsOf(Cover cover, long counts) {
        return scale.reported(reported.equals(data) ? counts : reported.count(List.of(cover))[0]);
    }

    public Number rowsOf(Cover cover) {
        return scale.reported(reported.count(List.of(cover))[0]);
    }

    /** The sum of the squared counts of a cover's observations, if units are left aside. The variance of a sum grows with it. */
    public double squaredSizes(Cover cover, long counts) {
        if (scale.isWhole()) {
            return (double) counts;
        }
        Totals weights =
                table.totals(List.of(present(cover)), weight().orElseThrow()).getFirst();
        double mean = weights.count() == 0 ? 0 : weights.mean().doubleValue();
        return Math.scalb(
                weights.count() * (mean * mean + weights.deviation() * weights.deviation()), 2 * scale.bits());
    }

    /** How many of a cover's counts make one observation, if the rows of a unit are all alike. */
    public double countsPerObservation(Cover cover) {
        long counts = data.count(List.of(cover))[0];
        double ofUnits =
                units == null ? 0 : units.squaredSizes(Histograms.one(data, cover, units.clusters(), Lanes.ROWS));
        return counts == 0 ? 1 : Math.max(ofUnits, squaredSizes(cover, counts)) / counts;
    }

    /** About this share of the observations. */
    public Cover sample(double share, long seed) {
        return units == null || share == 0 ? Cover.sample(share, seed) : units.sample(share, seed, table);
    }

    /** The rows of a cover that have any weight. */
    public Cover present(Cover cover) {
        return data instanceof WeightedPrimitives view ? view.present(cover) : cover;
    }

    /** The lanes to ask a tree's leaves for. With weights, lane 1 stands for the rows, and these follow. */
    public Lanes leafLanes(Lanes lanes) {
        return data instanceof WeightedPrimitives view ? view.weighted(lanes) : lanes;
    }
}
