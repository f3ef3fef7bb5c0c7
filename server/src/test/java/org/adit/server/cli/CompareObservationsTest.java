package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Comparisons in which a row is not one observation: weights, units and counted rows. */
class CompareObservationsTest extends VisitCommands {
    @Test
    void wholeWeightsAreRepeatedRows() {
        List<Visit> visits = visits(7, 12_000, 0.1, visit -> BROKEN.test(visit) ? 0.2 : 1);
        JsonNode repeated = compare(
                visits.stream()
                        .flatMap(visit -> Collections.nCopies(visit.age() < 40 ? 2 : 1, visit).stream())
                        .toList(),
                "bought=1",
                "--columns",
                "country,app",
                "--top",
                1);

        assertThat(compare(visits, "bought=1", "--columns", "country,app", "--top", 1, "--weight", "if(age < 40, 2, 1)")
                        .get("rows"))
                .isNotEmpty()
                .isEqualTo(repeated.get("rows"));
    }

    @Test
    void copiesOfARowAreOneUnit() {
        List<Visit> copies = visits(8, 2_000, 0.1, visit -> 1).stream()
                .flatMap(visit -> Collections.nCopies(10, visit).stream())
                .toList();

        assertThat(findings(compare(copies, "bought=1"))).isNotEmpty();
        assertThat(findings(compare(copies, "bought=1", "--unit", "serial"))).isEmpty();
    }

    /** A row for each country, app and channel in each of five minutes. Each row's rate wanders. */
    private JsonNode compareCounted(long seed, double brokenFactor) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder("minute,country,app,channel,calls,failures\n");
        for (int row = 0; row < 5 * 60; row++) {
            // One corner of the broken country is twice as bad as the rest.
            double broken =
                    row >= 4 * 60 && row / 12 % 5 == 1 && brokenFactor > 1 ? brokenFactor * (row % 4 == 0 ? 2 : 1) : 1;
            double rate = 0.02 * Math.exp(0.15 * random.nextGaussian()) * broken;
            text.append("%d,c%d,a%d,h%d,4000,%d%n"
                    .formatted(
                            row / 60,
                            row / 12 % 5,
                            row / 4 % 3,
                            row % 4,
                            random.doubles(4000).filter(draw -> draw < rate).count()));
        }
        return json(
                "compare",
                write("counted.csv", text.toString()),
                "--target",
                "sum(failures)/sum(calls)",
                "--after",
                "minute = 4");
    }

    @Test
    void anIncidentIsNamedWholeAndWanderingCountsAreNone() {
        assertThat(findings(compareCounted(0, 5))).containsExactly("rate country = 'c1'");
        assertThat(IntStream.range(0, 15)
                        .filter(seed -> !findings(compareCounted(seed, 1)).isEmpty()))
                .hasSizeLessThan(2);
    }
}
