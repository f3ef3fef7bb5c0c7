package org.adit.server.service.compare;

import java.util.List;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.Figures;
import org.adit.server.mining.compare.TwoSides;
import org.adit.server.mining.objective.Objective;

/** Tells when one row, such as a mistyped amount, makes up most of the difference in a mean or a total. */
final class ExtremeRow {
    /** In fewer rows, each is expected to matter. */
    private static final int MIN_ROWS = 30;

    /** It must lie this many times as far from its side's mean as any row of the other side does. */
    private static final double FARTHER = 3;

    private static final double MOST = 0.5;

    private ExtremeRow() {}

    /** A sentence with a space before it, or nothing. */
    static String sentence(ComparedRows rows, double difference) {
        TwoSides sides = rows.sides();
        Objective metric = sides.objective();
        if (!metric.valueName().equals("mean") || rows.observations().isWeighted() || difference == 0) {
            return "";
        }
        String column = metric.columns().iterator().next();
        double[] lows = new double[2];
        double[] highs = new double[2];
        for (int side = 0; side < lows.length; side++) {
            Figures figures = sides.figures(Cover.ALL, side);
            ColumnProfile profile = ColumnProfile.of(
                            sides.metric().data(), sides.metric().rowsOf(sides.side(side)), List.of(column))
                    .getFirst();
            if (figures.rows() < MIN_ROWS
                    || !(profile.min() instanceof Value.Numeric low && profile.max() instanceof Value.Numeric high)) {
                return "";
            }
            lows[side] = Amounts.of(low).doubleValue() - metric.value(figures);
            highs[side] = Amounts.of(high).doubleValue() - metric.value(figures);
        }
        for (int side = 0; side < lows.length; side++) {
            Figures figures = sides.figures(Cover.ALL, side);
            double gap = (difference > 0) == (side == TwoSides.SECOND) ? highs[side] : lows[side];
            double part = Math.abs(gap) / (sides.isTotal() ? 1 : figures.rows());
            if (part >= MOST * Math.abs(difference)
                    && Math.abs(gap) >= FARTHER * Math.max(highs[1 - side], -lows[1 - side])) {
                FigureText text = new FigureText(rows.style());
                return " A single "
                        + (rows.options().areArms() ? List.of("control", "treated") : List.of("earlier", "later"))
                                .get(side)
                        + " row, where " + metric.label() + " is " + text.value(gap + metric.value(figures), 0)
                        + ", accounts for " + (part >= 0.9 * Math.abs(difference) ? "all" : "most") + " of that.";
            }
        }
        return "";
    }
}
