package org.adit.server.mining.compare;

import java.util.List;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Population;

/** Groups whose share of the rows, or of a ratio's denominator, is not the same on both sides. */
final class ShareObjective extends SideObjective {
    ShareObjective(TwoSides sides, Dispersion dispersion) {
        super(sides, List.of(Cover.ALL), dispersion);
    }

    private Shift shareOf(Figures group, Figures others) {
        double[] shares = new double[2];
        double[] observations = new double[2];
        for (int side = 0; side < shares.length; side++) {
            Figures own = onSide(group, side);
            Figures rest = onSide(others, side);
            shares[side] = metric.denominator(own) / (metric.denominator(own) + metric.denominator(rest));
            observations[side] = (own.rows() + rest.rows()) / sides.metric().countsPerRow() / metric.unevenness();
        }
        // The variance at the middle guards a share near 0 or 1 on the larger side, and the pooled one that on the
        // smaller.
        double pooled =
                (shares[0] * observations[0] + shares[1] * observations[1]) / (observations[0] + observations[1]);
        double middle = (shares[0] + shares[1]) / 2;
        double spread = Math.max(pooled * (1 - pooled), middle * (1 - middle));
        return new Shift(shares[0], shares[1], spread / observations[0], spread / observations[1]);
    }

    private double growthOf(Figures rows) {
        return Math.abs(Math.log((onSide(rows, TwoSides.SECOND).rows() + 0.5)
                / (onSide(rows, TwoSides.FIRST).rows() + 0.5)));
    }

    @Override
    double score(Figures group, Figures others) {
        boolean wins = sides.isTotal() ? growthOf(group) > growthOf(others) : group.rows() < others.rows();
        return preferred(shareOf(group, others).score(), wins);
    }

    @Override
    double testedScore(Cover group, Cover others) {
        Population all = sides.metric();
        Shift share = shareOf(figuresOf(group), figuresOf(others));
        Cover smaller = share.from() + share.to() < 1 ? group : others;
        double inflation = all.figures(smaller).rows()
                / all.observationsIn(smaller)
                / all.countsPerRow()
                * dispersion.of(smaller, smaller);
        return share.inflated(inflation, inflation).score();
    }

    @Override
    double freedomOf(Cover group) {
        return sides.metric().observations().units().isEmpty()
                ? Dispersion.KNOWN
                : sides.metric().observationsIn(group);
    }
}
