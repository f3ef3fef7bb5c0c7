package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;

/** Rows of visits and orders, whose sizes differ as widely as those of real campaigns. */
class CountedRowsTest extends FolderCommands {
    private static final String RATE = "sum(orders)/sum(visits)";

    /** Each row's own rate lies around 10% by {@code wander}, and that of the country c1 is higher by {@code effect}. */
    private Path campaigns(int seed, int countries, int copies, double wander, double effect) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder("country,channel,device,bid,visits,orders\n");
        for (int row = 0; row < countries * 20 * copies; row++) {
            int country = row / 20 % countries;
            int visits = 1 + (int) (100 * Math.exp(1.5 * random.nextGaussian()));
            double rate = 0.1 + wander * random.nextGaussian() + (country == 1 ? effect : 0);
            long orders = random.doubles(visits).filter(draw -> draw < rate).count();
            text.append("c%d,h%d,d%d,%d,%d,%d\n"
                    .formatted(country, row % 5, row / 5 % 4, random.nextInt(1000), visits, orders));
        }
        return write("t.csv", text.toString());
    }

    @Test
    void rowsThatDifferWithinTheirCellAreTheObservations() {
        assertThat(IntStream.range(0, 30)
                        .mapToObj(seed -> Run.of(
                                        home, "rules", campaigns(seed, 1, 30, 0.013, 0), "--target", RATE, "--depth", 1)
                                .output()))
                .noneMatch(answer -> answer.contains("so many independent trials"));
    }

    @Test
    void aRateOfEachRowsOwnIsNoFinding() {
        assertThat(IntStream.range(0, 20)
                        .mapToObj(seed -> json(
                                "rules",
                                campaigns(seed, 12, 1, 0.013, 0),
                                "--target",
                                RATE,
                                "--direction",
                                "both",
                                "--depth",
                                2))
                        .filter(answer -> !answer.get("rows").isEmpty()))
                .hasSizeLessThan(3);
    }

    @Test
    void anEffectIsFoundWhateverTheTestsTakeAsAnObservation() {
        assertThat(IntStream.range(0, 10)
                        .mapToObj(seed -> Run.of(home, "rules", campaigns(seed, 12, 1, 0, 0.15), "--target", RATE)
                                .output()))
                .allMatch(answer -> answer.contains("country = 'c1'"))
                .anyMatch(answer -> answer.contains("so many independent trials"));
    }

    @Test
    void aMeanOfRatesNamesTheOverallRate() {
        Path file = campaigns(1, 3, 1, 0, 0);

        assertThat(Run.of(home, "rules", file, "--target", "orders / visits").errors())
                .contains("--target '" + RATE + "'");
        assertThat(Run.of(home, "rules", file, "--target", "visits / bid").errors())
                .doesNotContain("overall rate");
    }

    @Test
    void aRateThatIsWeightedByItsTrialsGetsAdviceThatHolds() {
        Path file = campaigns(2, 3, 1, 0, 0);
        for (String verb : new String[] {"rules", "tree"}) {
            assertThat(Run.of(home, verb, file, "--target", "orders / visits", "--weight", "visits")
                            .errors())
                    .contains("--weight 'visits + 0.001'");
            assertThat(json(verb, file, "--target", "orders / visits", "--weight", "visits + 0.001")
                            .get("rows"))
                    .hasSize(verb.equals("tree") ? 1 : 0);
        }
        assertThat(Run.of(home, "rules", file, "--target", "bid", "--weight", "visits")
                        .errors())
                .doesNotContain("the very same");
    }
}
