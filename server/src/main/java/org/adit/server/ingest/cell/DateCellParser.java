package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.jspecify.annotations.Nullable;

/** Reads dates and times, in digits or with English month names, as microseconds. A time with an offset becomes UTC. */
public final class DateCellParser implements CellParser {
    private static final int MAX_LENGTH = 64;
    /** As in POSIX: 69 is 1969 and 68 is 2068. */
    private static final int FIRST_SHORT_YEAR = 1969;

    private static final List<String> MONTHS = List.of(
            "january",
            "february",
            "march",
            "april",
            "may",
            "june",
            "july",
            "august",
            "september",
            "october",
            "november",
            "december");
    private static final List<String> WEEKDAYS =
            List.of("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday");
    private static final int[] NAME_STARTS = Stream.concat(MONTHS.stream(), WEEKDAYS.stream())
            .mapToInt(name -> lowerCaseStart(name.getBytes(UTF_8), 0))
            .sorted()
            .toArray();
    private static final Set<String> ORDINALS = Set.of("st", "nd", "rd", "th");
    private static final Pattern SERIAL = Pattern.compile("\\d{1,7}([.,]\\d+)?");

    private final DateOrder order;
    private final @Nullable DatePattern pattern;
    private final boolean forced;
    private final PlainDateParser plain = new PlainDateParser();
    private final CharCursor cell = new CharCursor();
    private final TimeOfDay time = new TimeOfDay(cell);
    private final Set<Observation> seen = EnumSet.noneOf(Observation.class);
    private final Set<Observation> seenHere = EnumSet.noneOf(Observation.class);
    private long micros;
    private @Nullable String ambiguousCell;

    private enum Observation {
        ORDER,
        EITHER_ORDER,
        ONLY_THIS_ORDER,
        MONTH_NAME,
        SHORT_YEAR,
        TIME,
        ZONE,
        NO_ZONE,
        NANOSECONDS,
        PATTERN,
        SERIAL,
        NOT_ISO
    }

    /** A {@code forced} parser also reads 20240131, and a spreadsheet's serial numbers. */
    public DateCellParser(DateOrder order, @Nullable DatePattern pattern, boolean forced) {
        this.order = order;
        this.pattern = pattern;
        this.forced = forced;
    }

    @Override
    public Kind parse(byte[] text, int from, int to) {
        if (to - from > MAX_LENGTH || (pattern == null && !mayStartDate(text, from, to))) {
            return Kind.WORD;
        }
        if (pattern != null || !plain.read(text, from, to)) {
            return parseWritten(text, from, to);
        }
        micros = plain.micros();
        if (plain.hasTime()) {
            seen.add(plain.hasZone() ? Observation.ZONE : Observation.NO_ZONE);
        }
        if (micros % Value.Timestamp.MICROS_PER_DAY != 0) {
            seen.add(Observation.TIME);
        }
        return Kind.WHOLE;
    }

    private Kind parseWritten(byte[] text, int from, int to) {
        String written = new String(text, from, to - from, UTF_8);
        seenHere.clear();
        if (!readByPattern(written) && !readDateAndTime(written) && !(forced && readSerial(written))) {
            return Kind.WORD;
        }
        if (micros % Value.Timestamp.MICROS_PER_DAY != 0) {
            seenHere.add(Observation.TIME);
        }
        if (to - from < "2024-01-31".length()
                || text[from + 4] != '-'
                || text[from + 7] != '-'
                || !PlainNumberParser.isDigit(text[from + 9])) {
            seenHere.add(Observation.NOT_ISO);
        }
        seen.addAll(seenHere);
        ambiguousCell = ambiguousCell == null && seenHere.contains(Observation.EITHER_ORDER) ? written : ambiguousCell;
        return Kind.WHOLE;
    }

    /** Rejects most words cheaply, before a string is made of them. */
    private static boolean mayStartDate(byte[] text, int from, int to) {
        return PlainNumberParser.isDigit(text[from])
                || (to - from > 3 && Arrays.binarySearch(NAME_STARTS, lowerCaseStart(text, from)) >= 0);
    }

    private static int lowerCaseStart(byte[] text, int from) {
        return (text[from] | ' ') << 16 | (text[from + 1] | ' ') << 8 | (text[from + 2] | ' ');
    }

    private boolean readByPattern(String written) {
        Optional<LocalDateTime> matched = pattern == null ? Optional.empty() : pattern.parse(written);
        if (matched.isPresent()) {
            micros = Value.of(matched.get()).epochMicros();
            seenHere.add(Observation.PATTERN);
        }
        return matched.isPresent();
    }

    private boolean readSerial(String written) {
        if (!SERIAL.matcher(written).matches()) {
            return false;
        }
        micros = Value.of(fromSerial(Double.parseDouble(written.replace(',', '.')), false))
                .epochMicros();
        seenHere.add(Observation.SERIAL);
        return true;
    }

