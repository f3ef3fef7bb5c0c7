package org.adit.server.mining;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FisherTest {
    @Property(seed = "1", tries = 200)
    void isTheTailOfTheHypergeometricDistribution(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int rows = random.nextInt(2, 3000);
        int members = random.nextInt(1, rows);
        int drawn = random.nextInt(1, rows);
        int hits = random.nextInt(Math.max(0, members + drawn - rows), Math.min(members, drawn) + 1);
        double expected = HypergeometricDistribution.of(rows, members, drawn).survivalProbability(hits - 1);

        assertThat(Fisher.p(hits, drawn, members, rows)).isCloseTo(expected, within(expected * 1e-9 + 1e-300));
    }

    @ParameterizedTest
    @CsvSource({"2900", "3000", "3100", "3400"})
    void aFewDrawsFromTenBillionRowsAreBinomial(int hits) {
        double expected = BinomialDistribution.of(10_000, 0.3).survivalProbability(hits - 1);

        assertThat(Fisher.p(hits, 10_000, 3_000_000_000L, 10_000_000_000L))
                .isCloseTo(expected, within(expected * 1e-3));
    }
}
