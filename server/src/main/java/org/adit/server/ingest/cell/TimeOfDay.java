package org.adit.server.ingest.cell;

import java.util.Locale;
import java.util.Set;

/** Reads the time and the zone that follow a date. */
final class TimeOfDay {
    private static final long MICROS_PER_SECOND = 1_000_000;
    private static final Set<String> UTC = Set.of("z", "utc", "gmt");

    private final CharCursor cell;
    private long micros;
    private boolean hasZone;
    private boolean hasNanoseconds;

    TimeOfDay(CharCursor cell) {
        this.cell = cell;
    }

    /** Whether the rest of the cell is a time. */
    boolean read() {
        micros = 0;
        hasNanoseconds = false;
        return readTime() && readZone() && cell.atEnd();
    }

    /** From midnight in UTC, so an offset can take it outside the day. */
    long micros() {
        return micros;
    }

    boolean hasZone() {
        return hasZone;
    }

    boolean hasNanoseconds() {
        return hasNanoseconds;
    }

    private boolean readTime() {
        boolean compact = cell.digitsAt(0) == 6;
        int hour = compact ? cell.number(2) : cell.smallNumber();
        int minute = compact ? cell.number(2) : sixtieths();
        int second = compact
                ? cell.number(2)
                : cell.digitsAt(1) == 2 && (cell.peek(0) == ':' || cell.peek(0) == '.') ? sixtieths() : 0;
        if (cell.digitsAt(1) > 0 && cell.accept(".,")) {
            readFraction();
        }
        cell.skipSpaces();
        int before = cell.position();
        String half = cell.word();
        if ((half.equalsIgnoreCase("am") || half.equalsIgnoreCase("pm")) && hour >= 0 && hour <= 12) {
            hour = hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
        } else {
            cell.moveTo(before);
        }
        int seconds = (hour * 60 + minute) * 60 + second;
        micros += seconds * MICROS_PER_SECOND;
        return hour >= 0 && minute >= 0 && minute < 60 && second >= 0 && second <= 60 && seconds <= 24 * 3600;
    }

    private int sixtieths() {
        return cell.digitsAt(1) == 2 && cell.accept(":.") ? cell.number(2) : -1;
    }

    private void readFraction() {
        for (long unit = MICROS_PER_SECOND / 10; cell.digitsAt(0) > 0; unit /= 10) {
            int digit = cell.number(1);
            micros += digit * unit;
            if (unit == 0 && digit > 0) {
                hasNanoseconds = true;
            }
        }
    }

    private boolean readZone() {
        cell.skipSpaces();
        hasZone = !cell.atEnd();
        String name = cell.word();
        if (!name.isEmpty() && !UTC.contains(name.toLowerCase(Locale.ROOT))) {
            return false;
        }
        int sign = cell.peek(0) == '-' ? -1 : 1;
        if (cell.accept("+-")) {
            int hours = cell.digitsAt(0) == 4 ? cell.number(2) : cell.smallNumber();
            int minutes = cell.digitsAt(0) == 2 ? cell.number(2) : cell.atEnd() ? 0 : sixtieths();
            micros -= sign * (hours * 60L + minutes) * 60 * MICROS_PER_SECOND;
            return hours >= 0 && hours <= 18 && minutes >= 0 && minutes < 60;
        }
        return true;
    }
}
