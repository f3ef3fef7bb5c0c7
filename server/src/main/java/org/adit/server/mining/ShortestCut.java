package org.adit.server.mining;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.wire.TimeText;
import org.jspecify.annotations.Nullable;

/** Chooses, among the cuts that divide the rows alike, the one that is easiest to read. */
public final class ShortestCut {
    private static final List<Long> TIME_STEPS =
            List.of(Value.Timestamp.MICROS_PER_DAY, 3_600_000_000L, 60_000_000L, 1_000_000L, 1_000L);

    private ShortestCut() {}

    /** The roundest value from the last one inside a cut up to, or down to, just before the first one outside. */
    public static Value between(Value inside, @Nullable Value outside, boolean upward) {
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
        if (value instanceof Value.Text time) {
            return rounded(new Value.Timestamp(TimeText.microsOf(time)), upward)
                    .map(round -> ((Value.Timestamp) round).epochMicros())
                    .filter(micros -> micros < Value.Timestamp.MICROS_PER_DAY)
                    .map(TimeText::of);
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

    /** Orders values from inside a cut to outside it. */
    public static Comparator<Value> outward(boolean upward) {
        return upward ? Comparator.naturalOrder() : Comparator.reverseOrder();
    }
}
