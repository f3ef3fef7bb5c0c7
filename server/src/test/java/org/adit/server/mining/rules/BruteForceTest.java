package org.adit.server.mining.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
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
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.objective.quality.Qualities;
import org.adit.server.mining.objective.quality.Quality;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.rules.search.SearchMonitor;
import org.adit.server.mining.rules.validation.Checks;
import org.adit.server.mining.rules.validation.RuleMiner;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.Table;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.Model;

/** The exhaustive search, sets and intervals, against trying everything. */
class BruteForceTest {
    @SuppressWarnings("ArrayRecordComponent") // Cases are never compared.
    private record Case(
            Model model,
            boolean ofMean,
            Quality quality,
            int sign,
            long minCover,
            int[] population,
            long[] weights,
            Baseline baseline) {
        static Case random(SplittableRandom random, int rows) {
            Model model = Stream.generate(() -> Model.random(random, rows))
                    .filter(made -> made.showsTypes(0, rows)
                            && made.describe("y").distinct() > 1
                            && made.describe("amount").distinct() > 1)
                    .findFirst()
                    .orElseThrow();
            Quality quality = Qualities.all(random.nextDouble()).get(random.nextInt(7));
            boolean ofMean =
                    List.of("z", "wracc", "confidence", "power").contains(quality.name()) && random.nextInt(3) == 0;
            int[] population = IntStream.range(0, rows)
                    .filter(row -> !ofMean || model.cell("amount", row) != null)
                    .toArray();
            long[] weights = new long[rows];
            for (int row : population) {
                weights[row] = ofMean
                        ? ((Value.Whole) model.cell("amount", row)).number()
                        : model.cell("y", row).equals(Value.of("yes")) ? 1 : 0;
            }
            double sum = (double) Arrays.stream(weights).sum();
            double squares = Arrays.stream(population)
                    .mapToDouble(row -> Math.pow(weights[row] - sum / population.length, 2))
                    .sum();
            return new Case(
                    model,
                    ofMean,
                    quality,
                    random.nextBoolean() ? 1 : -1,
                    random.nextBoolean() ? 1 : random.nextInt(1, rows / 3),
                    population,
                    weights,
                    new Baseline(population.length, sum, Math.sqrt(squares / population.length)));
        }

        BitSet rowsOf(Cover cover) {
            BitSet rows = new BitSet();
            Arrays.stream(population).filter(row -> model.covers(cover, row)).forEach(rows::set);
            return rows;
        }

        /** The size of the quality by the manual's formulas, or 0 for a cover that is too small or on the wrong side. */
        double strength(BitSet rows) {
            double n = rows.cardinality();
            double total = (double) baseline.rows();
            double m = rows.stream().mapToLong(row -> weights[row]).sum() / n;
            double m0 = baseline.sum() / total;
            double effect = sign * (m - m0);
            if (n < minCover || n == total || effect < 1e-12) {
                return 0;
            }
            return switch (quality.name()) {
                case "z" -> Math.sqrt(n) * effect / baseline.deviation();
                case "wracc" -> n / total * effect;
                case "chi2" -> n * total / (total - n) * effect * effect / (m0 * (1 - m0));
                case "infogain" ->
                    entropy(m0)
                            - n / total * entropy(m)
                            - (1 - n / total) * entropy((baseline.sum() - n * m) / (total - n));
                case "power" -> quality.strength(n, n * total * effect, baseline);
                default -> effect;
            };
        }

        private static double entropy(double rate) {
            return rate < 1e-12 || rate > 1 - 1e-12
                    ? 0
                    : -(rate * Math.log(rate) + (1 - rate) * Math.log(1 - rate)) / Math.log(2);
        }

        List<Value> values(String column) {
            return model.columns().get(column).stream()
                    .filter(Objects::nonNull)
                    .distinct()
                    .sorted()
                    .toList();
        }

        List<Finding> search(
                SplittableRandom random,
                List<String> columns,
                SearchSettings.Strategy strategy,
                int depth,
                int top,
                SearchSettings.Extra... extras)
                throws IOException {
            try (Table table = TestTables.store(model, random)) {
                Engine engine = new Engine(
                        table, TestTables.WORKERS, new MemoryBudget(random.nextBoolean() ? 100_000 : 1 << 28));
                Objective target = Objectives.resolve(
                                ofMean ? "amount" : "y=yes", Cover.ALL, Observations.ofRows(engine), Reporter.SILENT)
                        .getFirst();
                SearchSettings settings = new SearchSettings(
                        quality,
                        sign > 0 ? Direction.HIGH : Direction.LOW,
                        3,
                        depth,
                        top,
                        minCover,
                        List.of(extras),
                        List.of(),
                        new SearchSettings.Method(strategy, 0, 0, 20, 1));
                List<Finding> found = new RuleMiner(
                                new Population(Observations.ofRows(engine), target),
                                Attribute.of(engine, columns),
                                settings,
                                Checks.RAW,
                                SearchMonitor.silent())
                        .run()
                        .findings();
                for (Finding finding : found) {
                    assertThat(finding.rows()).isEqualTo(rowsOf(finding.rule()).cardinality());
                    if (List.of("z", "wracc", "chi2", "infogain").contains(quality.name())) {
                        assertThat(Math.abs(finding.quality()))
                                .isCloseTo(strength(rowsOf(finding.rule())), within(1e-9));
                    }
                }
                return found;
            }
        }

        /** The strengths of the findings are the highest of all, with none left out between them. */
        void assertBest(List<Finding> found, Stream<BitSet> all) {
            List<Long> expected = levels(all);
            List<Long> actual = levels(found.stream().map(finding -> rowsOf(finding.rule())));
            assertThat(actual)
                    .as("%s %s", quality, found)
                    .isEqualTo(
                            expected.stream().limit(Math.max(1, actual.size())).toList());
        }

        private List<Long> levels(Stream<BitSet> covers) {
            return covers.map(rows -> Math.round(strength(rows) * 1e9 + 0.123))
                    .filter(level -> level > 0)
                    .distinct()
                    .sorted(Comparator.reverseOrder())
                    .toList();
        }
    }

