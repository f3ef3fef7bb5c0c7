package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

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

    @Test
    void countedRowsAreSuccessesAndTrials() {
        Path file = write(
                "t.csv",
                "country,channel,visits,orders\nDE,mail,100,30\nDE,web,9000,180\nFR,mail,120,33\nFR,web,8000,170\n");
        JsonNode found = json("rules", file, "--target", "sum(orders)/sum(visits)", "--min-cover", 200);

        assertThat(found.at("/summary/overall").asDouble()).isEqualTo(413.0 / 17_220);
        assertThat(found.at("/rows/0").toString())
                .contains("channel = 'mail'", "\"cover\":2,", "\"numerator\":63,", "\"denominator\":220,");
        assertThat(json("rules", file, "--target", "sum(orders)/sum(visits)", "--min-cover", 221, "--depth", 1)
                        .get("rows"))
                .isEmpty();
    }

    /** A row for each day, country and channel, in which one cell or none has another rate. */
    private Path counted(long seed, int days, double wandering, double brokenRate) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder("day,country,channel,visits,orders\n");
        for (int cell = 0; cell < days * 24; cell++) {
            double rate = (cell % 24 == 5 ? brokenRate : 0.05) * Math.exp(wandering * random.nextGaussian());
            text.append("d%d,c%d,h%d,5000,%d%n"
                    .formatted(
                            cell / 24,
                            cell / 4 % 6,
                            cell % 4,
                            random.doubles(5000).filter(draw -> draw < rate).count()));
        }
        return write("counted.csv", text.toString());
    }

    @Test
    void countedRowsWithRatesOfTheirOwnAreNoFindings() {
        assertThat(IntStream.range(0, 20)
                        .filter(seed -> !json(
                                        "rules",
                                        counted(seed, 1 + seed % 4, 0.3, 0.05),
                                        "--target",
                                        "sum(orders)/sum(visits)")
                                .get("rows")
                                .isEmpty()))
                .hasSizeLessThan(3);
    }

    @Test
    void oneCellAmongEvenOnesIsAFinding() {
        assertThat(json("rules", counted(1, 1, 0, 0.15), "--target", "sum(orders)/sum(visits)")
                        .at("/rows/0/rule")
                        .asString())
                .isEqualTo("country = 'c1' and channel = 'h1'");
    }

    @Test
    void wholeAmountsInASmallTableAreTestedByTheirRows() {
        List<Run> runs = IntStream.range(0, 10)
                .mapToObj(seed -> {
                    Random random = new Random(seed);
                    StringBuilder text = new StringBuilder("store,region,area,revenue,cost\n");
                    for (int store = 0; store < 50; store++) {
                        int revenue = random.nextInt(200_000, 900_000);
                        text.append("s%d,r%d,%d,%d,%d\n"
                                .formatted(store, random.nextInt(4), random.nextInt(200, 2000), revenue, (int)
                                        (revenue * random.nextDouble(0.6, 0.9))));
                    }
                    return Run.of(home, "rules", write("t.csv", text.toString()), "--target", "sum(cost)/sum(revenue)");
                })
                .toList();

        assertThat(runs).allMatch(run -> run.output().contains("each row as one observation"));
        assertThat(runs)
                .filteredOn(run -> !run.output().contains("Found no group"))
                .hasSizeLessThan(2);
    }

    @Test
    void aListOfNamesIsTestedByItsTrialsAndSaysSo() {
        Path file = write(
                "t.csv",
                IntStream.range(0, 30)
                        .mapToObj(at -> "c%d,5000,%d\n".formatted(at, at == 7 ? 900 : 250 + at))
                        .collect(Collectors.joining("", "country,visits,orders\n", "")));

        assertThat(Run.of(home, "rules", file, "--target", "sum(orders)/sum(visits)", "--columns", "country")
                        .output())
                .contains("country = 'c7'", "the total visits as so many independent trials");
    }
}
