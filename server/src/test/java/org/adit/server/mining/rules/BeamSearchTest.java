package org.adit.server.mining.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.engine.Engine;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.objective.Finding;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.quality.Qualities;
import org.adit.server.mining.objective.quality.Quality;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.rules.search.SearchMonitor;
import org.adit.server.mining.rules.validation.Checks;
import org.adit.server.mining.rules.validation.RuleMiner;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Disk;
import org.adit.server.storage.Table;
import org.adit.server.storage.TemporaryTable;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeamSearchTest {
    private static final List<String> COLUMNS = List.of("flag", "twin", "town", "age", "price", "serial", "zip");

    @Property(seed = "1", tries = 75)
    void agreesWithThePlainSearch(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        check(random, random.nextBoolean() ? random.nextInt(8, 130) : random.nextInt(130, 2500));
    }

    @ParameterizedTest
    @ValueSource(ints = {63, 64, 65, 65_535, 65_536, 65_537})
    void agreesAroundAWordAndABlock(int rows) throws IOException {
        check(new SplittableRandom(rows), rows);
    }

    private static void check(SplittableRandom random, int rows) throws IOException {
        Cover where = random.nextInt(4) > 0
                ? Cover.ALL
                : Cover.union(List.of(
                        Cover.select(Condition.of("age", Operator.AT_MOST, Value.of(25))),
                        Cover.select(Condition.of("flag", Operator.EQUAL, Value.of("on")))));
        Model model = Stream.generate(() -> Model.random(random, rows))
                .filter(made -> made.showsTypes(0, rows) && varies(made, where, "y") && varies(made, where, "amount"))
                .findFirst()
                .orElseThrow();
        List<String> columns = COLUMNS.stream()
                .filter(column -> column.equals("price") || random.nextInt(4) > 0)
                .toList();
        SearchSettings settings = new SearchSettings(
                Qualities.all(0).get(random.nextInt(3)),
                List.of(Direction.values()).get(random.nextInt(3)),
                random.nextInt(1, rows > 3000 ? 3 : 8),
                random.nextInt(1, rows > 3000 ? 4 : 5),
                random.nextInt(1, 25),
                random.nextBoolean() ? 1 : random.nextInt(1, rows / 8 + 2));
        boolean ofMean = random.nextInt(3) == 0;
        try (Table table = TestTables.store(model, random);
                Workers workers = new Workers(random.nextInt(1, 4))) {
            Engine engine = new Engine(
                    table, workers, random.nextInt(3) == 0 ? new MemoryBudget(100_000) : MemoryBudget.standard());
            Objective target = Objectives.resolve(
                            ofMean ? "amount" : "y=yes", where, Observations.ofRows(engine), Reporter.SILENT)
                    .getFirst();
            Outcome outcome = search(engine, target, columns, settings);

            IntUnaryOperator weight = row -> ofMean
                    ? (int) ((Value.Whole) model.cell("amount", row)).number()
                    : model.cell("y", row).equals(Value.of("yes")) ? 1 : 0;
            int[] population = Arrays.stream(model.rowsOf(where))
                    .filter(row -> !ofMean || model.cell("amount", row) != null)
                    .toArray();
            // The same rounded deviation, so that rules whose z is equal only on paper sort alike.
            double deviation = target.baseline(target.total(), 1).deviation();
            List<Rule> expected = new PlainSearch(model, columns, settings, population, weight, deviation).run();
            assertThat(outcome.findings().stream().map(Finding::rule).toList())
                    .as("%s", settings)
                    .isEqualTo(expected.stream().map(Rule::cover).toList());
            outcome.findings().forEach(finding -> checkFigures(finding, model, population, weight, settings.quality()));

            Engine other = new Engine(table, TestTables.WORKERS, MemoryBudget.standard());
            assertThat(search(other, target, columns, settings)).isEqualTo(outcome);
        }
    }

    private record Outcome(List<Finding> findings, long hypotheses) {}

    private static Outcome search(Engine engine, Objective target, List<String> columns, SearchSettings settings) {
        SearchMonitor monitor = SearchMonitor.silent();
        return new Outcome(
                new RuleMiner(
                                new Population(Observations.ofRows(engine), target),
                                Attribute.of(engine, columns),
                                settings,
                                Checks.RAW,
                                monitor)
                        .run()
                        .findings(),
                monitor.hypotheses());
    }

    private static boolean varies(Model model, Cover where, String column) {
        return Arrays.stream(model.rowsOf(where))
                        .mapToObj(row -> model.cell(column, row))
                        .filter(Objects::nonNull)
                        .distinct()
                        .count()
                > 1;
    }

    /** Recounts a rule, and applies the formulas as the manual prints them. */
    private static void checkFigures(
            Finding finding, Model model, int[] population, IntUnaryOperator weight, Quality quality) {
        int[] inside = Arrays.stream(population)
                .filter(row -> model.covers(finding.rule(), row))
                .map(weight)
                .toArray();
        double m = Arrays.stream(inside).average().orElseThrow();
        double m0 = Arrays.stream(population).map(weight).average().orElseThrow();
        double s0 = Math.sqrt(Arrays.stream(population)
                .map(weight)
                .mapToDouble(y -> (y - m0) * (y - m0))
                .average()
                .orElseThrow());
        double expected = switch (quality.name()) {
            case "z" -> Math.sqrt(inside.length) * (m - m0) / s0;
            case "wracc" -> (double) inside.length / population.length * (m - m0);
            default -> m;
        };
        assertThat(finding.rows()).isEqualTo(inside.length);
        assertThat(finding.value()).isCloseTo(m, within(1e-12));
        assertThat(finding.quality()).isCloseTo(expected, within(1e-9));
    }

    @Test
    void opensOnlyTheBinsThatCanWin() {
        SplittableRandom random = new SplittableRandom(1);
        String csv = random.doubles(100_000)
                .mapToObj(x -> x + "," + (random.nextDouble() < (x > 0.7 ? 0.8 : 0.2)))
                .collect(Collectors.joining("\n", "x,y\n", ""));
        try (Table table = TemporaryTable.create("t", Disk.LOCAL, TestTables.TEMPORARY, TestTables.content(csv))) {
            Engine engine = new Engine(table, TestTables.WORKERS, MemoryBudget.standard());
            Objective target = Objectives.resolve("y=true", Cover.ALL, Observations.ofRows(engine), Reporter.SILENT)
                    .getFirst();
            Outcome outcome =
                    search(engine, target, List.of("x"), new SearchSettings(Qualities.Z, Direction.HIGH, 1, 1, 1, 1));
            assertThat(outcome.findings().getFirst().rule().toString()).matches("x >= 0\\.(699|700).*");
            assertThat(outcome.hypotheses()).isLessThan(5_000);
        }
    }
}
