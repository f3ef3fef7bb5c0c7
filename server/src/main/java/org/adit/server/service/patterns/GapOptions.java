package org.adit.server.service.patterns;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.server.mining.patterns.sequences.Gaps;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** The time constraints of sequences. */
record GapOptions(
        @Option(
                flag = "--min-gap",
                label = "T",
                byDefault = "0",
                order = 4,
                help =
                        "An element starts more than this after the one before ends. A number, or a span such as 30min or 2d. Default: 0.")
        String minGap,

        @Option(
                flag = "--max-gap",
                label = "T",
                order = 5,
                help = "An element ends at most this after the one before starts. Default: no limit.")
        @Nullable
        String maxGap,

        @Option(
                flag = "--window",
                label = "T",
                byDefault = "0",
                order = 6,
                help = "The items of one element may lie this far apart. Default: 0.")
        String window) {
    private static final Pattern SPAN = Pattern.compile("(?i)(\\d{1,18}(?:\\.\\d{1,18})?|\\.\\d{1,18}) ?([a-z]*)");
    private static final Map<String, Duration> UNITS = Map.of(
            "ms",
            Duration.ofMillis(1),
            "s|secs?|seconds?",
            Duration.ofSeconds(1),
            "m|mins?|minutes?",
            Duration.ofMinutes(1),
            "h|hours?",
            Duration.ofHours(1),
            "d|days?",
            Duration.ofDays(1),
            "w|weeks?",
            Duration.ofDays(7));

    /** The gaps for times of this type. {@code times} is what messages call those. */
    Gaps gaps(ColumnType type, String times) {
        if (!type.isOrdered()) {
            throw new AditException(
                    ErrorCode.TYPE_MISMATCH,
                    times + " holds " + type.plural() + "; --time needs numbers, dates or times");
        }
        Gaps gaps = new Gaps(
                amount("--min-gap", minGap, type, times),
                maxGap == null ? null : amount("--max-gap", maxGap, type, times),
                amount("--window", window, type, times));
        if (gaps.maxGap() != null && gaps.minGap().compareTo(gaps.maxGap()) >= 0) {
            throw Arguments.bad("no gap is more than --min-gap " + minGap + " and at most --max-gap " + maxGap
                    + "; make --max-gap the larger");
        }
        return gaps;
    }

    private static BigDecimal amount(String option, String text, ColumnType type, String times) {
        Matcher span = SPAN.matcher(text);
        String unit = span.matches() ? span.group(2).toLowerCase(Locale.ROOT) : "?";
        Optional<Duration> length = UNITS.entrySet().stream()
                .filter(known -> unit.matches(known.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
        if (length.isEmpty() && !unit.isEmpty()) {
            throw Arguments.bad(option + " must be a number from 0 up, or a span in ms, s, min, h, d or w, not '"
                    + Wording.shorten(text) + "'");
        }
        BigDecimal number = new BigDecimal(span.group(1));
        if (type == ColumnType.NUMBER
                ? length.isPresent()
                : type != ColumnType.DATE && length.isEmpty() && number.signum() > 0) {
            throw Arguments.bad(times + " holds " + type.plural() + ", so " + option
                    + (length.isPresent()
                            ? " takes a plain number"
                            : " needs a unit, as in " + text + "min or " + text + "d"));
        }
        return type == ColumnType.NUMBER
                ? number
                : number.multiply(BigDecimal.valueOf(
                                length.orElse(Duration.ofDays(1)).toMillis() * 1000))
                        .divide(
                                BigDecimal.valueOf(type == ColumnType.DATE ? Value.Timestamp.MICROS_PER_DAY : 1),
                                MathContext.DECIMAL128);
    }
}
