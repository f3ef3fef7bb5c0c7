package org.adit.server.mining.tree;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.engine.Engine;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.observation.Observations;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.Table;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.FewValuesAtOnce;
import org.adit.server.testing.Model;

/** A tree whose bins come in runs, as on a cluster, is the one that whole bins give. */
class LargeBinsTreeTest {
    private static Model model(SplittableRandom random, int rows) {
        int spread = random.nextBoolean() ? rows / 2 : 50 * rows;
        int classes = List.of(2, 2, 3, 7).get(random.nextInt(4));
        double noise = List.of(0.0, 0.3, 1.0).get(random.nextInt(3));
        double gaps = random.nextBoolean() ? 0 : 0.1;
        Map<String, List<Value>> columns = new TreeMap<>();
        for (int row = 0; row < rows; row++) {
            int x = random.nextInt(spread);
            int level = random.nextDouble() < noise ? random.nextInt(classes) : (int) (11L * x / spread % classes);
            Map<String, Value> cells = new HashMap<>(Map.of(
                    "z", Value.of(random.nextGaussian()),
                    "code", Value.of("c" + random.nextInt(1500)),
                    "class", Value.of("c" + level),
                    "amount", Value.of(level + noise * random.nextInt(5)),
                    "weight", Value.of(random.nextInt(8) / 4.0)));
            cells.put("x", random.nextDouble() < gaps ? null : Value.of(x));
            cells.forEach((name, cell) ->
                    columns.computeIfAbsent(name, absent -> new ArrayList<>()).add(cell));
        }
        return new Model(columns);
    }

    @Property(tries = 24, seed = "1")
    void runsChangeNothing(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        boolean regresses = random.nextInt(3) == 0;
        boolean weighs = random.nextInt(3) == 0;
        double rowsPerSlicedCell = random.nextBoolean() ? 0 : 1e9;
        List<String> columns = random.nextInt(4) == 0 ? List.of("x", "code") : List.of("x", "z");
        TreeSettings settings = new TreeSettings(4, random.nextBoolean() ? 1 : 40, TreeSettings.Pruning.NONE);
        Function<Primitives, Tree> grow = data -> {
            Observations plain = Observations.ofRows(data);
            Observations rows =
                    weighs ? plain.weightedBy(data.table().column("weight"), Cover.ALL, Cover::toString) : plain;
            Outcome outcome = regresses
                    ? Numbers.of(rows, Cover.ALL, data.table().column("amount"), Reporter.SILENT)
                    : Classes.of(rows, Cover.ALL, data.table().column("class"), Reporter.SILENT);
            return new Grower(
                            outcome,
                            Attribute.of(data, columns),
                            settings,
                            TestTables.WORKERS,
                            MemoryBudget.standard(),
                            Reporter.SILENT,
                            line -> {},
                            rowsPerSlicedCell)
                    .grow();
        };
        try (Table table = TestTables.store(model(random, random.nextInt(4000, 12_000)), random)) {
            Engine engine = new Engine(table, TestTables.WORKERS, MemoryBudget.standard());
            int limit = random.nextInt(1, 4);
            FewValuesAtOnce few = new FewValuesAtOnce(engine, limit);
            assertThat(grow.apply(few.primitives())).isEqualTo(grow.apply(engine));
            assertThat(few.most()).isBetween(1, limit);
            if (rowsPerSlicedCell > 0 && columns.contains("z")) {
                assertThat(few.passedOver()).isPositive();
            }
        }
    }
}
