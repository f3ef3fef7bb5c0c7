package org.adit.server.service.query;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;

/** Checks of option values that several verbs share. */
public final class Arguments {
    private static final Pattern SIZE =
            Pattern.compile("(\\d{1,15}(?:\\.\\d{1,6})?) ?(?:([KMGT])(?:I?B)?|B)?", Pattern.CASE_INSENSITIVE);

    private Arguments() {}

    /** The bytes of a size such as 512M. */
    public static long size(String option, String text, long least) {
        Matcher size = SIZE.matcher(text);
        double bytes = 0;
        if (size.matches()) {
            int power = size.group(2) == null ? 0 : "KMGT".indexOf(size.group(2).toUpperCase(Locale.ROOT)) + 1;
            bytes = Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
        }
        if (bytes < least) {
            throw bad(option + " must be a size of at least " + Wording.count(least, "byte")
                    + ", such as 512M or 4G, not '" + text + "'");
        }
        return (long) bytes;
    }

    public static long inRange(String option, long value, long low, long high) {
        if (value < low || value > high) {
            String range = high == Long.MAX_VALUE ? "at least %,d" : "from %,d to %,d";
            throw bad(option + " must be " + String.format(Locale.ROOT, range, low, high) + ", not " + value);
        }
        return value;
    }

    /** Reads a number, which may be a percentage. */
    public static double number(String option, String text, double low, double high) {
        return Value.parseNumber(text.replaceFirst("%$", ""))
                .map(number -> text.endsWith("%") ? number.toDouble() / 100 : number.toDouble())
                .filter(number -> number >= low && number <= high)
                .orElseThrow(() -> bad(option + " must be a number from " + Value.of(low) + " to " + Value.of(high)
                        + ", not '" + Wording.shorten(text) + "'"));
    }

    /** Reads a number exactly as it is written. It may be a percentage. */
    public static BigDecimal decimal(String option, String text, BigDecimal low, BigDecimal high) {
        return Optional.of(text.strip())
                .filter(written ->
                        written.matches("[+-]?(\\d{1,40}(\\.\\d{0,400})?|\\.\\d{1,400})([eE][+-]?\\d{1,3})?%?"))
                .map(written -> new BigDecimal(written.replace("%", "")).movePointLeft(written.endsWith("%") ? 2 : 0))
                .filter(number -> number.compareTo(low) >= 0 && number.compareTo(high) <= 0)
                .orElseThrow(() -> bad(option + " must be a number from " + low + " to " + high + ", not '"
                        + Wording.shorten(text) + "'"));
    }

    public static AditException bad(String message) {
        return new AditException(ErrorCode.BAD_ARGUMENT, message);
    }

    /** Splits at commas, except inside double quotes, where two quotes stand for one. */
    public static List<String> splitList(String text) {
        List<String> items = new ArrayList<>();
        StringBuilder item = new StringBuilder();
        boolean quoted = false;
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (c == '"' && quoted && text.startsWith("\"", at + 1)) {
                item.append(text.charAt(++at));
            } else if (c == '"' && (quoted || item.toString().isBlank())) {
                quoted = !quoted;
            } else if (c == ',' && !quoted) {
                items.add(item.toString().strip());
                item.setLength(0);
            } else {
                item.append(c);
            }
        }
        items.add(item.toString().strip());
        return items;
    }
}
