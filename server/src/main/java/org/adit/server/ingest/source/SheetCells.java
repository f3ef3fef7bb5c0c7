package org.adit.server.ingest.source;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.Value;
import org.adit.server.ingest.cell.DateCellParser;
import org.adit.server.ingest.spill.RowWriter;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/** Spells the cells of a workbook: numbers in full, and dates as ISO 8601 where their format shows them as dates. */
final class SheetCells {
    /** Quoted text, escaped and padding characters, and colours, conditions and locales in brackets. */
    private static final Pattern DECORATION = Pattern.compile("(?i)\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general");

    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
    /** 31 December 9999. */
    private static final int LAST_DAY = 2_958_465;

    private final boolean from1904;
    private final Map<String, Shown> formats = new HashMap<>();

    private enum Shown {
        NUMBER,
        ZERO_PADDED,
        DATE,
        TIME
    }

    SheetCells(boolean from1904) {
        this.from1904 = from1904;
    }

    String text(@Nullable Cell cell) {
        Object value = cell == null ? null : cell.getValue();
        if (cell != null && value instanceof BigDecimal number) {
            return number(number, cell);
        }
        String text = value == null ? "" : value.toString();
        return RowWriter.trim(
                text.contains("_x")
                        ? ESCAPE.matcher(text)
                                .replaceAll(code -> Matcher.quoteReplacement(
                                        Character.toString(Integer.parseInt(code.group(1), 16))))
                        : text);
    }

    private String number(BigDecimal number, Cell cell) {
        double value = number.doubleValue();
        String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
        Shown shown = isRegionalDate(cell.getDataFormatId()) && format.isEmpty()
                ? Shown.DATE
                : formats.computeIfAbsent(format, SheetCells::classify);
        if (shown == Shown.DATE && value >= 0 && value < LAST_DAY + 1) {
            Value.Timestamp time = Value.of(DateCellParser.fromSerial(value, from1904));
            return (time.isMidnight() ? time.date() : time).toString();
        }
        if (shown == Shown.TIME && value >= 0) {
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
        String plain = number.scale() == 0 ? number.toString() : Value.of(value).toString();
        return shown == Shown.ZERO_PADDED && plain.matches("\\d+")
                ? "0".repeat(Math.max(0, format.length() - plain.length())) + plain
                : plain;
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
        return hasTime ? Shown.TIME : format.matches("00+") ? Shown.ZERO_PADDED : Shown.NUMBER;
    }
}
