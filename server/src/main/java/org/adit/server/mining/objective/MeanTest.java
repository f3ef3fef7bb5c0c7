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
    static double pValue(Totals inner, Totals outer) {
        double size = (double) inner.count();
        double rest = outer.count() - size;
        if (size < 2 || outer.deviation() == 0) {
            return 1;
        }
        double gap = Math.abs(inner.mean().subtract(outer.mean()).doubleValue()) * outer.count() / rest;
        double variance = outer.deviation() * outer.deviation() * outer.count() / (outer.count() - 1);
        double common = NORMAL.survivalProbability(gap / Math.sqrt(variance * (1 / size + 1 / rest)));
        double squaresIn = inner.deviation() * inner.deviation() * size;
        double squaresOut =
                Math.max(0, variance * (outer.count() - 1) - squaresIn - gap * gap * size * rest / outer.count());
        double errorIn = squaresIn / (size - 1) / size;
        double errorOut = rest < 2 ? variance : squaresOut / (rest - 1) / rest;
        if (errorIn + errorOut == 0) {
            return common;
        }
        double shareIn = errorIn / (errorIn + errorOut);
        double freedom = 1 / (shareIn * shareIn / (size - 1) + (1 - shareIn) * (1 - shareIn) / Math.max(1, rest - 1));
        return Math.max(common, TDistribution.of(freedom).survivalProbability(gap / Math.sqrt(errorIn + errorOut)));
    }
}
