package org.adit.protocol.wire;

import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.Value;
import org.jspecify.annotations.Nullable;

/** Times of day as the text that stands for them, and as microseconds from midnight. */
public final class TimeText {
    private static final Pattern TIME =
            Pattern.compile("(?i)(\\d\\d?)(?:[:.]([0-5]\\d)(?:[:.]([0-5]\\d)(?:\\.(\\d{1,9}))?)?)?(?: ?([ap])m)?");

    private TimeText() {}

    public static Value of(long micros) {
        return Value.of(DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(
                1000 * Math.max(0, Math.min(micros, Value.Timestamp.MICROS_PER_DAY - 1)))));
    }

    /** Reads {@code 18}, {@code 9:30}, {@code 09:30:15.5}, {@code 18.00.00} or {@code 6:30 PM}. The end of the day is {@code 24:00}. */
    public static OptionalLong parse(String text) {
        Matcher time = TIME.matcher(text);
        if (!time.matches()) {
            return OptionalLong.empty();
        }
        int hour = Integer.parseInt(time.group(1));
        if (time.group(5) != null && hour <= 12) {
            hour = hour % 12 + (time.group(5).equalsIgnoreCase("p") ? 12 : 0);
        }
        long seconds = (hour * 60L + number(time.group(2))) * 60 + number(time.group(3));
        long micros =
                seconds * 1_000_000 + (time.group(4) == null ? 0 : number((time.group(4) + "00000").substring(0, 6)));
        return micros <= Value.Timestamp.MICROS_PER_DAY ? OptionalLong.of(micros) : OptionalLong.empty();
    }

    private static int number(@Nullable String digits) {
        return digits == null ? 0 : Integer.parseInt(digits);
    }

    public static long microsOf(Value time) {
        return parse(time.toString()).orElseThrow();
    }

    /** What a condition means by a time. A bare hour such as 18 stays text, which lies before every time of that hour. */
    public static Optional<Value> typed(String text) {
        OptionalLong micros = parse(text);
        if (micros.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                text.matches("\\d\\d") || micros.getAsLong() == Value.Timestamp.MICROS_PER_DAY
                        ? Value.of(text)
                        : of(micros.getAsLong()));
    }
}
