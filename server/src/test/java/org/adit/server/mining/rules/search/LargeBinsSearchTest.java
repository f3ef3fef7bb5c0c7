package org.adit.server.mining.rules.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.engine.Engine;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.RunningFigures;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.Scorer;
import org.adit.server.mining.objective.quality.Qualities;
import org.adit.server.mining.objective.quality.Quality;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.rules.Direction;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.Table;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.FewValuesAtOnce;
import org.adit.server.testing.Model;

/** Intervals and the exhaustive search on a column with more values than are held at a time. */
class LargeBinsSearchTest {

    private record Found(List<Cover> rules, List<Double> scores, long hypotheses) {
        static Found of(List<Rule> rules, RuleSearch search) {
            return new Found(
                    rules.stream().map(Rule::cover).toList(),
                    rules.stream().map(Rule::score).toList(),
                    search.monitor().hypotheses());
        }
    }

    private record Case(Model model, String target, Quality quality, int sign, long minCover) {
        /** The target is higher in a stretch of x, which is pure in some cases and mere noise in others. */
        static Case random(SplittableRandom random, int rows) {
            int spread = random.nextBoolean() ? rows : 50 * rows;
            int from = random.nextInt(spread);
            int to = from + random.nextInt(spread / 2);
            double outside = List.of(0.001, 0.2, 0.5).get(random.nextInt(3));
            double inside = List.of(0.5, 0.7, 1.0).get(random.nextInt(3));
            double gaps = random.nextBoolean() ? 0 : 0.1;
            Map<String, List<Value>> columns = new TreeMap<>();
            for (int row = 0; row < rows; row++) {
                int x = random.nextInt(20) == 0 ? spread / 3 : random.nextInt(spread);
                boolean hit = row == 0 || random.nextDouble() < (x >= from && x <= to ? inside : outside);
                Map<String, Value> cells = new HashMap<>(Map.of(
                        "town", Value.of("t" + random.nextInt(3)),
                        "zip", Value.of("z" + (random.nextInt(10) == 0 ? 77 : random.nextInt(rows))),
                        "y", Value.of(hit ? "yes" : "no"),
                        "amount", Value.of(random.nextInt(5) + (hit ? 5 : 0))));
                cells.put("x", random.nextDouble() < gaps ? null : Value.of(x));
                cells.forEach((name, cell) -> columns.computeIfAbsent(name, absent -> new ArrayList<>())
                        .add(cell));
            }
            Quality quality = Qualities.all(random.nextDouble()).get(random.nextInt(7));
            return new Case(
                    new Model(columns),
                    quality.need() == Quality.Need.NOTHING && random.nextInt(3) == 0 ? "amount" : "y=yes",
                    quality,
                    random.nextBoolean() ? 1 : -1,
                    random.nextInt(1, random.nextBoolean() ? 20 : rows / 4));
        }

        RuleSearch search(Primitives data, List<String> columns, int depth) {
            Observations rows = Observations.ofRows(data);
            return new RuleSearch(
                    new Population(
                            rows,
                            Objectives.resolve(target, Cover.ALL, rows, Reporter.SILENT)
                                    .getFirst()),
                    sign,
                    Attribute.of(data, columns),
                    new SearchSettings(quality, Direction.BOTH, 3, depth, 5, minCover),
                    minCover,
                    SearchMonitor.silent());
        }

        Found interval(Primitives data, Cover parentRows, int valuesPerBlock) {
            RuleSearch search = search(data, List.of("x"), 2);
            TopRules best = new TopRules(1, Double.MIN_VALUE);
            ParentRule parent =
                    new ParentRule(search, search.scorer(), search.rule(parentRows), search.attributes(), best, false);
            Histogram histogram =
                    Histograms.one(data, parent.rows(), "x", search.population().lanes());
            new BestInterval(search.population(), parent, search.attributes().getFirst(), histogram)
                    .offer(valuesPerBlock);
            best.best()
                    .forEach(rule -> assertThat(rule.figures())
                            .isEqualTo(search.population().figures(rule.cover())));
            return Found.of(best.best(), search);
        }

