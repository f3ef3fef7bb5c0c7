package org.adit.server.service.source;

import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Spelling;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.DateOrder;
import org.adit.server.ingest.cell.DatePattern;
import org.adit.server.ingest.cell.DecimalMark;
import org.adit.server.service.query.Arguments;
import org.jspecify.annotations.Nullable;

/** Checks the text of {@link FileOptions}, and turns it into what the readers take. */
final class ReadOptionsParser {
    private static final int MAX_SKIPPED_LAST = 10_000;

    private static final int MAX_HEADER_ROWS = 50;

    private ReadOptionsParser() {}

    static ReadOptions parse(FileOptions given) {
        String dateFormat = given.dateFormat();
        Integer skip = given.skip();
        Integer skipLast = given.skipLast();
        Integer headerRows = given.headerRows();
        Optional<DateOrder> order = Stream.of(DateOrder.values())
                .filter(known -> known.name().equalsIgnoreCase(dateFormat))
                .findFirst();
        return new ReadOptions(
                given.format(),
                separatorCharacter(given.separator()),
                given.quotes(),
                charset(given.encoding()),
                hasHeader(given.header()),
                skip == null ? null : (int) Arguments.inRange("--skip", skip, 0, Integer.MAX_VALUE),
                skipLast == null ? 0 : (int) Arguments.inRange("--skip-last", skipLast, 0, MAX_SKIPPED_LAST),
                skipLast == null,
                headerRows == null ? null : (int) Arguments.inRange("--header-rows", headerRows, 1, MAX_HEADER_ROWS),
                given.badRows(),
                given.sheet(),
                given.missing().isEmpty() ? null : markers(given.missing()),
                markers(given.alsoMissing()),
                decimalMark(given.decimal()),
                order.orElse(null),
                dateFormat == null || order.isPresent() ? null : datePattern(dateFormat),
                columnTypes(given.types()));
    }

    private static @Nullable Boolean hasHeader(@Nullable String header) {
        return header == null
                ? null
                : Spelling.truthOf(header)
                        .orElseThrow(() -> Arguments.bad("--header must be yes or no, not '" + header + "'"));
    }

    private static List<String> markers(List<String> lists) {
        return lists.stream()
                .flatMap(list -> Arguments.splitList(list).stream())
                .map(Spelling::composed)
                .toList();
    }

    private static @Nullable Character separatorCharacter(@Nullable String separator) {
        if (separator == null) {
            return null;
        }
        String text = separator.equalsIgnoreCase("tab") || separator.equals("\\t") ? "\t" : separator;
        if (!text.matches("[\\t -~&&[^\"]]")) {
            throw Arguments.bad(
                    "--separator must be one ASCII character other than a quote, or 'tab', not '" + separator + "'");
        }
        return text.charAt(0);
    }

    private static @Nullable Charset charset(@Nullable String encoding) {
        try {
            return encoding == null
                    ? null
                    : Charset.forName(
                            encoding.replaceFirst("(?i)^latin-", "latin").replaceFirst("(?i)-sig$", ""));
        } catch (IllegalArgumentException unknown) {
            throw Arguments.bad(
                    "--encoding " + encoding + " is unknown; try utf-8, utf-16le, windows-1252 or iso-8859-1");
        }
    }

    private static @Nullable DecimalMark decimalMark(@Nullable String decimal) {
        return decimal == null
                ? null
                : switch (decimal.toLowerCase(Locale.ROOT)) {
                    case "point", "dot", "." -> DecimalMark.POINT;
                    case "comma", "," -> DecimalMark.COMMA;
                    default -> throw Arguments.bad("--decimal must be point or comma, not '" + decimal + "'");
                };
    }

    private static DatePattern datePattern(String pattern) {
        try {
            return new DatePattern(pattern);
        } catch (IllegalArgumentException | DateTimeException e) {
            throw Arguments.bad("--date-format " + pattern + " cannot be used: " + e.getMessage()
                    + "; give dmy, mdy, ymd, or a pattern such as 'dd.MM.yyyy HH:mm'");
        }
    }

    private static Map<String, ColumnType> columnTypes(List<String> types) {
        Map<String, ColumnType> chosen = new LinkedHashMap<>();
        for (String list : types) {
            // With one equals sign, a comma belongs to the name.
            for (String item : list.indexOf('=') == list.lastIndexOf('=') ? List.of(list) : Arguments.splitList(list)) {
                int equals = item.lastIndexOf('=');
                String type = item.substring(equals + 1).strip();
                chosen.put(
                        item.substring(0, Math.max(0, equals)).strip(),
                        Stream.of(ColumnType.values())
                                .filter(known -> equals > 0 && known.name().equalsIgnoreCase(type))
                                .findFirst()
                                .orElseThrow(() -> Arguments.bad(
                                        "--type takes COL=TYPE with number, text, date, timestamp, time or boolean, not '"
                                                + item + "'")));
            }
        }
        return chosen;
    }
}
