package org.adit.protocol;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A cell that is not missing. Numbers compare exactly across both forms. Text compares by code point, which is the order
 * of its UTF-8 bytes. A boolean is the text {@code true} or {@code false}. {@code toString} gives the shortest text that reads back the same.
 */
public sealed interface Value extends Comparable<Value> {
    static Numeric of(long number) {
        return new Whole(number);
    }

    /** A whole number always becomes a {@link Whole}, so that equal numbers are equal values. */
    static Numeric of(double number) {
        return Fraction.fitsLong(number) ? new Whole((long) number) : new Fraction(number);
    }

    static Date of(LocalDate date) {
        return new Date(date.toEpochDay());
    }

    static Timestamp of(LocalDateTime time) {
        return Timestamp.of(time);
    }

    static Value of(String text) {
        return new Text(text);
    }

    /** Reads a plain or scientific number, or {@code inf} with or without a sign. */
    static Optional<Numeric> parseNumber(String text) {
        if (Fraction.INFINITY.matcher(text).matches()) {
            return Optional.of(of(text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY));
        }
        if (!Fraction.SYNTAX.matcher(text).matches()) {
            return Optional.empty();
        }
        try {
            return Optional.of(of(Long.parseLong(text)));
        } catch (NumberFormatException notWhole) {
            double number = Double.parseDouble(text);
            return Double.isFinite(number) ? Optional.of(of(number)) : Optional.empty();
        }
    }

    @Override
    default int compareTo(Value other) {
        if (this instanceof Whole a && other instanceof Whole b) {
            return Long.compare(a.number(), b.number());
        }
        if (this instanceof Numeric a && other instanceof Numeric b) {
            int rounded = Double.compare(a.toDouble(), b.toDouble());
            return rounded != 0 || a.equals(b) ? rounded : a.toBigDecimal().compareTo(b.toBigDecimal());
        }
        if (this instanceof Text a && other instanceof Text b) {
            return Text.compareCodePoints(a.text(), b.text());
        }
        if (this instanceof Date a && other instanceof Date b) {
            return Long.compare(a.epochDay(), b.epochDay());
        }
        if (this instanceof Timestamp a && other instanceof Timestamp b) {
            return Long.compare(a.epochMicros(), b.epochMicros());
        }
        return Integer.compare(rank(this), rank(other));
    }

    private static int rank(Value value) {
        return value instanceof Numeric ? 0 : value instanceof Date ? 1 : value instanceof Timestamp ? 2 : 3;
    }

    /** A number of either form. */
    sealed interface Numeric extends Value {
        double toDouble();

        /** Needs a finite number. */
        BigDecimal toBigDecimal();

        default boolean isFinite() {
            return Double.isFinite(toDouble());
        }
    }

    /** A 64-bit integer. */
    record Whole(long number) implements Numeric {
        // Written out, as a record's own are slow until the optimising compiler has seen them.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Whole whole && number == whole.number;
        }

        @Override
        public int hashCode() {
            return Long.hashCode(number);
        }

        @Override
        public double toDouble() {
            return (double) number;
        }

        @Override
        public BigDecimal toBigDecimal() {
            return BigDecimal.valueOf(number);
        }

        @Override
        public String toString() {
            return Long.toString(number);
        }
    }

    /** A double that is no 64-bit integer. It may be infinite. */
    record Fraction(double number) implements Numeric {
        private static final Pattern SYNTAX = Pattern.compile("[+-]?(\\d++(\\.\\d*+)?|\\.\\d++)([eE][+-]?\\d++)?");

        private static final Pattern INFINITY = Pattern.compile("[+-]?inf(inity)?", Pattern.CASE_INSENSITIVE);

        public Fraction {
            if (Double.isNaN(number) || fitsLong(number)) {
                throw new IllegalArgumentException("not a fraction: " + number);
            }
        }

        private static boolean fitsLong(double number) {
            return number == Math.rint(number) && number >= -0x1p63 && number < 0x1p63;
        }

        @Override
        public double toDouble() {
            return number;
        }

        @Override
        public BigDecimal toBigDecimal() {
            return new BigDecimal(number);
        }

        @Override
        public String toString() {
            if (!isFinite()) {
                return number > 0 ? "inf" : "-inf";
            }
            return BigDecimal.valueOf(number).stripTrailingZeros().toString();
        }
    }

    /** A day, counted from 1970-01-01. */
    record Date(long epochDay) implements Value {
        public LocalDate toLocalDate() {
            return LocalDate.ofEpochDay(epochDay);
        }

        @Override
        public String toString() {
            return toLocalDate().toString();
        }
    }

    /** A date and a time of day without a zone, in microseconds from 1970-01-01T00:00. */
    record Timestamp(long epochMicros) implements Value {
        public static final long MICROS_PER_DAY = 86_400_000_000L;
        private static final int MICROS_PER_SECOND = 1_000_000;

        public static Timestamp of(LocalDateTime time) {
            return new Timestamp(
                    time.toEpochSecond(ZoneOffset.UTC) * MICROS_PER_SECOND + time.get(ChronoField.MICRO_OF_SECOND));
        }

        /** Reads an ISO 8601 date, with or without a time. A time with an offset becomes UTC. */
        public static Optional<Timestamp> parse(String text) {
            String iso = text.replace(' ', 'T');
            try {
                TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parse(iso.contains("T") ? iso : iso + "T00:00");
                int offset = time.isSupported(ChronoField.OFFSET_SECONDS) ? time.get(ChronoField.OFFSET_SECONDS) : 0;
                return Optional.of(LocalDateTime.from(time).minusSeconds(offset))
                        .filter(utc -> Math.abs(utc.getYear()) < 100_000)
                        .map(Timestamp::of);
            } catch (DateTimeException malformed) {
                return Optional.empty();
            }
        }

        public boolean isMidnight() {
            return epochMicros % MICROS_PER_DAY == 0;
        }

        public Date date() {
            return new Date(Math.floorDiv(epochMicros, MICROS_PER_DAY));
        }

        public LocalDateTime toLocalDateTime() {
            return LocalDateTime.ofEpochSecond(
                    Math.floorDiv(epochMicros, MICROS_PER_SECOND),
                    Math.floorMod(epochMicros, MICROS_PER_SECOND) * 1000,
                    ZoneOffset.UTC);
        }

        @Override
        public String toString() {
            return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(toLocalDateTime());
        }
    }

    /** Any other cell. */
    record Text(String text) implements Value {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Text same && text.equals(same.text);
        }

        @Override
        public int hashCode() {
            return text.hashCode();
        }

        private static int compareCodePoints(String a, String b) {
            int shared = Math.min(a.length(), b.length());
            for (int i = 0; i < shared; i++) {
                if (a.charAt(i) != b.charAt(i)) {
                    return Integer.compare(a.codePointAt(i), b.codePointAt(i));
                }
            }
            return Integer.compare(a.length(), b.length());
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
