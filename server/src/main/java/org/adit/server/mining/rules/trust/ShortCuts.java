package org.adit.server.mining.rules.trust;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.rules.Attribute;
import org.jspecify.annotations.Nullable;

/** Moves each cut of a rule to the shortest number that keeps the rule's rows, in the whole table. */
public final class ShortCuts {
    private static final List<Long> TIME_STEPS =
            List.of(Value.Timestamp.MICROS_PER_DAY, 3_600_000_000L, 60_000_000L, 1_000_000L, 1_000L);

    private final Primitives data;
    private final Measure measure;
    private final List<Attribute> attributes;
    /** The last bin that was read, as both neighbours of a cut are usually in it. */
    private final Map<BinRequest, List<Value>> opened = new ConcurrentHashMap<>();

    /** Any measure gives the counts, and that of the search finds histograms that are there already. */
    ShortCuts(Primitives data, List<Attribute> attributes, Measure measure) {
        this.measure = measure;
        this.data = data;
        this.attributes = attributes;
    }

    Cover of(Cover rule) {
        Cover shortened = rule;
        for (Condition cut : rule.conditions()) {
            boolean upward = cut.operator() == Operator.AT_MOST;
            if ((upward || cut.operator() == Operator.AT_LEAST) && !(cut.value() instanceof Value.Date)) {
                Cover others = shortened.without(Cover.select(cut));
                Value inside = neighbour(others, cut, !upward, true).orElse(cut.value());
                shortened = others.and(Condition.of(
                        cut.column(),
                        cut.operator(),
                        shortest(inside, neighbour(others, cut, upward, false).orElse(null), upward)));
            }
        }
        return shortened;
    }

    /** The nearest value above or below the cut among these rows. */
    private Optional<Value> neighbour(Cover rows, Condition cut, boolean above, boolean orEqual) {
        Bins bins = attributes.stream()
                .filter(attribute -> attribute.name().equals(cut.column()))
                .findFirst()
                .orElseThrow()
                .bins();
        Histogram histogram = data.histograms(List.of(new HistogramRequest(rows, List.of(cut.column()))), measure)
                .getFirst()
                .getFirst();
        int step = above ? 1 : -1;
        for (int bin = Math.min(bins.ceiling(cut.value()), bins.size() - 1);
                bin >= 1 && bin < bins.size();
                bin += step) {
            Optional<Value> nearest = histogram.count(bin) == 0
                    ? Optional.empty()
                    : valuesOf(rows, cut.column(), bins, bin).stream()
                            .filter(value -> value.equals(cut.value())
                                    ? orEqual
                                    : outward(above).compare(value, cut.value()) > 0)
                            .min(outward(above));
            if (nearest.isPresent()) {
                return nearest;
            }
        }
        return Optional.empty();
    }

    private List<Value> valuesOf(Cover rows, String column, Bins bins, int bin) {
        if (bins.range(bin).isSingleValue()) {
            return List.of(bins.range(bin).low());
        }
        BinRequest request = new BinRequest(rows, column, bin);
        if (!opened.containsKey(request)) {
            opened.clear();
            data.values(
                    List.of(request),
                    Measure.NONE,
                    (values, index) -> opened.put(
                            request,
                            IntStream.range(0, values.size())
                                    .mapToObj(values::value)
                                    .toList()));
        }
        return requireNonNull(opened.get(request));
    }

    /** The roundest value from the last one inside a cut up to, or down to, just before the first one outside. */
    public static Value shortest(Value inside, @Nullable Value outside, boolean upward) {
        return rounded(inside, upward)
                .filter(value -> outward(upward).compare(value, inside) >= 0)
                .filter(value -> outside != null && outward(upward).compare(value, outside) < 0)
                .findFirst()
                .orElse(inside);
    }

    /** The value rounded outward, to ever more digits. */
    private static Stream<Value> rounded(Value value, boolean upward) {
        if (value instanceof Value.Timestamp time) {
            return TIME_STEPS.stream()
                    .map(step -> new Value.Timestamp(step
                            * (upward
                                    ? Math.ceilDiv(time.epochMicros(), step)
                                    : Math.floorDiv(time.epochMicros(), step))));
        }
        if (!(value instanceof Value.Numeric number) || !number.isFinite()) {
            return Stream.empty();
        }
        BigDecimal written = new BigDecimal(number.toString());
        int wholeDigits = written.precision() - written.scale();
        return IntStream.rangeClosed(-wholeDigits, written.scale())
                .mapToObj(scale -> written.setScale(scale, upward ? RoundingMode.CEILING : RoundingMode.FLOOR))
                .<Value>flatMap(decimal -> Value.parseNumber(decimal.toPlainString()).stream())
                .filter(shorter ->
                        shorter.toString().length() <= value.toString().length())
                // 0 is short, but x >= 0 hides that the values of a group are large.
                .filter(shorter -> !shorter.equals(Value.of(0)) || Math.abs(number.toDouble()) < 1);
    }

    private static Comparator<Value> outward(boolean upward) {
        return upward ? Comparator.naturalOrder() : Comparator.reverseOrder();
    }
}
