package org.adit.server.mining.synopsis.wavelet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.Best;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.Quantiles;
import org.adit.server.mining.synopsis.SynopsisInput;

/**
 * Chooses the {@link Scale} of each column. The cells must fit what the method can hold, and storing the scales may
 * take about half of the synopsis's numbers.
 */
public final class ScaleChooser {
    /** With more distinct values than this, the unit is inferred from quantiles instead of from all values. */
    private static final int MAX_INSPECTED = 100_000;

    private static final int MAX_KNOTS = 32;
    private static final int MIN_CELLS = 8;
    private static final double MAX_STEPS = 0x1p50;

    private ScaleChooser() {}

    /**
     * The most cells that a column may have.
     *
     * @param exact the limit if each value then has a cell of its own
     * @param coarse the limit if values share cells
     * @param total the limit on the product over all columns, which is exceeded only where a column would get too few
     */
    public record CellLimits(int exact, int coarse, double total) {}

    public static List<Scale> of(SynopsisInput input, int size, CellLimits limits) {
        List<ColumnProfile> profiles = ColumnProfile.of(
                input.data(),
                input.rows(),
                input.columns().stream().map(ColumnInfo::name).toList());
        Scale[] scales = new Scale[profiles.size()];
        int numbers = size / 2;
        double cells = limits.total();
        int left = profiles.size();
        // Columns with few values come first, so that what they do not need goes to the others.
        for (ColumnProfile profile : profiles.stream()
                .sorted(Comparator.comparingLong(each -> each.column().distinct()))
                .toList()) {
            int share = Math.max(2, numbers / left);
            int most =
                    (int) Math.clamp(Math.pow(cells, 1.0 / left--) + 1e-6, MIN_CELLS, Scale.MAX_CELLS - 2 * MAX_KNOTS);
            Scale scale = profile.column().type().isOrdered()
                    ? orderedScale(
                            input, profile, share, Math.min(most, limits.exact()), Math.min(most, limits.coarse()))
                    : categoricalScale(input, profile.column(), share);
            scales[profiles.indexOf(profile)] = scale;
            numbers -= scale.numbers();
            cells /= scale.cells();
        }
        return List.of(scales);
    }

    private static Scale categoricalScale(SynopsisInput input, ColumnInfo column, int share) {
        int kept = Math.min(Scale.MAX_CELLS - 2, column.distinct() <= share ? share : Math.max(1, share / 2));
        Best<Map.Entry<Value, Long>> frequent = new Best<>(
                kept, Map.Entry.<Value, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()));
        input.forEachValue(column.name(), (value, rows) -> frequent.offer(Map.entry(value, rows)));
        List<Value> labels =
                frequent.inOrder().stream().map(Map.Entry::getKey).sorted().toList();
        return new CategoricalScale(column.name(), column.missing() > 0, labels, column.distinct() - labels.size());
    }

    private static Scale orderedScale(SynopsisInput input, ColumnProfile profile, int share, int exact, int coarse) {
        ColumnInfo column = profile.column();
        String name = column.name();
        boolean hasMissing = column.missing() > 0;
        boolean isInspected = column.distinct() <= MAX_INSPECTED;
        List<Value> ends = Stream.of(profile.min(), profile.max())
                .flatMap(Stream::ofNullable)
                .toList();
        Cover finite = ends.stream().allMatch(Amounts::isFinite)
                ? input.rows()
                : input.rows().semijoin(Amounts.finite(name));
        List<Value> values = isInspected
                ? ColumnProfile.firstValues(input.data(), input.rows(), name, MAX_INSPECTED)
                : Quantiles.of(input.data(), finite, name, 200);
        List<Value> measurable = values.stream().filter(Amounts::isFinite).toList();
        if (isInspected && measurable.size() <= 2) {
            return new OrderedScale(name, hasMissing, values, BigDecimal.ONE, 0);
        }
        BigDecimal width = Amounts.of(measurable.getLast()).subtract(Amounts.of(measurable.getFirst()));
        BigDecimal unit = unitOf(measurable, width);
        double steps = unit.signum() == 0
                ? Double.POSITIVE_INFINITY
                : width.divide(unit, MathContext.DECIMAL64).doubleValue() + 1;
        boolean canList = isInspected && values.size() <= Math.min(share, exact);
        boolean canStep = isInspected && steps <= exact;
        if (canList && !(canStep && (steps <= 2 * values.size() || 4 * values.size() > share))) {
            return new OrderedScale(name, hasMissing, values, BigDecimal.ONE, 0);
        }
        int parts = canStep ? 1 : Math.clamp(Math.min(share, coarse) / 4, 1, MAX_KNOTS);
        List<Value> knots = new ArrayList<>(
                ends.stream().filter(end -> !Amounts.isFinite(end)).toList());
        // A quantile that repeats is a frequent value. Listing it twice as a knot gives it a cell of its own.
        Quantiles.of(input.data(), finite, name, parts).forEach(knot -> {
            if (Collections.frequency(knots, knot) < 2) {
                knots.add(knot);
            }
        });
        Collections.sort(knots);
        return new OrderedScale(
                name, hasMissing, knots, unit, canStep ? OrderedScale.EVERY_STEP : Math.max(1, coarse / parts));
    }

    /** The greatest common divisor of the differences, or 0 if that is too fine to mean anything. */
    private static BigDecimal unitOf(List<Value> values, BigDecimal width) {
        List<BigDecimal> amounts = values.stream().map(Amounts::of).toList();
        int scale =
                Math.max(0, amounts.stream().mapToInt(BigDecimal::scale).max().orElseThrow());
        BigInteger divisor = amounts.stream()
                .map(amount -> amount.subtract(amounts.getFirst())
                        .movePointRight(scale)
                        .toBigInteger())
                .reduce(BigInteger.ZERO, BigInteger::gcd);
        BigDecimal unit = new BigDecimal(divisor.max(BigInteger.ONE), scale);
        boolean hasFractions = values.stream().anyMatch(Value.Fraction.class::isInstance);
        return hasFractions && width.divide(unit, MathContext.DECIMAL64).doubleValue() > MAX_STEPS
                ? BigDecimal.ZERO
                : unit;
    }
}
