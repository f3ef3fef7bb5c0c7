package org.adit.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.Prediction;
import org.adit.protocol.api.TreeNode;
import org.adit.protocol.condition.Operator;
import org.adit.server.embed.EmbeddedAdit;
import org.jpmml.evaluator.Evaluator;
import org.jpmml.evaluator.EvaluatorUtil;
import org.jpmml.evaluator.LoadingModelEvaluatorBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Here because the evaluator's licence keeps it out of the product. */
class PmmlTest {
    private static final Map<String, List<String>> CHOICES = new TreeMap<>(Map.of(
            "a <&> \"name\"", List.of("it's", "say \"hi\"", "two\nlines", "back\\", "a b", "É😀", "unseen"),
            "town", List.of("New York", "a&b", "x", "y", "z\nz", "unseen"),
            "x", List.of("0.30000000000000004", "0.3", "-1e-7", "12000000", "1e300", "0.25"),
            "at", List.of("2024-03-05T10:00:00", "2024-03-05T10:00:00.5", "2023-01-01T00:00:01", "2024-01-01T00:00:00"),
            "day", List.of("2024-03-05", "2021-01-01", "2025-12-31", "2022-02-02"),
            "flag", List.of("true", "false", "true")));

    @TempDir
    Path home;

    @ParameterizedTest
    @ValueSource(strings = {"a<,b,c c", "0,1,2", "true,false"})
    void jpmmlPredictsAsAditDoes(String classes) throws Exception {
        SplittableRandom random = new SplittableRandom(1);
        List<String> labels = List.of(classes.split(",", -1));
        List<Map<String, String>> rows = new ArrayList<>();
        Path csv = home.resolve("t.csv");
        try (CsvWriter writer = CsvWriter.builder().build(csv)) {
            writer.writeRecord(Stream.concat(Stream.of("id", "y"), CHOICES.keySet().stream())
                    .toList());
            for (int id = 0; id < 1500; id++) {
                int unseen = id < 700 ? 1 : 0;
                Map<String, String> row = new LinkedHashMap<>();
                CHOICES.forEach((name, values) -> row.put(
                        name, random.nextInt(6) == 0 ? null : values.get(random.nextInt(values.size() - unseen))));
                rows.add(row);
                writer.writeRecord(Stream.concat(
                                Stream.of("" + id, labels.get(random.nextInt(labels.size()))), row.values().stream())
                        .toList());
            }
        }
        try (Adit adit = EmbeddedAdit.open(home.resolve("data"))) {
            adit.load(csv, "t");
            List<TreeNode> nodes = adit.tree(
                    "t", "y", Map.of("where", "id < 700", "ignore", "id", "prune", "none", "min-leaf", 2, "as", "m"));
            Evaluator evaluator = new LoadingModelEvaluatorBuilder()
                    .load(new ByteArrayInputStream(adit.exportTree("m", "pmml").getBytes(UTF_8)))
                    .build();
            List<Prediction> predictions = adit.predict("m", "t");

            assertThat(nodes.stream()
                            .filter(node -> node.split() != null)
                            .map(node -> node.split().operator()))
                    .contains(Operator.IN, Operator.EQUAL, Operator.AT_MOST, Operator.AT_LEAST, Operator.IS_MISSING);
            assertThat(evaluator.getInputFields()).hasSize(CHOICES.size());
            for (int id = 0; id < rows.size(); id++) {
                Map<String, ?> answer = EvaluatorUtil.decodeAll(evaluator.evaluate(rows.get(id)));
                assertThat(String.valueOf(answer.get("y")))
                        .isEqualTo(predictions.get(id).label().toString());
                assertThat(String.valueOf(answer.get("node(y)")))
                        .isEqualTo("" + predictions.get(id).node());
                assertThat((Double) answer.get("probability(y)"))
                        .isCloseTo(predictions.get(id).probability(), within(1e-12));
            }
        }
    }

    @Test
    void jpmmlGivesTheMeansOfARegressionTree() throws Exception {
        SplittableRandom random = new SplittableRandom(2);
        List<Integer> areas = random.ints(500, 20, 200).boxed().toList();
        Path csv = Files.writeString(
                home.resolve("t.csv"),
                areas.stream()
                        .map(area -> area + "," + area * random.nextDouble(2, 3) + "\n")
                        .collect(Collectors.joining("", "area,price\n", "")));
        try (Adit adit = EmbeddedAdit.open(home.resolve("data"))) {
            adit.load(csv, "t");
            assertThat(adit.tree("t", "price", Map.of("as", "m"))).hasSizeGreaterThan(5);
            Evaluator evaluator = new LoadingModelEvaluatorBuilder()
                    .load(new ByteArrayInputStream(adit.exportTree("m", "pmml").getBytes(UTF_8)))
                    .build();

            assertThat(areas.stream()
                            .map(area ->
                                    Value.of((Double) EvaluatorUtil.decodeAll(evaluator.evaluate(Map.of("area", area)))
                                            .get("price")))
                            .toList())
                    .isEqualTo(adit.predict("m", "t").stream()
                            .map(Prediction::label)
                            .toList());
        }
    }
}
