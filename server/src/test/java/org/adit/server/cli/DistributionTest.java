package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class DistributionTest {
    @TempDir
    Path home;

    @ParameterizedTest
    @ValueSource(strings = {"--bins 7", "--bins 7 --target y=1", "--bins 1", "--bins 40 --target y --where 'n > 10'"})
    void groupsPartTheRowsAsTheirConditionsSay(String options) throws IOException {
        Random random = new Random(1);
        Path file = Files.write(
                home.resolve("t.csv"),
                Stream.concat(
                                Stream.of("n,x,day,word,y"),
                                IntStream.range(0, 2000)
                                        .mapToObj(row -> String.join(
                                                ",",
                                                row % 9 == 0 ? "" : Integer.toString(random.nextInt(30)),
                                                Double.toString(random.nextGaussian()),
                                                LocalDate.ofEpochDay(random.nextInt(900))
                                                        .toString(),
                                                "w" + random.nextInt(1 + random.nextInt(600)),
                                                Integer.toString(random.nextInt(2)))))
                        .toList());
        Run.of(home, "load", file, "--format", "json").json();
        JsonNode answer = Run.of(
                        home,
                        Run.wordsOf("distribution t --columns n,x,day,word --format json " + options)
                                .toArray())
                .json();
        Map<String, Long> totals = new HashMap<>();
        for (JsonNode group : answer.get("rows")) {
            totals.merge(group.get("column").asString(), group.get("count").asLong(), Long::sum);
            List<String> classes = Run.of(
                            home,
                            "export",
                            "t",
                            "--columns",
                            "y",
                            "--where",
                            group.get("condition").asString() + (options.contains("--where") ? " and n > 10" : ""))
                    .output()
                    .lines()
                    .skip(1)
                    .toList();
            assertThat(classes).as(group.toString()).hasSize(group.get("count").asInt());
            if (options.contains("--target")) {
                assertThat(group.get(group.has("rate") ? "rate" : "mean").asDouble())
                        .isCloseTo((double) Collections.frequency(classes, "1") / classes.size(), within(1e-9));
            }
        }
        assertThat(totals.values())
                .hasSize(4)
                .containsOnly(answer.at("/summary/rows").asLong());
    }

    @Test
    void aColumnThatIsNearlyAlwaysZeroStillGoesWithOthers() throws IOException {
        Path file = Files.write(
                home.resolve("t.csv"),
                Stream.concat(
                                Stream.of("gain,rich"),
                                IntStream.range(0, 1000).mapToObj(row -> row < 50 ? (row + 1) + ",yes" : "0,no"))
                        .toList());
        assertThat(Run.of(home, "dependencies", file, "--format", "json")
                        .json()
                        .at("/rows/0/cramers_v")
                        .asDouble())
                .isGreaterThan(0.99);
    }

    @Test
    void exportStopsAtTheTop() {
        assertThat(Run.of(home, "export", Project.EXAMPLE, "--top", 3).output().lines())
                .containsExactlyElementsOf(Run.of(home, "export", Project.EXAMPLE)
                        .output()
                        .lines()
                        .limit(4)
                        .toList());
    }
}