        /** The best score of an interval, and then the best of a cut or the parent. */
        double[] bestScores(Primitives data, Cover parentRows) {
            RuleSearch search = search(data, List.of("x"), 2);
            Rule parent = search.rule(parentRows);
            List<Figures> before = new ArrayList<>(List.of(Figures.zero(2)));
            Histogram histogram =
                    Histograms.one(data, parentRows, "x", search.population().lanes());
            Histograms.readInOrder(
                    data,
                    parentRows,
                    search.attributes().getFirst(),
                    search.population().lanes(),
                    histogram,
                    Histograms.occupiedBins(histogram),
                    (bin, around, values) -> IntStream.range(0, values.size())
                            .forEach(at -> before.add(before.getLast().plus(Figures.ofBin(values.histogram(), at)))));
            double[] best = {0, Math.max(0, parent.score())};
            Scorer scorer = search.scorer();
            RunningFigures cover = new RunningFigures(2);
            for (int start = 0; start < before.size(); start++) {
                for (int end = start + 1; end < before.size(); end++) {
                    long rows = cover.set(before.get(end))
                            .subtract(before.get(start))
                            .rows();
                    if (rows >= minCover && rows < parent.rows()) {
                        int kind = start == 0 || end == before.size() - 1 ? 1 : 0;
                        best[kind] = Math.max(best[kind], scorer.score(cover));
                    }
                }
            }
            return best;
        }
    }

    @Property(tries = 60, seed = "1")
    void blocksGiveTheBestOfAllPairsOfValuesHoweverFewAreHeld(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Case test = Case.random(random, random.nextInt(600, 1500));
        Cover parent =
                random.nextInt(3) == 0 ? Cover.select(Condition.of("town", Operator.EQUAL, Value.of("t1"))) : Cover.ALL;
        int valuesPerBlock = random.nextInt(1, 100);
        try (Table table = TestTables.store(test.model(), random)) {
            Engine engine = new Engine(table, TestTables.WORKERS, MemoryBudget.standard());
            Found found = test.interval(engine, parent, valuesPerBlock);
            double[] best = test.bestScores(engine, parent);
            if (best[0] > best[1] * (1 + 1e-9) || !found.rules().isEmpty()) {
                assertThat(found.scores())
                        .singleElement()
                        .satisfies(score ->
                                assertThat(score).isCloseTo(Math.max(best[0], best[1]), withinPercentage(1e-7)));
            }
            int limit = random.nextBoolean() ? 2 : 5 * valuesPerBlock;
            FewValuesAtOnce few = new FewValuesAtOnce(engine, limit);
            assertThat(test.interval(few.primitives(), parent, valuesPerBlock)).isEqualTo(found);
            assertThat(few.most()).isLessThanOrEqualTo(limit);
        }
    }

    @Property(tries = 16, seed = "2")
    void theExhaustiveSearchFindsAndCountsTheSameInRuns(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        int depth = random.nextInt(4) == 0 ? 2 : 1;
        Case test = Case.random(random, depth == 2 ? 700 : 6000);
        List<String> columns = depth == 2 ? List.of("town", "x") : List.of("town", "x", "zip");
        Function<Primitives, Found> run = data -> {
            RuleSearch search = test.search(data, columns, depth);
            return Found.of(new ExhaustiveSearch(search, 5).run(), search);
        };
        try (Table table = TestTables.store(test.model(), random)) {
            Engine engine = new Engine(table, TestTables.WORKERS, MemoryBudget.standard());
            FewValuesAtOnce few = new FewValuesAtOnce(engine, 1);
            Found found = run.apply(engine);
            assertThat(found.rules()).isNotEmpty();
            assertThat(run.apply(few.primitives())).isEqualTo(found);
            // None arrives if the bounds rule out every run.
            assertThat(few.most()).isLessThanOrEqualTo(1);
        }
    }
}
