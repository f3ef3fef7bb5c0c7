package org.adit.server.formula;

/** SQL's {@code like}: {@code %} is any text and {@code _} any one character. Letter case matters. */
public final class LikePattern {
    private final int[] pattern;

    public LikePattern(String pattern) {
        this.pattern = pattern.codePoints().toArray();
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
}
