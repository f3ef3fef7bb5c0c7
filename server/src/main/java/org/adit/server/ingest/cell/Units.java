package org.adit.server.ingest.cell;

import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The units that a column's numbers were written in: a currency's sign or code, or one of two kinds of percentage. A
 * table or a model keeps them, so that new rows mean the same as the old ones.
 */
public final class Units {
    /** The text 15%, which is read as 15. */
    public static final String PERCENT = "%";

    /** A workbook's 0.15 that is shown as 15%. */
    public static final String FRACTION = "fractions shown as %";

    static final int MAX_CURRENCY_LENGTH = 3;

    private static final Set<String> CURRENCY_WORDS = Set.of(
            "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "INR", "CAD", "AUD", "SEK", "NOK", "DKK", "PLN", "kr", "zł",
            "Kč");

    private static final Map<String, Set<String>> CODES_OF_SIGN = Map.of(
            "$",
            Set.of("USD", "US$", "CAD", "AUD"),
            "€",
            Set.of("EUR"),
            "£",
            Set.of("GBP"),
            "¥",
            Set.of("JPY", "CNY", "￥"),
            "₹",
            Set.of("INR"),
            "kr",
            Set.of("SEK", "NOK", "DKK"),
            "zł",
            Set.of("PLN"));

    private Units() {}

    /** Whether the text is the sign or the code of a currency. */
    public static boolean isCurrency(String unit) {
        return CURRENCY_WORDS.contains(unit)
                || (!unit.isEmpty()
                        && unit.length() <= MAX_CURRENCY_LENGTH
                        && Character.getType(unit.charAt(unit.length() - 1)) == Character.CURRENCY_SYMBOL);
    }

    public static boolean areSame(String one, String other) {
        return one.equals(other)
                || CODES_OF_SIGN.getOrDefault(one, Set.of()).contains(other)
                || CODES_OF_SIGN.getOrDefault(other, Set.of()).contains(one);
    }

    /**
     * The power of ten that takes new numbers to the known unit. An empty unit is none. Messages continue a sentence
     * that starts with the column's name.
     *
     * @param refuse is told of units that cannot be converted
     */
    public static int conversion(String known, String found, Consumer<String> warn, Consumer<String> refuse) {
        if (areSame(known, found)) {
            return 0;
        }
        if (isPercentage(known) && isPercentage(found)) {
            return known.equals(PERCENT) ? 2 : -2;
        }
        if (!known.isEmpty() && !found.isEmpty()) {
            refuse.accept("is in " + found + " here, but was in " + known + " before");
        } else if (isPercentage(known)) {
            warn.accept(
                    "has no % sign here, and is read as it is; in the earlier rows 15% was " + fifteenPercent(known));
        } else if (isPercentage(found)) {
            warn.accept("is in % here, with 15% read as " + fifteenPercent(found)
                    + "; the earlier rows had no % sign, so check that they mean the same");
        }
        return 0;
    }

    public static boolean isPercentage(String unit) {
        return unit.equals(PERCENT) || unit.equals(FRACTION);
    }

    private static String fifteenPercent(String unit) {
        return unit.equals(PERCENT) ? "15" : "0.15";
    }
}
