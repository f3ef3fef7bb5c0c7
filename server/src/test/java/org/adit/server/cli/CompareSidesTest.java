package org.adit.server.cli;

import static java.util.function.Predicate.not;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The ways to name the two sides, and what is said where they make no fair comparison. */
class CompareSidesTest extends VisitCommands {
    @Test
    void twoSourcesShowAGroupThatIsGone() {
        List<Visit> visits = visits(6, 20_000, 0.1, visit -> 1);
        Path earlier =
                write("earlier.csv", visits.stream().filter(not(Visit::isLater)).toList());
        Path later = write(
                "later.csv",
                visits.stream()
                        .filter(visit -> visit.isLater() && !visit.country().equals("c3"))
                        .toList());
        JsonNode answer = json(
                "compare", later, "--baseline", earlier, "--target", "sum(spent)", "--columns", "country,app,channel");

        assertThat(findings(answer)).containsExactly("volume country = 'c3'");
        assertThat(answer.at("/rows/0/contribution").asDouble())
                .isCloseTo(
                        -figure(
                                "sum(spent)",
                                visits,
                                visit -> !visit.isLater() && visit.country().equals("c3")),
                        within(1e-6));
    }

    @Test
    void aTreatmentHasItsEffectsWithTheirArms() {
        List<Visit> visits = visits(9, 40_000, 0.1, visit -> BROKEN.test(visit) ? 2.5 : 1);
        Path file = write("t.csv", visits);
        JsonNode answer = json(
                "compare",
                file,
                "--target",
                "bought=1",
                "--treatment",
                "serial >= 20000",
                "--columns",
                "country,app",
                "--holdout",
                "--as",
                "e");
        JsonNode row = answer.at("/rows/0");
        double effect = figure("bought=1", visits, BROKEN.and(Visit::isLater))
                - figure("bought=1", visits, BROKEN.and(not(Visit::isLater)));

        assertThat(row.get("rule").asString()).isEqualTo("country = 'c1' and app = 'a2'");
        assertThat(row.get("effect").asDouble())
                .isCloseTo(effect, within(1e-12))
                .isStrictlyBetween(
                        row.get("ci_low").asDouble(), row.get("ci_high").asDouble());
        assertThat(row.get("holdout_effect").asDouble())
                .isCloseTo(effect, within(0.08))
                .isNotEqualTo(effect);
        assertThat(row.get("treatment_rows").asLong())
                .isEqualTo(visits.stream().filter(BROKEN.and(Visit::isLater)).count());
        assertThat(json("apply", "e", file).at("/rows/0/effect")).isEqualTo(row.get("effect"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            compare --target bought=1 --before serial<3000 --after serial>2000 | 0 | share 999 rows
            compare --target sum(spent) --after day>=2025-03-15                | 0 | 14 and 6 days
            compare --target bought=1 --treatment serial>=3000                 | 0 | more than random assignment explains
            compare --target bought=1 --after serial<0                         | 1 | has no rows
            compare --target bought=1                                          | 2 | needs two sides
            compare --target bought=1 --before serial<9 --control serial>9     | 2 | either periods
            rules --target spent --require bought                              | 0 | compare
            """)
    void saysWhatIsUnfair(String command, int status, String message) {
        Path file = write("t.csv", visits(11, 6_000, 0.3, visit -> 1));
        Run run = Run.of(
                home,
                Stream.concat(Stream.of((Object[]) command.split(" ")), Stream.of(file))
                        .toArray());

        assertThat(run.errors()).contains(message);
        assertThat(run.status()).isEqualTo(status);
    }
}