    @Property(seed = "1", tries = 25)
    void theExhaustiveSearchFindsTheBestOfAllRules(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        boolean binned = random.nextInt(8) == 0;
        Case test = Case.random(random, binned ? random.nextInt(400, 600) : random.nextInt(12, 70));
        List<String> columns = binned
                ? List.of("flag", "serial", "zip")
                : List.of("flag", "town", random.nextBoolean() ? "age" : "price");
        int depth = random.nextInt(1, binned ? 3 : 4);
        boolean excludes = !binned && random.nextBoolean();
        Set<BitSet> singles = new HashSet<>();
        for (String column : columns) {
            boolean isText = test.values(column).getFirst() instanceof Value.Text;
            List<Operator> operators = !isText
                    ? List.of(Operator.AT_MOST, Operator.AT_LEAST)
                    : excludes && test.values(column).size() > 2
                            ? List.of(Operator.EQUAL, Operator.NOT_EQUAL)
                            : List.of(Operator.EQUAL);
            singles.add(test.rowsOf(Cover.select(Condition.of(column, Operator.IS_MISSING))));
            operators.forEach(operator -> test.values(column)
                    .forEach(value -> singles.add(test.rowsOf(Cover.select(Condition.of(column, operator, value))))));
        }
        Set<BitSet> all = new HashSet<>(singles);
        for (int length = 1; length < depth; length++) {
            for (BitSet shorter : List.copyOf(all)) {
                for (BitSet single : singles) {
                    BitSet both = (BitSet) shorter.clone();
                    both.and(single);
                    all.add(both);
                }
            }
        }

        SearchSettings.Extra[] extras =
                excludes ? new SearchSettings.Extra[] {SearchSettings.Extra.NOT_EQUAL} : new SearchSettings.Extra[0];
        test.assertBest(
                test.search(random, columns, SearchSettings.Strategy.EXHAUSTIVE, depth, random.nextInt(1, 20), extras),
                all.stream());
    }

    @Property(seed = "2", tries = 50)
    void theBestSetIsTheBestOfAllSubsets(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Case test = Case.random(random, random.nextInt(30, 300));
        List<BitSet> ofValue = test.values("town").stream()
                .map(value -> test.rowsOf(Cover.select(Condition.of("town", Operator.EQUAL, value))))
                .toList();
        Stream<BitSet> subsets = IntStream.range(1, 1 << ofValue.size()).mapToObj(chosen -> {
            BitSet rows = new BitSet();
            BitSet.valueOf(new long[] {chosen}).stream().forEach(value -> rows.or(ofValue.get(value)));
            return rows;
        });

        test.assertBest(
                test.search(random, List.of("town"), SearchSettings.Strategy.BEAM, 1, 1, SearchSettings.Extra.SET),
                Stream.concat(subsets, missing(test, "town")));
    }

    @Property(seed = "3", tries = 25)
    void theBestIntervalIsTheBestOfAllPairsOfValues(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Case test = Case.random(random, random.nextInt(5) == 0 ? 600 : random.nextInt(12, 200));
        List<BitSet> ofValue = test.values("price").stream()
                .map(value -> test.rowsOf(Cover.select(Condition.of("price", Operator.EQUAL, value))))
                .toList();
        Stream<BitSet> intervals = IntStream.range(0, ofValue.size()).boxed().flatMap(first -> {
            BitSet rows = new BitSet();
            return ofValue.stream().skip(first).map(more -> {
                rows.or(more);
                return (BitSet) rows.clone();
            });
        });

        test.assertBest(
                test.search(
                        random, List.of("price"), SearchSettings.Strategy.BEAM, 1, 1, SearchSettings.Extra.INTERVAL),
                Stream.concat(intervals, missing(test, "price")));
    }

    private static Stream<BitSet> missing(Case test, String column) {
        return Stream.of(test.rowsOf(Cover.select(Condition.of(column, Operator.IS_MISSING))));
    }

    @Property(seed = "4", tries = 10)
    void randomSearchesAreSeededAndFindTheBestCondition(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Case test = Case.random(random, random.nextInt(100, 900));
        SearchSettings.Strategy strategy =
                random.nextBoolean() ? SearchSettings.Strategy.ANNEAL : SearchSettings.Strategy.GENETIC;
        List<String> columns = List.of("flag", "town", "price");

        assertThat(test.search(random, columns, strategy, 3, 5))
                .allMatch(finding -> finding.rule().conditions().size() <= 3 && finding.rows() >= test.minCover())
                .map(Finding::rule)
                .isEqualTo(rulesOf(test.search(random, columns, strategy, 3, 5)));
        assertThat(rulesOf(test.search(random, columns, strategy, 1, 1)))
                .isEqualTo(rulesOf(test.search(random, columns, SearchSettings.Strategy.BEAM, 1, 1)));
    }

    private static List<Cover> rulesOf(List<Finding> findings) {
        return findings.stream().map(Finding::rule).toList();
    }
}
