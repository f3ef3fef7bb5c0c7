package org.adit.server.mining.synopsis.wavelet;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.server.mining.Amounts;

/**
 * The cells of a column of numbers, dates or timestamps.
 *
 * <p>Only a few values, called knots, are stored. Between two neighbouring knots lie cells of equal width, and rows are
 * taken to be spread evenly within a cell. For example, the knots 0, 10 and 50 with two cells between them give cells
 * that start at 0, 5, 10 and 30.
 *
 * <p>A knot that is listed twice is a frequent value, and has a cell to itself. With no cells between knots, every knot
 * has one.
 */
public final class OrderedScale implements Scale {
    /** A value of {@code between} that asks for one cell for each multiple of the unit. */
    static final int EVERY_STEP = -1;

    /** More than the digits of any double, on both sides of its point. */
    private static final int MAX_UNIT_DIGITS = 1100;

    private final String column;
    private final int first;
    private final List<Value> knots;
    private final BigDecimal unit;
    private final int between;

    /** The lowest and the highest value of each cell. */
    private final List<Value> lows = new ArrayList<>();

    private final List<Value> highs = new ArrayList<>();
    private int cellsWithoutRoom;

    /**
     * All values differ by multiples of the unit, which is 0 if they are continuous. {@code between} is the number of
     * cells between two knots.
     */
    OrderedScale(String column, boolean hasMissing, List<Value> knots, BigDecimal unit, int between) {
        // The arguments may come from a damaged file.
        Objects.checkIndex(between - (long) EVERY_STEP, MAX_CELLS + 2L);
        Objects.checkIndex(Math.max(unit.precision(), Math.abs((long) unit.scale())), MAX_UNIT_DIGITS);
        this.column = column;
        this.first = hasMissing ? 1 : 0;
        this.knots = knots;
        this.unit = unit;
        this.between = between;
        int lastFinite = knots.isEmpty() || Amounts.isFinite(knots.getLast()) ? knots.size() - 1 : knots.size() - 2;
        for (int i = 0; i < knots.size(); i++) {
            Value knot = knots.get(i);
            if (between == 0 || i >= lastFinite || !Amounts.isFinite(knot) || knot.equals(knots.get(i + 1))) {
                add(knot, knot);
            } else {
                divide(knot, knots.get(i + 1), i + 1 == lastFinite);
            }
        }
    }

    private void divide(Value start, Value end, boolean includesEnd) {
        boolean hasOwnCell = !highs.isEmpty() && highs.getLast().equals(start);
        BigDecimal from = Amounts.of(start).add(hasOwnCell ? unit : BigDecimal.ZERO);
        BigDecimal width =
                Amounts.of(end).add(includesEnd ? unit : BigDecimal.ZERO).subtract(from);
        BigDecimal steps = unit.signum() == 0 ? null : width.divide(unit, 0, RoundingMode.CEILING);
        int cells = steps == null
                ? between
                : steps.min(BigDecimal.valueOf(between == EVERY_STEP ? MAX_CELLS : between))
                        .intValue();
        Value low = steps != null
                ? Amounts.valueLike(start, from)
                : hasOwnCell ? Value.of(Math.nextUp(((Value.Numeric) start).toDouble())) : start;
        for (int cell = 1; cell <= cells; cell++) {
            BigDecimal part = (steps == null ? width : steps).multiply(BigDecimal.valueOf(cell));
            BigDecimal edge = from.add(
                    steps == null
                            ? part.divide(BigDecimal.valueOf(cells), MathContext.DECIMAL128)
                            : part.divide(BigDecimal.valueOf(cells), 0, RoundingMode.CEILING)
                                    .multiply(unit));
            add(
                    low,
                    cell == cells && includesEnd
                            ? end
                            : steps == null
                                    ? Value.of(Math.nextDown(edge.doubleValue()))
                                    : Amounts.valueLike(start, edge.subtract(unit)));
            low = cell < cells ? Amounts.valueLike(start, edge) : low;
        }
    }

