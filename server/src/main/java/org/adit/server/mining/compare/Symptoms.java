package org.adit.server.mining.compare;

import java.util.List;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Objective;

/** Recognises a share that moved because the figure did, or along with it. Taken for a shift of mix, it would hide the real cause. */
final class Symptoms {
    /** A share follows the outcome if less than this part of its squared score is left among successes and among failures. */
    private static final double LEFT_OF_MOVE = 0.25;

    private final TwoSides periods;
    private final Objective metric;
    private final ShareObjective shares;
    private final Dispersion dispersion;

    Symptoms(ShareObjective shares, Dispersion ofValues) {
        this.periods = shares.sides;
        this.metric = periods.objective();
        this.shares = shares;
        this.dispersion = ofValues;
    }

    /**
     * Whether a group is a broken one seen through a measurement. Where a page broke, visits also got shorter, and short visits seldom
     * buy. But a real shift of mix leaves the figure as it was on both sides of the cut, and here it changed.
     */
    boolean measuresABreak(Cover rule) {
        return rule.parts().size() > 1
                && rule.parts().stream().filter(Symptoms::cutsNumbers).anyMatch(part -> {
                    Cover wider = rule.without(part);
                    Cover outside = shares.without(Cover.ALL, wider);
                    if (hasKeptItsShare(wider, rule, outside)) {
                        ChangeObjective rates = new ChangeObjective(periods, List.of(Cover.ALL), dispersion);
                        return Stream.of(rule, wider.difference(part))
                                .anyMatch(rows ->
                                        Math.abs(rates.testedScore(rows, outside)) >= MixSearch.DIFFERENT_LEVEL);
                    }
                    return false;
                });
    }

    /**
     * Whether a group only moved because a rate did. Buyers see more pages, so fewer sales mean fewer long visits. The group's share of the
     * successes and its share of the failures then stay as they were, which a real shift of mix would change.
     */
    boolean followsOutcome(CauseSearch.Cause cause) {
        if (!metric.isProportion()
                || !metric.averagesOverParts()
                || metric.dispersionOfTrials().isPresent()) {
            return false;
        }
        double[] hits = new double[2];
        double[] misses = new double[2];
        double[] otherHits = new double[2];
        double[] otherMisses = new double[2];
        for (int side = 0; side < hits.length; side++) {
            Figures own = periods.figures(cause.own(), side);
            Figures others = periods.figures(cause.others(), side);
            hits[side] = metric.value(own) * own.rows();
            misses[side] = own.rows() - hits[side];
            otherHits[side] = metric.value(others) * others.rows();
            otherMisses[side] = others.rows() - otherHits[side];
        }
        double moved = chiSquare(sum(hits, misses), sum(otherHits, otherMisses));
        return chiSquare(hits, otherHits) + chiSquare(misses, otherMisses) < LEFT_OF_MOVE * moved
                && chiSquare(sum(hits, otherHits), sum(misses, otherMisses)) > moved;
    }

    private static double[] sum(double[] one, double[] other) {
        return new double[] {one[0] + other[0], one[1] + other[1]};
    }

    /** Of two kinds of rows, each counted on both sides. */
    private static double chiSquare(double[] one, double[] other) {
        double[] sides = sum(one, other);
        double margins = sides[0] * sides[1] * (one[0] + one[1]) * (other[0] + other[1]);
        return margins == 0 ? 0 : (sides[0] + sides[1]) * Math.pow(one[0] * other[1] - one[1] * other[0], 2) / margins;
    }

    static boolean cutsNumbers(Cover rule) {
        return rule.allConditions()
                .anyMatch(cut -> (cut.operator() == Operator.AT_MOST || cut.operator() == Operator.AT_LEAST)
                        && cut.value() instanceof Value.Numeric);
    }

    /** Whether a wider group's share stayed while that of its part moved. */
    boolean hasKeptItsShare(Cover wider, Cover moved, Cover outside) {
        return Math.abs(shares.testedScore(wider, outside))
                < Math.min(MixSearch.DIFFERENT_LEVEL, Math.abs(shares.testedScore(moved, outside)) / 3);
    }
}
