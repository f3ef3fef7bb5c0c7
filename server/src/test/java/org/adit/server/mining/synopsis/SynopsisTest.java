package org.adit.server.mining.synopsis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;
import org.adit.server.mining.synopsis.wavelet.Basis;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import tools.jackson.databind.JsonNode;

/** Synopses against the thesis's example and against brute force, through the command line. */
class SynopsisTest {
    private static final List<String> NUMERIC = List.of("small", "wide", "fraction", "day");

    private Path home;

    @BeforeTry
    void createHome() throws IOException {
        home = Files.createTempDirectory("synopsis");
    }

    @AfterTry
    void deleteHome() throws IOException {
        Project.delete(home);
    }

    @Example
    void haarGivesTheWorkedExampleOfSection35() {
        double[] coefficients = new double[8];
        Basis.HAAR.analyse(new double[] {2, 2, 0, 2, 3, 5, 4, 4}, coefficients);

        // The thesis lists them level by level, and leaves out the root of each one's width.
        double[] listed = IntStream.of(0, 4, 2, 6, 1, 3, 5, 7)
                .mapToDouble(cut -> coefficients[cut] / Math.sqrt(cut == 0 ? 8 : 2 * Integer.lowestOneBit(cut)))
                .toArray();
        assertThat(listed).containsExactly(new double[] {2.75, -1.25, 0.5, 0, 0, -1, -1, 0}, within(1e-12));
    }

    /** A condition as text, and as a test of a row. */
    private record Query(String text, Predicate<Map<String, String>> holds) {}

    private static String value(String column, SplittableRandom random) {
        return switch (column) {
            case "small" -> Integer.toString(random.nextInt(-6, 9));
            case "wide" -> Long.toString((long) Math.pow(7, random.nextInt(22)) * (random.nextBoolean() ? 1 : -1));
            case "fraction" ->
                random.nextInt(30) == 0
                        ? "inf"
                        : BigDecimal.valueOf(random.nextInt(-5, 9) * 25L, 3).toString();
            case "day" -> LocalDate.of(2024, 2, 20).plusDays(random.nextInt(12)).toString();
            default ->
                random.ints(random.nextInt(1, 4), 0, 3)
                        .mapToObj(List.of("a", "b", "😀")::get)
                        .collect(Collectors.joining());
        };
    }

    private static int compare(String column, String a, String b) {
        return NUMERIC.indexOf(column) >= 0 && !column.equals("day")
                ? Double.compare(
                        Double.parseDouble(a.replace("inf", "Infinity")),
                        Double.parseDouble(b.replace("inf", "Infinity")))
                : a.compareTo(b);
    }

    private static Query test(String column, SplittableRandom random) {
        String value = value(column, random);
        String other = value(column, random);
        List<String> operators = NUMERIC.contains(column)
                ? List.of("<", "<=", ">", ">=", "=", "!=", "in", "is")
                : List.of("like", "not like", "=", "!=", "in", "is");
        String operator = operators.get(random.nextInt(operators.size()));
        String pattern = (random.nextInt(4) > 0 ? "%" : "") + value + (random.nextInt(4) > 0 ? "%" : "");
        String quote = column.equals("day") || !NUMERIC.contains(column) ? "'" : "";
        String operand = operator.equals("is")
                ? "missing"
                : operator.equals("in")
                        ? "(" + quote + value + quote + ", " + quote + other + quote + ")"
                        : quote + (operator.endsWith("like") ? pattern : value) + quote;
        return new Query(column + " " + operator + " " + operand, row -> {
            String cell = row.get(column);
            int order = cell.isEmpty() ? 0 : compare(column, cell, value);
            return cell.isEmpty()
                    ? operator.equals("is")
                    : switch (operator) {
                        case "like", "not like" -> cell.matches(pattern.replace("%", ".*")) == operator.equals("like");
                        case "in" -> order == 0 || compare(column, cell, other) == 0;
                        case "!=" -> order != 0;
                        default -> operator.contains(order < 0 ? "<" : order > 0 ? ">" : "=");
                    };
        });
    }

    /** Substrings are exact only with one test of each column. */
    private static Query query(List<String> columns, boolean repeats, SplittableRandom random) {
        Query query = test(columns.getFirst(), random);
        for (String column : repeats
                ? random.ints(random.nextInt(4), 0, columns.size())
                        .mapToObj(columns::get)
                        .toList()
                : columns.subList(1, columns.size())) {
            Query left = query;
            Query right = test(column, random);
            query = random.nextInt(3) > 0
                    ? new Query(
                            "(" + left.text() + ") and " + right.text(),
                            left.holds().and(right.holds()))
                    : new Query(
                            left.text() + " or " + right.text(), left.holds().or(right.holds()));
        }
        return query;
    }