    /** Adds a cell, unless rounding has left it without any value of its own. */
    private void add(Value low, Value high) {
        if (low.compareTo(high) <= 0 && (highs.isEmpty() || highs.getLast().compareTo(low) < 0)) {
            Objects.checkIndex(first + lows.size(), MAX_CELLS);
            lows.add(low);
            highs.add(high);
        } else {
            Objects.checkIndex(cellsWithoutRoom++, MAX_CELLS);
        }
    }

    @Override
    public String column() {
        return column;
    }

    @Override
    public int cells() {
        return first + lows.size();
    }

    @Override
    public int numbers() {
        return knots.size() + (between > 0 ? 1 : 0) + (between == 0 || unit.compareTo(BigDecimal.ONE) == 0 ? 0 : 1);
    }

    @Override
    public Axis axis() {
        return new Axis(column, lows);
    }

    @Override
    public int cellOf(int group) {
        return Math.max(0, group - 1 + first);
    }

    @Override
    public double[] spans(List<Condition> conditions) {
        double[] spans = {0, cells()};
        for (Condition condition : conditions) {
            spans = overlap(spans, spansOf(condition));
        }
        return spans;
    }

    private double[] spansOf(Condition condition) {
        return switch (condition.operator()) {
            case AT_LEAST, ABOVE ->
                new double[] {position(condition.value(), condition.operator() == Operator.ABOVE), cells()};
            case AT_MOST, BELOW ->
                new double[] {first, position(condition.value(), condition.operator() == Operator.AT_MOST)};
            case EQUAL, IN -> edges(condition).toArray();
            case NOT_EQUAL, NOT_IN ->
                DoubleStream.concat(
                                DoubleStream.concat(DoubleStream.of(first), edges(condition)), DoubleStream.of(cells()))
                        .toArray();
            case IS_MISSING -> new double[] {0, first};
            case IS_NOT_MISSING -> new double[] {first, cells()};
            case LIKE, NOT_LIKE, SAMPLE -> throw new IllegalArgumentException("no range: " + condition);
        };
    }

    private DoubleStream edges(Condition condition) {
        return condition.values().stream()
                .flatMapToDouble(value -> DoubleStream.of(position(value, false), position(value, true)));
    }

    private static double[] overlap(double[] a, double[] b) {
        double[] both = new double[a.length + b.length];
        int size = 0;
        for (int i = 0, j = 0; i < a.length && j < b.length; ) {
            both[size] = Math.max(a[i], b[j]);
            both[size + 1] = Math.min(a[i + 1], b[j + 1]);
            size += both[size] < both[size + 1] ? 2 : 0;
            if (a[i + 1] < b[j + 1]) {
                i += 2;
            } else {
                j += 2;
            }
        }
        return Arrays.copyOf(both, size);
    }

    /**
     * The position, in cells, at which the values below this one end, or those up to it if inclusive. It may lie inside
     * a cell.
     */
    private double position(Value value, boolean inclusive) {
        int found = Collections.binarySearch(lows, value);
        int cell = found >= 0 ? found : -found - 2;
        if (cell < 0 || (found >= 0 && !inclusive)) {
            return first + Math.max(0, cell);
        }
        int order = value.compareTo(highs.get(cell));
        if (order > 0 || (order == 0 && inclusive)) {
            return first + cell + 1.0;
        }
        BigDecimal low = Amounts.of(lows.get(cell));
        BigDecimal offset = Amounts.of(value).subtract(low);
        if (unit.signum() > 0) {
            offset = inclusive
                    ? offset.divide(unit, 0, RoundingMode.FLOOR).multiply(unit).add(unit)
                    : offset.divide(unit, 0, RoundingMode.CEILING).multiply(unit);
        }
        return first
                + cell
                + Math.min(
                        1,
                        offset.divide(Amounts.of(highs.get(cell)).subtract(low).add(unit), MathContext.DECIMAL64)
                                .doubleValue());
    }

    @Override
    public List<?> encode() {
        return List.of(first == 1, knots, unit.toString(), between);
    }
}
