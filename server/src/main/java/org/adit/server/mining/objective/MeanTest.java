package org.adit.server.mining.objective;

import org.adit.protocol.primitives.Totals;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** Tests whether the mean of some rows differs from that of the rows around them. */
final class MeanTest {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private MeanTest() {}

    /**
     * On a skewed target, a test with the common variance is fooled by a few extreme rows, and Welch's by their absence.
     * So both must agree.
     */
    static double pValue(Totals inner, Totals outer, Sides sides) {
        double size = sides.inside();
        double rest = sides.outside();
        if (size < 2 || outer.deviation() == 0) {
            return 1;
        }
        double share = (double) inner.count() / outer.count();
        double restShare = (double) (outer.count() - inner.count()) / outer.count();
        double gap = Math.abs(inner.mean().subtract(outer.mean()).doubleValue()) / restShare;
        double overall = outer.deviation() * outer.deviation();
        double variance = overall * (size + rest) / (size + rest - 1);
        double common = NORMAL.survivalProbability(gap / Math.sqrt(variance * (1 / size + 1 / rest)));
        double inside = inner.deviation() * inner.deviation();
        double outside = Math.max(0, (overall - inside * share) / restShare - gap * gap * share);
        double errorIn = inside / (size - 1);
        double errorOut = rest < 2 ? variance : outside / (rest - 1);
        return Math.max(common, welch(gap, errorIn, size - 1, errorOut, rest - 1));
    }

    /** From the variance of each side's figure, and its degrees of freedom. It is 0 where neither side varies. */
    static double welch(double gap, double inside, double freedomInside, double outside, double freedomOutside) {
        if (inside + outside == 0) {
            return 0;
        }
        double share = inside / (inside + outside);
        double freedom = 1 / (share * share / freedomInside + (1 - share) * (1 - share) / Math.max(1, freedomOutside));
        return TDistribution.of(freedom).survivalProbability(gap / Math.sqrt(inside + outside));
    }
}
