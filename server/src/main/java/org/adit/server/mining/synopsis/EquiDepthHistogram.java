package org.adit.server.mining.synopsis;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.Quantiles;

/** The baseline that databases keep: quantiles of each column, with the columns taken to be independent. */
final class EquiDepthHistogram {
    private final Map<String, List<Value>> quantiles = new LinkedHashMap<>();
    private final Map<String, Double> presentShares = new HashMap<>();
    private final double total;
    private final int numbersPerValue;

    EquiDepthHistogram(SynopsisInput input, int size, int numbersPerValue) {
        this.numbersPerValue = numbersPerValue;
        long rows = input.rowCount();
        total = input.answers(List.of(Cover.ALL))[0];
        int each = ((size - 1) / input.columns().size() - 1) / numbersPerValue;
        for (ColumnInfo column : input.columns()) {
            quantiles.put(
                    column.name(),
                    Quantiles.of(input.data(), input.rows(), column.name(), Math.clamp(each - 1L, 1, (int)
                            Math.min(rows, 100_000))));
            presentShares.put(
                    column.name(),
                    (double) input.within(Cover.select(Condition.of(column.name(), Operator.IS_NOT_MISSING)))
                                    .rowCount()
                            / rows);
        }
    }

    /** Estimates a query of the kinds that {@link SampleQueries} draws. */
    double estimate(List<Condition> conditions) {
        double estimate = total;
        for (Map.Entry<String, List<Value>> column : quantiles.entrySet()) {
            List<Condition> own = ConditionMatcher.on(column.getKey(), conditions);
            estimate *= own.isEmpty()
                    ? 1
                    : column.getValue().isEmpty()
                            ? 0
                            : requireNonNull(presentShares.get(column.getKey())) * share(column.getValue(), own);
        }
        return estimate;
    }

    private static double share(List<Value> bounds, List<Condition> conditions) {
        if (bounds.getFirst() instanceof Value.Text) {
            return (double) bounds.stream()
                            .filter(bound -> ConditionMatcher.meetsAll(conditions, bound))
                            .count()
                    / bounds.size();
        }
        double low = 0;
        double high = bounds.size() - 1;
        for (Condition condition : conditions) {
            low = condition.operator() == Operator.AT_LEAST ? position(bounds, condition.value(), false) : low;
            high = condition.operator() == Operator.AT_MOST ? position(bounds, condition.value(), true) : high;
        }
        return (high - low) / (bounds.size() - 1);
    }

    private static double position(List<Value> bounds, Value value, boolean inclusive) {
        int next = -Collections.binarySearch(
                        bounds, value, (bound, wanted) -> bound.compareTo(wanted) < (inclusive ? 1 : 0) ? -1 : 1)
                - 1;
        if (next == 0
                || next == bounds.size()
                || !Stream.of(bounds.get(next - 1), bounds.get(next)).allMatch(Amounts::isFinite)) {
            return Math.min(next, bounds.size() - 1);
        }
        BigDecimal low = Amounts.of(bounds.get(next - 1));
        return next
                - 1
                + Amounts.of(value)
                        .subtract(low)
                        .divide(Amounts.of(bounds.get(next)).subtract(low), MathContext.DECIMAL64)
                        .doubleValue();
    }

    int numbers() {
        return 1
                + quantiles.values().stream()
                        .mapToInt(bounds -> 1 + bounds.size() * numbersPerValue)
                        .sum();
    }
}
