package org.adit.server.ingest.source;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.Value;
import org.adit.server.ingest.cell.DateCellParser;
import org.adit.server.ingest.cell.Units;
import org.adit.server.ingest.spill.RowWriter;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/** Reads the cells of a workbook by their types. A number is a date or a time where its format shows it as one. */
final class SheetCells {
    /** Quoted text, escaped and padding characters, and colours, conditions and locales in brackets. */
    private static final Pattern DECORATION = Pattern.compile("(?i)\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general");

    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
    /** 31 December 9999. */
    private static final int LAST_DAY = 2_958_465;

    /** A cell that shows only its time, but is this many days or more, is a date with that time and no duration. */
    private static final int MIN_HIDDEN_DATE = 366;

    private static final Pattern CURRENCY = Pattern.compile("\\[\\$([^-\\]]+)|(?<!\\[)(\\p{Sc})");

    private static final Pattern WORD = Pattern.compile("\\p{L}{2,}");

    private final boolean from1904;
    private final Map<String, String> units = new HashMap<>();
    private final Map<String, Shown> formats = new HashMap<>();

    private enum Shown {
        NUMBER,
        ZERO_PADDED,
        DATE,
        TIME,
        DURATION
    }

    SheetCells(boolean from1904) {
        this.from1904 = from1904;
    }

    /** A text, which is empty for no value, or a number, a boolean, a date or a timestamp. */
    Object value(@Nullable Cell cell) {
        Object value = cell == null ? null : cell.getValue();
        if (cell != null && value instanceof BigDecimal number) {
            return number(number, cell);
        }
        if (value instanceof Boolean) {
            return value;
        }
        String text = value == null ? "" : value.toString();
        return RowWriter.trim(
                text.contains("_x")
                        ? ESCAPE.matcher(text)
                                .replaceAll(code -> Matcher.quoteReplacement(
                                        Character.toString(Integer.parseInt(code.group(1), 16))))
                        : text);
    }

    /** How a value would be written in a text file. */
    static String spell(Object value) {
        return value instanceof Double number
                ? Value.of(number).toString()
                : value instanceof LocalDateTime time ? Value.of(time).toString() : value.toString();
    }

    /** The currency or the percentage that a number is shown in, or an empty text. */
    String unit(Cell cell) {
        return units.computeIfAbsent(Objects.requireNonNullElse(cell.getDataFormatString(), ""), format -> {
            Matcher currency = CURRENCY.matcher(format);
            if (currency.find()) {
                return currency.group(1) == null ? currency.group(2) : currency.group(1);
            }
            // A currency without a sign of its own is written as text, as in 0.00 "CHF" or 0.00\ \k\r.
            for (Matcher word = WORD.matcher(format.replace("\\", "")); word.find(); ) {
                if (Units.isCurrency(word.group())) {
                    return word.group();
                }
            }
            return DECORATION.matcher(format).replaceAll("").contains("%")
                    ? Units.FRACTION
                    : format.contains("%") ? Units.PERCENT : "";
        });
    }

    private Object number(BigDecimal number, Cell cell) {
        double value = number.doubleValue();
        String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
        Shown shown = isRegionalDate(cell.getDataFormatId()) && format.isEmpty()
                ? Shown.DATE
                : formats.computeIfAbsent(format, SheetCells::classify);
        if ((shown == Shown.DATE || (shown == Shown.TIME && value >= MIN_HIDDEN_DATE))
                && value >= 0
                && value < LAST_DAY + 1) {
            LocalDateTime time = DateCellParser.fromSerial(value, from1904);
            return time.toLocalTime().equals(LocalTime.MIDNIGHT) ? time.toLocalDate() : time;
        }
        if ((shown == Shown.TIME || shown == Shown.DURATION) && value >= 0) {
            long millis = Math.round(value * 86_400_000);
            long seconds = millis / 1000;
            return String.format(
                            Locale.ROOT,
                            "%02d:%02d:%02d.%03d",
                            seconds / 3600,
                            seconds / 60 % 60,
                            seconds % 60,
                            millis % 1000)
                    .replaceFirst("\\.000$", "");
        }
        if (shown == Shown.ZERO_PADDED
                && value >= 0
                && value == Math.rint(value)
                && number.toBigInteger().toString().length() < format.length()) {
            return String.format(Locale.ROOT, "%0" + format.length() + "d", number.toBigInteger());
        }
        // A spreadsheet holds doubles, but other programs write longer integers into its cells.
        return number.scale() == 0 ? number : (Object) value;
    }

    /** The built-in date formats of East Asian locales, whose codes a file does not hold. */
    private static boolean isRegionalDate(@Nullable Integer id) {
        return id != null && ((id >= 27 && id <= 31) || id == 36 || (id >= 50 && id <= 58));
    }

    private static Shown classify(String format) {
        String letters = DECORATION.matcher(format).replaceAll("").toLowerCase(Locale.ROOT);
        boolean hasTime = letters.contains("h") || letters.contains("s");
        if (letters.contains("d") || letters.contains("y") || (letters.contains("m") && !hasTime)) {
            return Shown.DATE;
        }
        return hasTime
                ? (letters.contains("[") ? Shown.DURATION : Shown.TIME)
                : format.matches("00+") ? Shown.ZERO_PADDED : Shown.NUMBER;
    }
}
