package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Every kind of target, against plain loops over the rows. */
class MetricsTest extends SaleCommands {
    private static double figure(String target, List<Sale> rows) {
        double meanA = sum(rows, Sale::a) / rows.size();
        double meanC = sum(rows, Sale::c) / rows.size();
        double[] sorted = rows.stream().mapToDouble(Sale::a).sorted().toArray();
        return switch (target) {
            case "y=1" -> sum(rows, Sale::y) / rows.size();
            case "a" -> meanA;
            case "sum(a)/sum(b)" -> sum(rows, Sale::a) / sum(rows, Sale::b);
            case "sum(y)/sum(b)" -> sum(rows, Sale::y) / sum(rows, Sale::b);
            case "median(a)" -> sorted[Math.ceilDiv(rows.size(), 2) - 1];
            case "quantile(a, 0.9)" -> sorted[Math.ceilDiv(9 * rows.size(), 10) - 1];
            default ->
                sum(rows, s -> (s.a() - meanA) * (s.c() - meanC))
                        / Math.sqrt(sum(rows, s -> Math.pow(s.a() - meanA, 2))
                                * sum(rows, s -> Math.pow(s.c() - meanC, 2)));
        };
    }

    private List<Sale> meeting(Path file, List<Sale> sales, JsonNode rule) {
        return json("export", file, "--where", rule.get("rule").asString(), "--columns", "id")
                .get("rows")
                .valueStream()
                .map(row -> sales.get(row.get("id").asInt()))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("targets")
    void findsThePlantedGroupWithExactFigures(String target) {
        List<Sale> sales = sales(1, 6000, true);
        Path file = write("t.csv", sales);
        JsonNode rule = json("rules", file, "--target", target, "--columns", "g,x", "--as", "r")
                .at("/rows/0");
        List<Sale> inside = meeting(file, sales, rule);

        assertThat(rule.get("rule").asString()).startsWith("g = 'g1'");
        assertThat(rule.get("cover").asInt()).isEqualTo(inside.size());
        assertThat(valueOf(rule))
                .isCloseTo(figure(target, inside), within(1e-10))
                .isBetween(rule.get("ci_low").asDouble(), rule.get("ci_high").asDouble());
        assertThat(rule.get("overall").asDouble()).isCloseTo(figure(target, sales), within(1e-10));
        assertThat(valueOf(json("apply", "r", file).at("/rows/0"))).isEqualTo(valueOf(rule));
        assertThat(valueOf(json("explain", file, "--rule", rule.get("rule").asString(), "--target", target)
                        .at("/rows/0")))
                .isEqualTo(valueOf(rule));
    }

    @ParameterizedTest
    @MethodSource("targets")
    void skewedNoiseSeldomGivesAFinding(String target) {
        assertThat(IntStream.range(100, 112)
                        .filter(seed -> !json(
                                        "rules",
                                        write("t.csv", sales(seed, 1500, false)),
                                        "--target",
                                        target,
                                        "--columns",
                                        "g,x,n",
                                        "--direction",
                                        "both")
                                .get("rows")
                                .isEmpty())
                        .count())
                .isLessThanOrEqualTo(1);
    }
}
