package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Whole weights against repeated rows, and the weights of a survey. */
class WeightsTest extends SaleCommands {
    private static List<Sale> repeated(List<Sale> sales) {
        return sales.stream()
                .flatMap(sale -> Collections.nCopies(sale.n(), sale).stream())
                .toList();
    }

    @ParameterizedTest
    @MethodSource("targets")
    void wholeWeightsAreRepeatedRows(String target) {
        List<Sale> sales = sales(2, 3000, true);
        Object[] options = {"--target", target, "--rule", "g = 'g1' and x >= 500", "--columns", "g,x"};
        JsonNode weighted = json(Stream.concat(
                                Stream.of("explain", write("t.csv", sales), "--weight", "n"), Stream.of(options))
                        .toArray())
                .get("rows");
        JsonNode plain = json(Stream.concat(Stream.of("explain", write("r.csv", repeated(sales))), Stream.of(options))
                        .toArray())
                .get("rows");

        assertThat(weighted).hasSameSizeAs(plain);
        for (int row = 0; row < plain.size(); row++) {
            assertThat(valueOf(weighted.get(row))).isCloseTo(valueOf(plain.get(row)), within(1e-10));
            for (String field : List.of("cover", "ci_low", "ci_high", "p_value")) {
                assertThat(weighted.get(row).get(field).asDouble())
                        .as(field)
                        .isCloseTo(plain.get(row).get(field).asDouble(), withinPercentage(1e-4));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "distribution --target y=1",
                "distribution",
                "dependencies",
                "tree --target y",
                "tree --target b --regression --prune none --max-depth 3",
                "rules --target a --raw"
            })
    void otherVerbsCountWeight(String command) {
        List<Sale> sales = sales(3, 1500, true).stream()
                .map(s -> new Sale(s.id(), s.g(), s.x() / 10, 1 + s.n(), s.y(), Math.rint(s.a()), s.b(), s.c()))
                .toList();
        List<Object> words = new ArrayList<>(List.of(command.split(" ")));
        words.addAll(List.of("--columns", "g,x", write("r.csv", repeated(sales))));
        JsonNode plain = json(words.toArray()).get("rows");
        words.removeLast();
        words.addAll(List.of(write("t.csv", sales), "--weight", "n"));

        assertThat(rounded(json(words.toArray()).get("rows")))
                .isEqualTo(rounded(plain))
                .contains("g");
    }

    private static String rounded(JsonNode rows) {
        return Pattern.compile("\\d+\\.\\d+(E-?\\d+)?")
                .matcher(rows.toString())
                .replaceAll(number -> "%.6e".formatted(Double.parseDouble(number.group())));
    }

    @Test
    void surveyWeightsAreTestedByTheirEffectiveSizeWhateverTheirScale() {
        List<Sale> sales = sales(4, 3000, true);
        Path file = write("t.csv", sales);
        List<Sale> inside = sales.stream().filter(sale -> sale.g().equals("g2")).toList();
        double rate = sum(inside, s -> s.c() * s.y()) / sum(inside, Sale::c);
        double effective = Math.pow(sum(inside, Sale::c), 2) / sum(inside, s -> s.c() * s.c());
        for (double factor : List.of(1.0, 1000.5, 0.001)) {
            JsonNode group = json("explain", file, "--rule", "g = 'g2'", "--target", "y=1", "--weight", "c * " + factor)
                    .at("/rows/0");

            assertThat(group.get("rate").asDouble()).isCloseTo(rate, within(1e-9));
            assertThat(group.get("cover").asDouble()).isCloseTo(factor * sum(inside, Sale::c), withinPercentage(1e-6));
            assertThat(group.get("ci_high").asDouble() - group.get("ci_low").asDouble())
                    .isCloseTo(2 * 1.96 * Math.sqrt(rate * (1 - rate) / effective), withinPercentage(2));
        }
    }

    @Test
    void aBadWeightIsNamedWithItsRow() {
        Path file = write("t.csv", "g,w,y\na,1,0\nb,2,1\na,-1,1\nb,,0\n");

        assertThat(Run.of(home, "rules", file, "--target", "y=1", "--weight", "w")
                        .errors())
                .contains("w is missing in 1 row, first in row 4");
        assertThat(Run.of(home, "tree", file, "--target", "y", "--weight", "w", "--where", "w is not missing")
                        .errors())
                .contains("negative in 1 row, first in row 3");
        assertThat(Run.of(home, "distribution", file, "--weight", "g").errors()).contains("--weight needs numbers");
    }

    @Test
    void crossValidationDealsCountedRowsOneByOne() {
        Path file = write("t.csv", "g,y,n\na,yes,900\na,no,100\nb,yes,30\nb,no,70\n");
        JsonNode summary = json("tree", file, "--target", "y", "--weight", "n", "--folds", 5)
                .get("summary");

        assertThat(summary.get("test_rows").asInt()).isEqualTo(1100);
        assertThat(summary.get("test_accuracy").asDouble()).isEqualTo(970.0 / 1100);
    }
}
