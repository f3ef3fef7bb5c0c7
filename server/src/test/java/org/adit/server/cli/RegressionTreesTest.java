package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class RegressionTreesTest extends FolderCommands {
    private record Home(Map<String, Double> cells, double price, int weight) {}

    private static double error(List<Home> homes) {
        double weight = homes.stream().mapToDouble(Home::weight).sum();
        double mean =
                homes.stream().mapToDouble(home -> home.weight * home.price).sum() / weight;
        return homes.stream()
                .mapToDouble(home -> home.weight * Math.pow(home.price - mean, 2))
                .sum();
    }

    /** The least squared error of any cut, with the missing values on either side. */
    private static double leastError(List<Home> homes) {
        double least = error(homes);
        for (String column : List.of("wide", "few")) {
            for (double missing : List.of(-1.0, 1e9)) {
                List<Home> sorted = homes.stream()
                        .sorted(Comparator.comparingDouble(home -> home.cells.getOrDefault(column, missing)))
                        .toList();
                for (int cut = 1; cut < sorted.size(); cut++) {
                    if (!Objects.equals(
                            sorted.get(cut - 1).cells.get(column),
                            sorted.get(cut).cells.get(column))) {
                        least = Math.min(
                                least, error(sorted.subList(0, cut)) + error(sorted.subList(cut, sorted.size())));
                    }
                }
            }
        }
        return least;
    }

    private static void assertBest(JsonNode nodes, int number, List<Home> homes) {
        JsonNode node = nodes.get(number);
        double weight = homes.stream().mapToDouble(Home::weight).sum();
        assertThat(node.get("rows").asDouble()).isEqualTo(weight);
        assertThat(node.get("mean").asDouble())
                .isCloseTo(
                        homes.stream()
                                        .mapToDouble(home -> home.weight * home.price)
                                        .sum()
                                / weight,
                        within(1e-8));
        JsonNode split = node.get("split");
        if (!split.isNull()) {
            Map<Boolean, List<Home>> sides = homes.stream().collect(Collectors.partitioningBy(home -> {
                Double cell = home.cells.get(split.get("column").asString());
                return switch (split.get("op").asString()) {
                    case "<=" -> cell != null && cell <= split.get("value").asDouble();
                    case ">=" -> cell != null && cell >= split.get("value").asDouble();
                    default -> cell == null;
                };
            }));
            assertThat(error(sides.get(true)) + error(sides.get(false)))
                    .isCloseTo(leastError(homes), within(1e-9 * error(homes)));
            assertBest(nodes, node.get("left").asInt(), sides.get(true));
            assertBest(nodes, node.get("right").asInt(), sides.get(false));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void everySplitHasTheLeastSquares(int seed) {
        Random random = new Random(seed);
        List<Home> homes = IntStream.range(0, 900)
                .mapToObj(row -> {
                    Map<String, Double> cells = new HashMap<>(Map.of("few", (double) random.nextInt(6)));
                    if (random.nextInt(10) > 0) {
                        cells.put("wide", (double) random.nextInt(5000));
                    }
                    double signal = seed > 2 ? 0 : cells.getOrDefault("wide", 0.0) > 3210 ? 3 : cells.get("few") / 2;
                    return new Home(
                            cells,
                            Math.round(1000 * (signal + Math.exp(random.nextGaussian()))) / 1000.0,
                            seed % 2 == 0 ? 1 + random.nextInt(5) : 1);
                })
                .toList();
        Path file = write(
                "t.csv",
                homes.stream()
                        .map(home -> Objects.toString(home.cells.get("wide"), "") + "," + home.cells.get("few") + ","
                                + home.price + "," + home.weight + "\n")
                        .collect(Collectors.joining("", "wide,few,price,n\n", "")));
        List<Object> words = new ArrayList<>(List.of(
                "tree",
                file,
                "--target",
                "price",
                "--columns",
                "wide,few",
                "--prune",
                "none",
                "--min-leaf",
                1,
                "--max-depth",
                3));
        words.addAll(seed % 2 == 0 ? List.of("--weight", "n") : List.of());
        JsonNode nodes = json(words.toArray()).get("rows");

        assertThat(nodes).hasSizeGreaterThan(6);
        assertBest(nodes, 0, homes);
    }

    @Test
    void pruningKeepsAStepAndNoNoise() {
        Random random = new Random(1);
        Path file = write(
                "t.csv",
                IntStream.range(0, 3000)
                        .mapToObj(row -> random.nextInt(500) + "," + row % 3 + ","
                                + (random.nextGaussian() + (row % 3 == 0 ? 1 : 0)) + "," + random.nextGaussian() + "\n")
                        .collect(Collectors.joining("", "x,k,step,noise\n", "")));
        JsonNode step = json("tree", file, "--target", "step", "--ignore", "noise", "--folds", 4)
                .get("summary");

        assertThat(step.get("leaves").asInt()).isEqualTo(2);
        assertThat(step.get("test_rmse").asDouble())
                .isBetween(step.get("training_rmse").asDouble(), 1.05);
        assertThat(json("tree", file, "--target", "noise", "--ignore", "step")
                        .at("/summary/leaves")
                        .asInt())
                .isEqualTo(1);
    }

    @Test
    void predictionsAndSqlGiveTheErrorThatTheTreeReports() throws SQLException, IOException {
        Path homes = home.resolve("homes.csv");
        Run.of(home, "generate", "homes", "--rows", 2000, "--output", homes);
        double error = json(
                        "tree",
                        homes,
                        "--target",
                        "price",
                        "--derive",
                        "age = 2025 - built",
                        "--ignore",
                        "built",
                        "--test",
                        homes,
                        "--as",
                        "m")
                .at("/summary/test_rmse")
                .asDouble();
        Run.of(home, "model", "m", "--sql", home.resolve("m.sql"), "--dialect", "duckdb");

        assertThat(Math.sqrt(json("predict", "m", homes)
                        .get("rows")
                        .valueStream()
                        .mapToDouble(row -> Math.pow(
                                row.get("price").asDouble()
                                        - row.get("prediction").asDouble(),
                                2))
                        .average()
                        .orElseThrow()))
                .isCloseTo(error, withinPercentage(1e-6));
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
                Statement sql = duck.createStatement();
                ResultSet result = sql.executeQuery("select sqrt(avg(pow(price - "
                        + Files.readString(home.resolve("m.sql")) + ", 2))) from '" + homes + "'")) {
            assertThat(result.next()).isTrue();
            assertThat(result.getDouble(1)).isCloseTo(error, withinPercentage(1e-6));
        }
    }

    @Test
    void predictGivesTheProbabilityOfAChosenClass() {
        Path file = write("t.csv", "g,buys\n" + "a,yes\na,no\na,no\na,no\nb,no\n".repeat(40));
        Run.of(home, "tree", file, "--target", "buys", "--as", "m");

        assertThat(json("predict", "m", file, "--class", "YES")
                        .get("rows")
                        .valueStream()
                        .limit(5)
                        .map(row -> row.get("probability").asDouble()))
                .containsExactly(0.25, 0.25, 0.25, 0.25, 0.0);
        assertThat(Run.of(home, "predict", "m", file, "--class", "maybe").errors())
                .contains("choose one of: no, yes");
    }

    @Test
    void pruningKeepsNoLeafForAnExtremeRow() {
        Random random = new Random(3);
        Path file = write(
                "skewed.csv",
                Stream.generate(() -> random.nextInt(1000) + "," + random.nextInt(1000) + ","
                                + Math.exp(2 * random.nextGaussian()) + "\n")
                        .limit(8000)
                        .collect(Collectors.joining("", "a,b,y\n", "")));

        assertThat(json("tree", file, "--target", "y").get("rows")).hasSize(1);
    }

    @Test
    void aProgramCanChooseTheClassToo() {
        Path file = write("t.csv", "g,buys\n" + "a,yes\na,no\na,no\na,no\nb,no\n".repeat(40));
        try (EmbeddedAdit adit = EmbeddedAdit.open(home.resolve("embedded"))) {
            adit.load(file, "t");
            adit.tree("t", "buys", Map.of("as", "m"));

            assertThat(adit.predict("m", "t", Map.of("class", "yes")).getFirst().probability())
                    .isEqualTo(0.25);
            assertThat(adit.predict("m", file, Map.of("class", "yes"))
                            .getFirst()
                            .probability())
                    .isEqualTo(0.25);
        }
    }

    @Test
    void aTestSaysThatItTookRowsOutsideTheCondition() {
        Path file = write("t.csv", "g,x,y\n" + "a,1,1.5\na,2,2.5\nb,1,9.5\n".repeat(40));

        assertThat(Run.of(home, "tree", file, "--target", "y", "--where", "g = a", "--test", file)
                        .output()
                        .replace('\n', ' '))
                .contains("over 120 rows", "--where chose only the training rows");
    }
}
