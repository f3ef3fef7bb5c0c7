package org.adit.server.present;

import java.util.List;
import java.util.Locale;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Rows;
import org.jspecify.annotations.Nullable;

/** Rounds and spells cells for people. Nothing depends on the machine's locale. */
public final class CellFormatter {
    private static final List<String> BYTE_UNITS = List.of("kB", "MB", "GB", "TB");
    private static final int MAX_DECIMALS = 12;

    private CellFormatter() {}

    /** Formats a whole column, so that all its numbers have the same decimals. */
    static List<String> format(
            List<@Nullable Object> column, Field.Style style, List<@Nullable Object> gapsBetweenMeans) {
        return format(column, style, decimals(column, style, gapsBetweenMeans));
    }

    static List<String> format(List<@Nullable Object> column, Field.Style style, int decimals) {
        return column.stream()
                .map(cell -> cell == null ? "" : formatCell(cell, style, decimals))
                .toList();
    }

    static int decimals(List<@Nullable Object> column, Field.Style style, List<@Nullable Object> gapsBetweenMeans) {
        return switch (style) {
            case PERCENT -> Math.max(1, decimalsFor(column, 100, 2));
            case MEASURE -> decimalsFor(column, 1, 3);
            case MEAN -> Math.max(decimalsFor(column, 1, 3), decimalsFor(gapsBetweenMeans, 1, 2));
            default -> 0;
        };
    }

    /** One figure for a sentence, with the digits that tell it from these others. */
    public static String one(double value, Field.Style style, List<Double> others) {
        return format(
                        Rows.of(value),
                        style,
                        others.stream()
                                .<@Nullable Object>map(other -> other - value)
                                .toList())
                .getFirst();
    }

    public static String percent(double share) {
        return one(share, Field.Style.PERCENT, List.of());
    }

    /** A count, or a sum of weights or amounts. */
    public static String amount(Number amount) {
        return format(Rows.of(amount), amount instanceof Long ? Field.Style.COUNT : Field.Style.MEASURE, List.of())
                .getFirst();
    }

    /** Enough decimals to give the smallest number its significant digits. */
    private static int decimalsFor(List<@Nullable Object> column, double factor, int digits) {
        int decimals = 0;
        for (Object cell : column) {
            if (cell instanceof Number number && number.doubleValue() != 0 && Double.isFinite(number.doubleValue())) {
                int magnitude = (int) Math.floor(Math.log10(Math.abs(number.doubleValue() * factor)));
                decimals = Math.max(decimals, digits - 1 - magnitude);
            }
        }
        return decimals;
    }

    private static String formatCell(Object cell, Field.Style style, int decimals) {
        if (!(cell instanceof Number number) || style == Field.Style.VALUE) {
            return Quoting.escapeControls(
                    style == Field.Style.VALUE ? Wording.shorten(cell.toString()) : cell.toString());
        }
        double value = number.doubleValue();
        return switch (style) {
            case COUNT -> String.format(Locale.ROOT, "%,d", number.longValue());
            case ROUNDED -> String.format(Locale.ROOT, "%,d", Math.round(value));
            case PERCENT -> fixed(100 * value, decimals) + "%";
            case FRACTION -> fixed(value, 4);
            case RATIO -> fixed(value, 2) + "x";
            case P_VALUE -> value < 0.0001 ? "<0.0001" : fixed(value, value < 0.01 ? 4 : value < 0.1 ? 3 : 2);
            case BYTES -> bytes(number.longValue());
            default -> fixed(value, decimals);
        };
    }

    private static String fixed(double value, int decimals) {
        boolean scientific = decimals > MAX_DECIMALS || Math.abs(value) >= 1e19;
        return String.format(Locale.ROOT, scientific ? "%.3e" : "%,." + decimals + "f", value);
    }

    public static String bytes(long bytes) {
        double amount = bytes / 1000.0;
        int unit = 0;
        for (; amount >= 1000 && unit + 1 < BYTE_UNITS.size(); unit++) {
            amount /= 1000;
        }
        return fixed(amount, 1) + " " + BYTE_UNITS.get(unit);
    }
}
