package org.adit.server.mining.compare;

import java.util.ArrayList;
import java.util.List;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;

/** Checks that a change shows in every large part of the rows. That no group passed a test does not say so, as the test may be weak. */
final class Evenness {
    /** A value with this share of the rows is a part. Rarer ones are joined into parts of twice that. */
    private static final double MIN_PART = 0.1;

    /** A part's change may be off by this share of the whole change. */
    private static final double TOLERANCE = 0.5;

    private final ChangeObjective rates;

    Evenness(ChangeObjective rates) {
        this.rates = rates;
    }

    boolean holdsFor(List<Attribute> attributes) {
        Shift whole = levelsOf(rates.total());
        return attributes.stream()
                .allMatch(attribute -> partsBy(attribute).stream().allMatch(part -> isLike(part, whole)));
    }

    private List<Figures> partsBy(Attribute attribute) {
        Histogram histogram =
                Histograms.one(rates.rows().data(), rates.rows().rowsOf(Cover.ALL), attribute.name(), rates.lanes());
        double least = MIN_PART * rates.total().rows();
        Figures none = Figures.zero(histogram.lanes());
        List<Figures> parts = new ArrayList<>();
        Figures joined = none;
        for (int bin = 0; bin < histogram.size(); bin++) {
            Figures value = Figures.ofBin(histogram, bin);
            if (value.rows() >= least) {
                parts.add(value);
            } else {
                joined = joined.plus(value);
            }
            if (joined.rows() >= (bin == histogram.size() - 1 ? least : 2 * least)) {
                parts.add(joined);
                joined = none;
            }
        }
        return parts;
    }

    /** On any of the scales of {@link ChangeObjective}. A part that one side lacks is like nothing. */
    private boolean isLike(Figures part, Shift whole) {
        Shift own = levelsOf(part);
        return isNear(own.change(), whole.change())
                || isNear(own.change() / own.from(), whole.change() / whole.from())
                || (rates.metric.isProportion()
                        && isNear(own.change() / (1 - own.from()), whole.change() / (1 - whole.from())));
    }

    private static boolean isNear(double change, double whole) {
        return Math.abs(change / whole - 1) <= TOLERANCE;
    }

    private Shift levelsOf(Figures rows) {
        return new Shift(levelOf(rows, TwoSides.FIRST), levelOf(rows, TwoSides.SECOND), 0, 0);
    }

    private double levelOf(Figures rows, int side) {
        Figures own = rates.onSide(rows, side);
        return own.rows() == 0 ? Double.NaN : rates.metric.value(own) * (rates.sides.isTotal() ? own.rows() : 1);
    }
}
