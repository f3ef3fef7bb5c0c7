package org.adit.server.mining.rules.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.Value;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvidenceTest {
    @Property(seed = "1", tries = 200)
    void fishersTestIsTheTailOfTheHypergeometricDistribution(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int rows = random.nextInt(2, 3000);
        int members = random.nextInt(1, rows);
        int drawn = random.nextInt(1, rows);
        int hits = random.nextInt(members * drawn / rows + 1, Math.min(members, drawn) + 1);
        double expected = HypergeometricDistribution.of(rows, members, drawn).survivalProbability(hits - 1);

        assertThat(Evidence.fisher(drawn, hits, rows, members)).isCloseTo(expected, within(expected * 1e-9 + 1e-300));
    }

    @ParameterizedTest
    @CsvSource({
        "21, 22, 21",
        "59999, 49995, 50000",
        "960.0123, 959.98, 960",
        "0.1234, 0.2, 0.13",
        "9, 15, 9",
        "-1.1, -0.1, -1",
        "-0.04, 0.3, 0",
        "5076.2, 5099.1, 5080",
        "9007199254740993, 9007199254740994, 9007199254740993",
        "1e-7, 2e-7, 1e-7"
    })
    void aCutMovesToTheRoundestNumberShortOfTheNextValue(String inside, String outside, String expected) {
        Value from = Value.parseNumber(inside).orElseThrow();
        Value to = Value.parseNumber(outside).orElseThrow();

        assertThat(ShortCuts.shortest(from, to, from.compareTo(to) < 0))
                .isEqualTo(Value.parseNumber(expected).orElseThrow());
    }
}