    /** The time, to the millisecond, of a spreadsheet's day number. Its calendar has a 29 February 1900. */
    public static LocalDateTime fromSerial(double days, boolean from1904) {
        LocalDate origin =
                from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, days >= 1 && days < 61 ? 31 : 30);
        return origin.atStartOfDay().plus(Math.round(days * 86_400_000), ChronoUnit.MILLIS);
    }

    private boolean readDateAndTime(String written) {
        cell.start(written);
        if (indexOf(WEEKDAYS, cell.word()) >= 0) {
            skipPunctuation();
        } else {
            cell.moveTo(0);
        }
        if (!(cell.digitsAt(0) > 0 ? readDateFromNumber() : readDateFromMonth())) {
            return false;
        }
        if (cell.atEnd()) {
            return true;
        }
        boolean separated = cell.accept("Tt,: \u00a0");
        cell.skipSpaces();
        if (!separated || !time.read()) {
            return false;
        }
        micros += time.micros();
        seenHere.add(time.hasZone() ? Observation.ZONE : Observation.NO_ZONE);
        if (time.hasNanoseconds()) {
            seenHere.add(Observation.NANOSECONDS);
        }
        return true;
    }

    /** The position of the name that a word is or starts, with at least three letters. */
    private static int indexOf(List<String> names, String word) {
        for (int i = 0; word.length() >= 3 && i < names.size(); i++) {
            if (names.get(i).regionMatches(true, 0, word, 0, word.length())) {
                return i;
            }
        }
        return -1;
    }

    private void skipPunctuation() {
        cell.accept(".");
        cell.accept(",-/");
        cell.skipSpaces();
    }

    private int monthName() {
        int month = indexOf(MONTHS, cell.word()) + 1;
        skipPunctuation();
        seenHere.add(Observation.MONTH_NAME);
        return month;
    }

    private void skipOrdinal() {
        int before = cell.position();
        if (!ORDINALS.contains(cell.word())) {
            cell.moveTo(before);
        }
    }

    private boolean readDateFromMonth() {
        int month = monthName();
        int day = cell.smallNumber();
        skipOrdinal();
        skipPunctuation();
        return month > 0 && setDate(year(), month, day);
    }

    private boolean readDateFromNumber() {
        int width = cell.digitsAt(0);
        if (width == 8 && (forced || cell.peek(8) == 'T')) {
            return setDate(cell.number(4), cell.number(2), cell.number(2));
        }
        if (width == 3 || width > 4) {
            return false;
        }
        int first = cell.number(width);
        char separator = cell.peek(0);
        if (cell.digitsAt(1) == 0) {
            skipOrdinal();
            skipPunctuation();
            int month = monthName();
            return width == 4 ? setDate(first, month, cell.smallNumber()) : setDate(year(), month, first);
        }
        if (!cell.accept("-/.")) {
            return false;
        }
        int secondWidth = cell.digitsAt(0);
        int second = cell.smallNumber();
        if (cell.peek(0) != separator || !cell.accept("-/.")) {
            return false;
        }
        if (width == 4) {
            return setDate(first, second, cell.smallNumber());
        }
        // 1.2.10 is a version and 3-1-12 a score, far more often than a date.
        boolean doubtful = separator != '/' && cell.digitsAt(0) == 2 && (width < 2 || secondWidth < 2);
        return (forced || !doubtful) && readInOrder(first, second, separator);
    }

    private boolean readInOrder(int first, int second, char separator) {
        seenHere.add(Observation.ORDER);
        if (order == DateOrder.YMD) {
            return setDate(fullYear(first), second, cell.smallNumber());
        }
        // Where dates have dots, the day comes first.
        if (first > 12 || second > 12 || (separator == '.' && order == DateOrder.DMY)) {
            seenHere.add(Observation.ONLY_THIS_ORDER);
        } else if (first != second) {
            seenHere.add(Observation.EITHER_ORDER);
        }
        return order == DateOrder.DMY ? setDate(year(), second, first) : setDate(year(), first, second);
    }

    private int year() {
        int width = cell.digitsAt(0);
        return width == 4 ? cell.number(4) : width == 2 ? fullYear(cell.number(2)) : -1;
    }

    private int fullYear(int twoDigits) {
        seenHere.add(Observation.SHORT_YEAR);
        return FIRST_SHORT_YEAR + Math.floorMod(twoDigits - FIRST_SHORT_YEAR, 100);
    }

    private boolean setDate(int year, int month, int day) {
        if (!PlainDateParser.exists(year, month, day)) {
            return false;
        }
        micros = LocalDate.of(year, month, day).toEpochDay() * Value.Timestamp.MICROS_PER_DAY;
        return true;
    }

    @Override
    public long whole() {
        return micros;
    }

    public DateOrder order() {
        return order;
    }

    /** Whether every date so far is written like 2024-01-31. */
    public boolean sawOnlyIso() {
        return !seen.contains(Observation.NOT_ISO);
    }

    /** Whether any time so far is not midnight. */
    public boolean sawTime() {
        return seen.contains(Observation.TIME);
    }

    @Override
    public Optional<String> ambiguousCell() {
        return isProven() ? Optional.empty() : Optional.ofNullable(ambiguousCell);
    }

    @Override
    public boolean isProven() {
        return seen.contains(Observation.ONLY_THIS_ORDER);
    }

    @Override
    public List<String> features() {
        return seen.stream()
                .map(observation -> switch (observation) {
                    case ORDER -> order.description();
                    case MONTH_NAME -> "month names";
                    case SHORT_YEAR -> "two-digit years";
                    case ZONE -> "converted to UTC";
                    case PATTERN -> String.valueOf(pattern);
                    case SERIAL -> "spreadsheet day numbers";
                    default -> "";
                })
                .filter(feature -> !feature.isEmpty())
                .toList();
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (seen.contains(Observation.SHORT_YEAR) && !forced) {
            warnings.add("has two-digit years, read as " + FIRST_SHORT_YEAR + " to " + (FIRST_SHORT_YEAR + 99)
                    + "; if the year comes first, give --date-format ymd");
        }
        if (seen.contains(Observation.ZONE) && seen.contains(Observation.NO_ZONE)) {
            warnings.add("has times with and without a zone; those without are taken as UTC");
        }
        if (seen.contains(Observation.NANOSECONDS)) {
            warnings.add("has times finer than a microsecond, which are cut to that; --type keeps them as text");
        }
        return warnings;
    }
}
