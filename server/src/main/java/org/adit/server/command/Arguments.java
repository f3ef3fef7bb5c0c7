package org.adit.server.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;

/** Checks of option values that several verbs share. */
public final class Arguments {
    private Arguments() {}

    public static long inRange(String option, long value, long low, long high) {
        if (value < low || value > high) {
            throw bad(String.format(Locale.ROOT, "%s must be from %,d to %,d, not %d", option, low, high, value));
        }
        return value;
    }

    public static AditException bad(String message) {
        return new AditException(ErrorCode.BAD_ARGUMENT, message);
    }

    /** Splits at commas, except inside double quotes, where two quotes stand for one. */
    static List<String> splitList(String text) {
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