    @Property(tries = 15, seed = "1")
    void keepingEverythingIsExactAndAnySizeIsHonoured(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Method method = List.of(Method.values()).get(random.nextInt(5));
        List<String> possible = method == Method.SUBSTRING
                ? List.of("word", "other")
                : method.isHistogram() ? NUMERIC : List.of("small", "wide", "fraction", "day", "word");
        List<String> columns = random.ints(random.nextInt(1, 4), 0, possible.size())
                .distinct()
                .mapToObj(possible::get)
                .toList();
        boolean sums = method != Method.SUBSTRING && random.nextBoolean();
        int missing = random.nextInt(3);
        List<Map<String, String>> rows = IntStream.range(0, random.nextInt(1, 300))
                .mapToObj(number -> {
                    Map<String, String> row =
                            new LinkedHashMap<>(Map.of("amount", Integer.toString(random.nextInt(-20 * missing, 99))));
                    columns.forEach(
                            column -> row.put(column, random.nextInt(10) < missing ? "" : value(column, random)));
                    return row;
                })
                .toList();
        Stream<String> header = Stream.concat(
                Stream.of("amount"),
                columns.stream()
                        .map(column -> column + "::"
                                + (column.equals("day") ? "date" : NUMERIC.contains(column) ? "number" : "text")));
        Path file = Files.write(
                home.resolve("t.csv"),
                Stream.concat(Stream.of(header), rows.stream().map(row -> row.values().stream()))
                        .map(cells -> cells.collect(Collectors.joining(",")))
                        .toList());
        List<Query> queries = Stream.generate(() -> query(columns, method != Method.SUBSTRING, random))
                .limit(40)
                .toList();
        Files.write(
                home.resolve("queries.txt"), queries.stream().map(Query::text).toList());
        IntFunction<JsonNode> answers = size -> {
            JsonNode built = Run.of(
                            home,
                            "synopsis",
                            file,
                            "--method",
                            method,
                            "--size",
                            size,
                            sums ? "--measure=amount" : "--ignore=amount",
                            "--export",
                            home.resolve("t.synopsis"),
                            "--memory",
                            "1M",
                            "--format",
                            "json")
                    .json();
            assertThat(built.at("/summary/numbers").asInt()).isLessThanOrEqualTo(size);
            return Run.of(
                            home,
                            "estimate",
                            home.resolve("t.synopsis"),
                            "--queries",
                            home.resolve("queries.txt"),
                            "--format",
                            "json")
                    .json()
                    .get("rows");
        };

        JsonNode whole = answers.apply(200_000);

        for (int i = 0; i < queries.size(); i++) {
            double expected = rows.stream()
                    .filter(queries.get(i).holds())
                    .mapToInt(row -> sums ? Integer.parseInt(row.get("amount")) : 1)
                    .sum();
            assertThat(whole.get(i).get("estimate").asDouble())
                    .as("%s: %s", method, queries.get(i).text())
                    .isCloseTo(expected, within(1e-3));
        }
        if (!sums && !columns.contains("word")) {
            assertThat(answers.apply(random.nextInt(70, 200)))
                    .allSatisfy(
                            row -> assertThat(row.get("estimate").asDouble()).isBetween(0.0, (double) rows.size()));
        }
    }

    /** Values that no grid holds, in cells that rows are taken to fill evenly. */
    @Property(tries = 2, seed = "2")
    void skewedAndContinuousValuesAreEstimatedClosely(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        double factor = Math.pow(10, random.nextInt(-9, 30));
        double[] values = DoubleStream.generate(
                        () -> random.nextInt(4) == 0 ? 0 : Math.sinh(4 * random.nextGaussian()) * factor)
                .limit(20_000)
                .sorted()
                .toArray();
        Path file = Files.write(
                home.resolve("t.csv"),
                Stream.concat(Stream.of("x"), Arrays.stream(values).mapToObj(Double::toString))
                        .toList());
        Run.of(home, "synopsis", file, "--size", 300, "--as", "s");
        Stream<String> bounds = IntStream.range(1, 20).mapToObj(part -> "--where=x <= " + values[1000 * part]);

        JsonNode rows = Run.of(
                        home,
                        Stream.concat(
                                        Stream.of(
                                                "estimate",
                                                "s",
                                                "--exact",
                                                "--format=json",
                                                "--where=x > 1e300",
                                                "--where=x >= -1e300",
                                                "--where=x = 0"),
                                        bounds)
                                .toArray())
                .json()
                .get("rows");

        assertThat(rows.valueStream().limit(2).map(row -> row.get("estimate").asDouble()))
                .containsExactly(0.0, 20_000.0);
        assertThat(rows)
                .allSatisfy(row -> assertThat(row.get("error").asDouble())
                        .as(row.toString())
                        .isBetween(-400.0, 400.0));
    }
}
