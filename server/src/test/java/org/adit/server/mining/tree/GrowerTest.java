package org.adit.server.mining.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.engine.Engine;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.observation.Observations;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Table;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GrowerTest {
    private static final List<String> COLUMNS = List.of("flag", "twin", "town", "age", "price", "serial", "zip");

    private static Tree grow(
            Table table,
            String target,
            List<String> columns,
            TreeSettings settings,
            MemoryBudget budget,
            Workers workers) {
        return grow(
                new Engine(table, workers, budget),
                target,
                columns,
                settings,
                budget,
                SliceCounter.ROWS_PER_CELL,
                line -> {});
    }

    private static Tree grow(
            Primitives engine,
            String target,
            List<String> columns,
            TreeSettings settings,
            MemoryBudget budget,
            double rowsPerSlicedCell,
            Consumer<String> trace) {
        return new Grower(
                        Classes.of(
                                Observations.ofRows(engine),
                                Cover.ALL,
                                engine.table().column(target),
                                Reporter.SILENT),
                        Attribute.of(engine, columns),
                        settings,
                        TestTables.WORKERS,
                        budget,
                        Reporter.SILENT,
                        trace,
                        rowsPerSlicedCell)
                .grow();
    }

    @Property(tries = 20, seed = "1")
    void everySplitIsTheBestOfBruteForce(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        boolean large = random.nextInt(10) == 0;
        Model model = withClasses(
                Model.random(random, large ? 65_535 + random.nextInt(3) * 20_000 : random.nextInt(30, 4000)), random);
        String target = List.of("y", "y", "three", "many").get(random.nextInt(4));
        long minLeaf = random.nextBoolean() ? 1 : random.nextInt(2, 60);
        // More than 12 values are exact only for two classes and any size of leaf.
        List<String> columns = COLUMNS.stream()
                .filter(column -> column.equals("price") || random.nextInt(3) > 0)
                .filter(column -> !column.equals("zip") || (target.equals("y") && minLeaf == 1))
                .toList();
        TreeSettings settings = new TreeSettings(large ? 3 : 6, minLeaf, TreeSettings.Pruning.NONE);
        try (Table table = TestTables.store(model, random);
                Table otherSegments = TestTables.store(model, random);
                Workers single = new Workers(1)) {
            Tree tree = grow(table, target, columns, settings, MemoryBudget.standard(), TestTables.WORKERS);

            BruteForceSplits.check(
                    model,
                    tree,
                    tree.nodes().getFirst(),
                    model.rowsOf(Cover.select(Condition.of(target, Operator.IS_NOT_MISSING))),
                    columns,
                    settings,
                    0);
            assertThat(grow(otherSegments, target, columns, settings, new MemoryBudget(200_000), single))
                    .isEqualTo(tree);
            Engine engine = new Engine(otherSegments, TestTables.WORKERS, MemoryBudget.standard());
            assertThat(grow(engine, target, columns, settings, MemoryBudget.standard(), 0, line -> {}))
                    .as("with slices in small nodes too")
                    .isEqualTo(tree);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"whole", "fraction", "huge", "infinite", "date", "timestamp"})
    void slicesOpenFewerBinsOfNoiseAndChangeNothing(String kind) throws IOException {
        SplittableRandom random = new SplittableRandom(5);
        List<Value> cells = random.ints(60_000, -20_000, 20_000)
                .<Value>mapToObj(number -> number % 50 == 0
                        ? null
                        : switch (kind) {
                            case "whole" -> Value.of(number);
                            case "fraction" -> Value.of(number / 8.0);
                            case "huge" -> Value.of(Long.MAX_VALUE - 128L * (number + 20_000));
                            case "infinite" -> Value.of(number * 1e304);
                            case "date" -> new Value.Date(number);
                            default -> new Value.Timestamp(number * 1_234_567L);
                        })
                .toList();
        List<Value> classes = cells.stream()
                .map(cell -> Value.of(random.nextBoolean() ? "a" : "b"))
                .toList();
        try (Table table = TestTables.store(new Model(Map.of("x", cells, "class", classes)), random)) {
            Engine engine = new Engine(table, TestTables.WORKERS, MemoryBudget.standard());
            Primitives withDefaultSlices = (Primitives) Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {Primitives.class},
                    (proxy, method, arguments) -> method.getName().equals("leafSlices")
                            ? InvocationHandler.invokeDefault(proxy, method, arguments)
                            : method.invoke(engine, arguments));
            List<Tree> trees = new ArrayList<>();
            long[] opened = new long[2];
            for (Primitives data : List.of(engine, withDefaultSlices)) {
                int run = trees.size();
                trees.add(grow(
                        data,
                        "class",
                        List.of("x"),
                        new TreeSettings(5, 1, TreeSettings.Pruning.NONE),
                        MemoryBudget.standard(),
                        0,
                        line -> opened[run] += Long.parseLong(line.replaceAll(".* ([\\d,]+) bins? opened.*", "$1")
                                .replace(",", ""))));
            }

            assertThat(trees.getFirst()).isEqualTo(trees.getLast());
            assertThat(opened[0]).isLessThan(opened[1] / 2);
        }
    }

    private static Model withClasses(Model model, SplittableRandom random) {
        Map<String, List<Value>> columns = new LinkedHashMap<>(model.columns());
        double noise = random.nextDouble();
        for (int classes : List.of(3, 9)) {
            columns.put(
                    classes == 3 ? "three" : "many",
                    IntStream.range(0, model.rows())
                            .mapToObj(row -> random.nextInt(50) == 0
                                    ? null
                                    : Value.of("c"
                                            + (random.nextDouble() > noise
                                                            && model.cell("price", row) instanceof Value.Numeric price
                                                    ? Math.floorMod((int) price.toDouble() / 7, classes)
                                                    : random.nextInt(classes))))
                            .toList());
        }
        return new Model(columns);
    }

    private static Tree grow(Map<String, List<Object>> columns, TreeSettings.Pruning pruning) throws IOException {
        Map<String, List<Value>> values = new TreeMap<>();
        columns.forEach((name, cells) -> values.put(
                name,
                cells.stream()
                        .map(cell -> cell instanceof Integer number ? Value.of(number) : Value.of(cell.toString()))
                        .toList()));
        try (Table table = TestTables.store(new Model(values), new SplittableRandom(1))) {
            return grow(
                    table,
                    "class",
                    values.keySet().stream()
                            .filter(name -> !name.equals("class"))
                            .toList(),
                    new TreeSettings(20, 1, pruning),
                    MemoryBudget.standard(),
                    TestTables.WORKERS);
        }
    }

    /** Section 4 of Wang, Iyer and Vitter. Both columns tie at the root, where age is first here and chosen there. */
    @Test
    void growsTheWorkedExampleOfMind() throws IOException {
        Tree tree = grow(
                Map.of(
                        "salary",
                        List.of(65, 15, 75, 15, 100, 60, 62),
                        "age",
                        List.of(30, 23, 40, 28, 55, 45, 30),
                        "class",
                        List.of("Safe", "Risky", "Safe", "Risky", "Safe", "Safe", "Risky")),
                TreeSettings.Pruning.NONE);

        assertThat(TreeText.lines(tree))
                .containsExactly(
                        "all rows",
                        "age <= 30",
                        "|  salary <= 62  -> Risky",
                        "|  salary > 62  -> Safe",
                        "age > 30  -> Safe");
        assertThat(BruteForceSplits.gini(
                        tree.nodes().get(1).counts().stream()
                                .mapToLong(count -> count)
                                .toArray(),
                        new long[] {3, 4},
                        1))
                .isCloseTo(0.21428, within(1e-5));
        assertThat(tree.importance().get("age")).isCloseTo(0.5625, within(1e-12));
    }

    @Test
    void pruningKeepsTheSignalAndDropsTheNoise() throws IOException {
        SplittableRandom random = new SplittableRandom(3);
        List<Integer> signal = random.ints(5000, 0, 10).boxed().toList();
        Map<String, List<Object>> columns = Map.of(
                "signal",
                List.copyOf(signal),
                "noise",
                List.copyOf(random.ints(5000, 0, 9000).boxed().toList()),
                "class",
                signal.stream()
                        .<Object>map(value -> random.nextDouble() < (value <= 3 ? 0.8 : 0.3) ? "a" : "b")
                        .toList());

        assertThat(grow(columns, TreeSettings.Pruning.NONE).leaves()).isGreaterThan(100);
        assertThat(TreeText.lines(grow(columns, TreeSettings.Pruning.MDL)))
                .containsExactly("all rows", "signal <= 3  -> a", "signal > 3  -> b");
    }

    @Test
    void theHeuristicSeparatesManyValuesOfManyClasses() throws IOException {
        List<Integer> codes = new SplittableRandom(4).ints(8000, 0, 400).boxed().toList();

        Tree tree = grow(
                Map.of(
                        "code",
                        codes.stream().<Object>map(code -> "v" + code).toList(),
                        "class",
                        codes.stream().<Object>map(code -> "c" + code % 4).toList()),
                TreeSettings.Pruning.MDL);

        assertThat(tree.leaves()).isEqualTo(4);
        assertThat(tree.nodes()).filteredOn(node -> node.split() == null).allMatch(node -> node.probability() == 1);
    }
}
