package org.adit.protocol;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Phrases that messages share. */
public final class Wording {
    private static final int LISTED = 12;
    private static final int QUOTED_LENGTH = 60;

    private Wording() {}

    /** "1 row" or "12,500 rows", in any locale. */
    public static String count(long amount, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", amount, noun, amount == 1 ? "" : "s");
    }

    /** The first few of {@code total} names, and how many more there are. */
    public static String list(List<String> names, long total) {
        List<String> shown = names.stream().limit(LISTED).map(Wording::shorten).toList();
        String more = total > shown.size() ? String.format(Locale.ROOT, " and %,d more", total - shown.size()) : "";
        return String.join(", ", shown) + more;
    }

    public static String shorten(String text) {
        return text.codePointCount(0, text.length()) <= QUOTED_LENGTH
                ? text
                : text.substring(0, text.offsetByCodePoints(0, QUOTED_LENGTH)) + "...";
    }

    /** The candidate that {@code typed} most resembles, if it is close enough to be a slip. */
    public static Optional<String> nearest(String typed, List<String> candidates) {
        String wanted = shorten(typed).toLowerCase(Locale.ROOT);
        int allowed = Math.max(1, wanted.length() / 2);
        Optional<String> nearest = Optional.empty();
        for (String candidate : candidates) {
            String known = shorten(candidate).toLowerCase(Locale.ROOT);
            int distance = editDistance(wanted, known);
            if (wanted.length() >= 3 && known.contains(wanted)) {
                distance = Math.min(distance, Math.max(1, wanted.length() / 2));
            }
            if (distance <= allowed) {
                allowed = distance - 1;
                nearest = Optional.of(candidate);
            }
        }
        return nearest;
    }

    /** Insertions, deletions, replacements and swaps of neighbours each count as one. */
    private static int editDistance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
