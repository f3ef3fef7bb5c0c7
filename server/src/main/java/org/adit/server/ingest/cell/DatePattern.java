package org.adit.server.ingest.cell;

import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A date format that a user or a file has named, in the letters of Java or of strftime. */
public final class DatePattern {
    private static final Map<String, String> STRFTIME = Map.ofEntries(
            Map.entry("%Y", "uuuu"),
            Map.entry("%y", "uu"),
            Map.entry("%m", "M"),
            Map.entry("%d", "d"),
            Map.entry("%b", "MMM"),
            Map.entry("%B", "MMMM"),
            Map.entry("%H", "H"),
            Map.entry("%I", "h"),
            Map.entry("%M", "mm"),
            Map.entry("%S", "ss"),
            Map.entry("%f", "SSSSSS"),
            Map.entry("%p", "a"),
            Map.entry("%z", "XX"),
            Map.entry("%a", "EEE"),
            Map.entry("%A", "EEEE"),
            Map.entry("%j", "D"));
    private static final Pattern STRFTIME_PART = Pattern.compile("%.|\\p{L}+");
    private static final Pattern JAVA_PART = Pattern.compile("'[^']*'|([a-zA-Z])\\1*|.");

    private final String text;
    private final DateTimeFormatter format;

    /** Throws an {@link IllegalArgumentException} unless the pattern gives a year and a month or day. */
    public DatePattern(String text) {
        this.text = text;
        DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
        String pattern = text.contains("%") ? fromStrftime(text) : text;
        boolean hasDay = false;
        for (Matcher parts = JAVA_PART.matcher(pattern); parts.find(); ) {
            String part = parts.group();
            hasDay |= part.matches("[dD]+");
            switch (part) {
                case "yy", "uu", "YY" -> builder.appendValueReduced(ChronoField.YEAR, 2, 2, 1969);
                // People mean the calendar's year and day by these, not Java's week year and day of the year.
                case "yyyy", "YYYY", "uuuu" -> builder.appendValue(ChronoField.YEAR, 4);
                case "DD" -> builder.appendPattern("dd");
                default -> builder.appendPattern(part);
            }
        }
        if (!hasDay) {
            builder.parseDefaulting(ChronoField.DAY_OF_MONTH, 1);
        }
        format = builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
        if (parse(format.format(LocalDateTime.of(2024, 11, 25, 10, 20).atZone(ZoneOffset.UTC)))
                .isEmpty()) {
            throw new IllegalArgumentException("it does not give a whole date and time");
        }
    }

    private static String fromStrftime(String text) {
        // Numbers without a separator between them need their full width.
        String padded =
                text.replace("%m%d", "%m%m%d%d").replace("%d%m", "%d%d%m%m").replace("%H%M", "%H%H%M");
        return STRFTIME_PART.matcher(padded).replaceAll(part -> {
            String letters = part.group().startsWith("%") ? STRFTIME.get(part.group()) : "'" + part.group() + "'";
            if (letters == null) {
                throw new IllegalArgumentException(part.group() + " is unknown");
            }
            return letters;
        });
    }

    /** The time in a cell, in UTC if it has an offset. */
    public Optional<LocalDateTime> parse(String cell) {
        ParsePosition position = new ParsePosition(0);
        // A first look that throws nothing, as most cells of other columns fail it.
        if (format.parseUnresolved(cell, position) == null || position.getIndex() < cell.length()) {
            return Optional.empty();
        }
        try {
            TemporalAccessor parsed = format.parse(cell);
            if (parsed.isSupported(ChronoField.INSTANT_SECONDS)) {
                return Optional.of(LocalDateTime.ofInstant(Instant.from(parsed), ZoneOffset.UTC));
            }
            boolean hasTime = parsed.isSupported(ChronoField.HOUR_OF_DAY)
                    || parsed.isSupported(ChronoField.HOUR_OF_AMPM)
                    || parsed.isSupported(ChronoField.MINUTE_OF_HOUR);
            return Optional.of(
                    hasTime
                            ? LocalDateTime.from(parsed)
                            : LocalDate.from(parsed).atStartOfDay());
        } catch (DateTimeException impossible) {
            return Optional.empty();
        }
    }

    @Override
    public String toString() {
        return text;
    }
}
