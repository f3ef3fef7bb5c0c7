package org.adit.server.ingest.cell;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import org.adit.protocol.Value;

/**
 * Reads a date as programs write it, without making a string: 2024-01-31, which a time such as T09:30:00.25Z may follow.
 * One thread uses an instance.
 */
final class PlainDateParser {
    private static final int DATE_LENGTH = "2024-01-31".length();
    private static final int SECONDS_LENGTH = "2024-01-31T09:30:00".length();
    private static final int MICRO_DIGITS = 6;

    private long micros;
    private boolean hasTime;
    private boolean hasZone;

    long micros() {
        return micros;
    }

    boolean hasTime() {
        return hasTime;
    }

    boolean hasZone() {
        return hasZone;
    }

    boolean read(byte[] text, int from, int to) {
        if (to - from < DATE_LENGTH || text[from + 4] != '-' || text[from + 7] != '-') {
            return false;
        }
        hasTime = to - from > DATE_LENGTH;
        hasZone = hasTime && text[to - 1] == 'Z';
        long time = hasTime ? timeOfDay(text, from, hasZone ? to - 1 : to) : 0;
        int century = twoDigits(text, from);
        int inCentury = twoDigits(text, from + 2);
        int year = century * 100 + inCentury;
        int month = twoDigits(text, from + 5);
        int day = twoDigits(text, from + 8);
        if (time < 0 || (century | inCentury) < 0 || !exists(year, month, day)) {
            return false;
        }
        micros = LocalDate.of(year, month, day).toEpochDay() * Value.Timestamp.MICROS_PER_DAY + time;
        return true;
    }

    static boolean exists(int year, int month, int day) {
        return year >= 1
                && month >= 1
                && month <= 12
                && day >= 1
                && day <= Month.of(month).length(Year.isLeap(year));
    }

    /** The microseconds from midnight, or -1. The cell starts with its date. */
    private static long timeOfDay(byte[] text, int from, int to) {
        int point = from + SECONDS_LENGTH;
        if (to < point
                || (text[from + 10] != ' ' && text[from + 10] != 'T')
                || text[from + 13] != ':'
                || text[from + 16] != ':'
                || (to > point && (text[point] != '.' || to == point + 1 || to > point + 1 + MICRO_DIGITS))) {
            return -1;
        }
        int hour = twoDigits(text, from + 11);
        int minute = twoDigits(text, from + 14);
        int second = twoDigits(text, from + 17);
        if ((hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59) {
            return -1;
        }
        long time = (hour * 60L + minute) * 60 + second;
        for (int at = point + 1; at <= point + MICRO_DIGITS; at++) {
            if (at < to && !PlainNumberParser.isDigit(text[at])) {
                return -1;
            }
            time = time * 10 + (at < to ? text[at] - '0' : 0);
        }
        return time;
    }

    /** Their value, or -1. */
    private static int twoDigits(byte[] text, int at) {
        return PlainNumberParser.isDigit(text[at]) && PlainNumberParser.isDigit(text[at + 1])
                ? (text[at] - '0') * 10 + (text[at + 1] - '0')
                : -1;
    }
}
