package org.adit.server.mining.patterns.baskets;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The order in which items are numbered and printed: by their text, with runs of digits compared as numbers. */
public final class ItemOrder {
    private ItemOrder() {}

    public static int compare(String a, String b) {
        int i = 0;
        int j = 0;
        while (i < a.length() && j < b.length()) {
            int order = a.charAt(i) - b.charAt(j);
            if (isDigit(a, i) && isDigit(b, j)) {
                order = 0;
                for (; isDigit(a, i) && isDigit(b, j); i++, j++) {
                    order = order != 0 ? order : a.charAt(i) - b.charAt(j);
                }
                order = isDigit(a, i) ? 1 : isDigit(b, j) ? -1 : order;
            } else {
                i++;
                j++;
            }
            if (order != 0) {
                return order;
            }
        }
        return (a.length() - i) - (b.length() - j);
    }

    private static boolean isDigit(String text, int at) {
        return at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
    }

    /** The number of each name. */
    public static Map<String, Integer> numbers(List<String> names) {
        Map<String, Integer> numbers = HashMap.newHashMap(names.size());
        names.forEach(name -> numbers.put(name, numbers.size()));
        return numbers;
    }
}
