package org.adit.server.service.compare;

import java.util.List;
import java.util.OptionalDouble;
import org.adit.protocol.result.Field;
import org.adit.server.present.CellFormatter;
import org.jspecify.annotations.Nullable;

/** Spells a target's values and their differences for sentences. A difference of rates is in points. */
record FigureText(Field.Style style) {
    /** With the digits that tell it from another. */
    String value(double value, double other) {
        return style == Field.Style.PERCENT && value != other && Math.abs(value - other) < 0.001
                ? CellFormatter.one(100 * value, Field.Style.MEAN, List.of(100 * other)) + "%"
                : CellFormatter.one(value, style, List.of(other));
    }

    String fromTo(double from, double to) {
        return "from " + value(from, to) + " to " + value(to, from);
    }

    String size(double difference) {
        boolean isWhole = style != Field.Style.PERCENT
                && Math.abs(difference) >= 1
                && Math.abs(difference - Math.rint(difference)) < 1e-9;
        String digits = CellFormatter.one(Math.abs(difference), isWhole ? Field.Style.ROUNDED : style, List.of());
        return style == Field.Style.PERCENT ? digits.replace("%", " points") : digits;
    }

    String signed(double difference) {
        return (difference < 0 ? "-" : difference > 0 ? "+" : "") + size(difference);
    }

    static @Nullable Double cell(OptionalDouble value) {
        return value.isPresent() ? value.getAsDouble() : null;
    }
}
