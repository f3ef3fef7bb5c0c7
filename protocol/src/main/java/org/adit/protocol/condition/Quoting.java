package org.adit.protocol.condition;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.adit.protocol.Value;

/** Writes names and values so that they read back as themselves and never as syntax. */
public final class Quoting {
    private static final Set<String> KEYWORDS =
            Set.of("and", "or", "not", "between", "in", "like", "is", "missing", "null", "true", "except");
    private static final Pattern PLAIN_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{Nd}_]*");

    private Quoting() {}

    public static String name(String column) {
        boolean plain = PLAIN_NAME.matcher(column).matches() && !KEYWORDS.contains(column.toLowerCase(Locale.ROOT));
        return plain ? column : quote(column, "\"");
    }

    public static String literal(Value value) {
        return value instanceof Value.Numeric ? value.toString() : quote(value.toString(), "'");
    }

    /** Replaces the characters that could move a terminal's cursor or reorder its text with backslash escapes. */
    public static String escapeControls(String text) {
        StringBuilder escaped = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '\n' -> escaped.append("\\n");
                case '\r' -> escaped.append("\\r");
                case '\t' -> escaped.append("\\t");
                default -> escaped.append(isControl(c) ? String.format(Locale.ROOT, "\\u%04x", (int) c) : c);
            }
        }
        return escaped.toString();
    }

    public static boolean isControl(int c) {
        return Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    }

    private static String quote(String text, String mark) {
        String doubled = text.replace(mark, mark + mark);
        return text.chars().anyMatch(Quoting::isControl)
                ? "E" + mark + escapeControls(doubled.replace("\\", "\\\\")) + mark
                : mark + doubled + mark;
    }
}
