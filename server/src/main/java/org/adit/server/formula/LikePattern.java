package org.adit.server.formula;

import java.util.Arrays;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;

/** SQL's {@code like}: {@code %} is any text and {@code _} any one character. Letter case matters. */
public final class LikePattern {
    private final int[] pattern;

    /** Whether it has room for only hours and minutes, as '%:30' has. */
    private final boolean lacksSeconds;

    public LikePattern(String pattern) {
        this.pattern = pattern.codePoints().toArray();
        this.lacksSeconds = pattern.matches("[^:]*(:[^:]*)?") && !pattern.endsWith("%") && !pattern.equals("________");
    }

    // Only the latest % is ever retried, so unlike a regular expression this cannot take exponential time.
    public boolean matches(String text) {
        int next = 0;
        int afterPercent = -1;
        int retryAt = 0;
        for (int at = 0; at < text.length(); ) {
            if (next < pattern.length && pattern[next] == '%') {
                afterPercent = ++next;
                retryAt = at;
            } else if (next < pattern.length && (pattern[next] == '_' || pattern[next] == text.codePointAt(at))) {
                next++;
                at = text.offsetByCodePoints(at, 1);
            } else if (afterPercent >= 0) {
                next = afterPercent;
                retryAt = text.offsetByCodePoints(retryAt, 1);
                at = retryAt;
            } else {
                return false;
            }
        }
        while (next < pattern.length && pattern[next] == '%') {
            next++;
        }
        return next == pattern.length;
    }

    /** A time on a full minute may have been written without its seconds, and is then matched without them. */
    public boolean matches(Value value, ColumnType type) {
        String text = value.toString();
        if (type != ColumnType.TIME) {
            return matches(text);
        }
        if (Arrays.stream(pattern).anyMatch(Character::isLetter)) {
            throw new AditException(
                    ErrorCode.TYPE_MISMATCH,
                    "times are kept on the 24-hour clock, so a pattern with letters fits none; compare hour(...), or read the column with --type NAME=text");
        }
        return matches(lacksSeconds && text.endsWith(":00") ? text.substring(0, "00:00".length()) : text);
    }
}
