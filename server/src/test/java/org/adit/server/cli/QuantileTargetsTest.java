package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Medians and percentiles as targets. */
class QuantileTargetsTest extends FolderCommands {
    @Test
    void aPercentileMayHaveDecimals() {
        Path file = write(
                "t.csv",
                IntStream.rangeClosed(1, 2000)
                        .mapToObj(at -> at % 2 + "," + at + "\n")
                        .collect(Collectors.joining("", "g,x\n", "")));

        assertThat(json("rules", file, "--target", "p99.9(x)")
                        .at("/summary/overall")
                        .asDouble())
                .isEqualTo(1998);
    }

    @Test
    void theIntervalOfAHighQuantileHoldsInSmallGroups() {
        Random random = new Random(10);
        Path file = write(
                "t.csv",
                IntStream.range(0, 1200)
                        .mapToObj(at -> at / 30 + "," + random.nextDouble() + "\n")
                        .collect(Collectors.joining("", "g,x\n", "")));

        assertThat(IntStream.range(0, 40)
                        .mapToObj(group -> json("explain", file, "--rule", "g = " + group, "--target", "p99(x)")
                                .at("/rows/0"))
                        .filter(row -> row.get("ci_low").asDouble() > 0.99
                                || row.get("ci_high").asDouble() < 0.99))
                .hasSizeLessThan(5);
    }

    @Test
    void equalQuantilesAreNoDifference() {
        Path file = write("t.csv", "g,x\n" + "a,1\na,4\na,4\na,4\nb,4\nb,4\nb,4\nb,4\n".repeat(200));
        json(
                "rules",
                write("old.csv", "g,x\n" + "a,1\nb,4\nb,4\n".repeat(100)),
                "--target",
                "median(x)",
                "--direction",
                "low",
                "--as",
                "r");

        for (JsonNode answer :
                List.of(json("explain", file, "--rule", "g = a", "--target", "median(x)"), json("apply", "r", file))) {
            assertThat(answer.at("/rows/0/value").asDouble()).isEqualTo(4);
            assertThat(answer.at("/rows/0/p_value").asDouble()).isEqualTo(1);
        }
    }
}
