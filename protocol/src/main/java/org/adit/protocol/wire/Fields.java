package org.adit.protocol.wire;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Row;
import org.jspecify.annotations.Nullable;

/** The tab-separated fields of a reply line. */
public final class Fields {
    /** Only a count of itemsets comes near. */
    private static final int MAX_DIGITS = 100_000;

    /** More than an exact sum of doubles has. */
    private static final int MAX_EXPONENT = 10_000;

    /** A missing value. */
    public static final String NULL = "\\N";

    private Fields() {}

    public static String escape(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\\' || ((c < ' ' || c > '~') && Quoting.isControl(c))) {
                return Quoting.escapeControls(text.replace("\\", "\\\\"));
            }
        }
        return text;
    }

    public static String unescape(String field) {
        if (field.indexOf('\\') < 0) {
            return field;
        }
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < field.length(); ) {
            char c = field.charAt(at++);
            if (c == '\\') {
                c = field.charAt(at++);
                if (c == 'u') {
                    text.append((char) HexFormat.fromHexDigits(field, at, at + 4));
                    at += 4;
                    continue;
                }
                c = c == 'n' ? '\n' : c == 't' ? '\t' : c == 'r' ? '\r' : c;
            }
            text.append(c);
        }
        return text.toString();
    }

    public static List<String> split(String line) {
        return line.isEmpty() ? List.of() : List.of(line.split("\t", -1));
    }

    /** A cell as a person reads it. */
    public static String plain(@Nullable Object cell) {
        return cell == null ? NULL : escape(cell.toString());
    }

    /** A cell with a letter in front that says what it is, so that {@link #parseTyped} restores it exactly. */
    public static String typed(@Nullable Object cell) {
        if (cell instanceof List<?> list) {
            return "l" + escape(typedLine(list));
        }
        if (cell instanceof Map<?, ?> map) {
            return "m"
                    + escape(typedLine(map.entrySet().stream()
                            .flatMap(entry -> Stream.of(entry.getKey(), entry.getValue()))
                            .toList()));
        }
        if (cell instanceof Condition condition) {
            return "c"
                    + escape(typedLine(
                            List.of(condition.column(), condition.operator().symbol(), condition.values())));
        }
        if (cell instanceof Number) {
            return (cell instanceof Double ? "d" : "i") + cell;
        }
        return cell == null ? NULL : tag(cell) + plain(cell);
    }

    private static char tag(Object cell) {
        if (cell instanceof Value) {
            return cell instanceof Value.Numeric
                    ? 'n'
                    : cell instanceof Value.Date ? 'D' : cell instanceof Value.Timestamp ? 'T' : 't';
        }
        return cell instanceof Boolean ? 'b' : 's';
    }

    public static String typedLine(List<?> cells) {
        StringJoiner line = new StringJoiner("\t");
        cells.forEach(cell -> line.add(typed(cell)));
        return line.toString();
    }

    public static List<@Nullable Object> parseTypedLine(String line) {
        List<@Nullable Object> cells = new ArrayList<>();
        split(line).forEach(field -> cells.add(parseTyped(field)));
        return cells;
    }

    public static @Nullable Object parseTyped(String field) {
        if (field.equals(NULL)) {
            return null;
        }
        String text = unescape(field.substring(1));
        return switch (field.charAt(0)) {
            case 's' -> text;
            case 'i' -> text.length() < 19 ? (Object) Long.valueOf(text) : wide(new BigInteger(bounded(text)));
            case 'd' -> Double.valueOf(text);
            case 'b' -> Boolean.valueOf(text);
            case 't' -> Value.of(text);
            case 'n' -> Value.parseNumber(text).orElseThrow();
            case 'D' -> Value.Timestamp.parse(text).orElseThrow().date();
            case 'T' -> Value.Timestamp.parse(text).orElseThrow();
            case 'l' -> parseTypedLine(text);
            case 'm' -> map(new Row(parseTypedLine(text)));
            case 'c' -> condition(new Row(parseTypedLine(text)));
            default -> throw new IllegalArgumentException("unknown type of field: " + Wording.shorten(field));
        };
    }

    /** Throws an unchecked exception for a number so long that arithmetic on it would not end. */
    public static BigDecimal decimal(String text) {
        BigDecimal number = new BigDecimal(bounded(text));
        Objects.checkIndex(Math.abs((long) number.scale()), MAX_EXPONENT);
        return number;
    }

    private static String bounded(String digits) {
        Objects.checkIndex(digits.length(), MAX_DIGITS);
        return digits;
    }

    private static Object wide(BigInteger number) {
        return number.bitLength() < Long.SIZE ? (Object) number.longValue() : number;
    }

    private static Condition condition(Row parts) {
        Operator operator = Stream.of(Operator.values())
                .filter(known -> known.symbol().equals(parts.text(1)))
                .findFirst()
                .orElseThrow();
        return new Condition(parts.text(0), operator, parts.list(2, Value.class));
    }

    private static Map<String, Object> map(Row parts) {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < parts.cells().size(); i += 2) {
            map.put(parts.text(i), parts.get(i + 1, Object.class));
        }
        return map;
    }
}
