package org.adit.server.mining.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.result.Field;
import org.adit.server.engine.Engine;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Fisher;
import org.adit.server.mining.objective.Finding;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.objective.quality.Qualities;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.rules.search.SearchMonitor;
import org.adit.server.mining.rules.validation.Checks;
import org.adit.server.mining.rules.validation.RuleMiner;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.Table;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.Model;
import org.junit.jupiter.api.Test;

/** An objective that the product does not know, with three lanes and no bound, works through the searches as they are. */
class NewObjectiveTest {
    private static final Cover YES = Cover.select(Condition.of("y", Operator.EQUAL, Value.of("yes")));
    private static final Cover OFF = Cover.select(Condition.of("flag", Operator.EQUAL, Value.of("off")));
    private static final List<String> COLUMNS = List.of("town", "age", "price", "serial");

    /** The share of "yes" among a group's rows whose flag is off. */
    private record ConditionalRate(Figures total) implements Objective {
        @Override
        public String label() {
            return "yes if off";
        }

        @Override
        public Set<String> columns() {
            return Set.of("y", "flag");
        }

        @Override
        public Cover population() {
            return Cover.ALL;
        }

        @Override
        public Lanes lanes() {
            return Lanes.of(Lane.count(YES.semijoin(OFF)), Lane.count(OFF));
        }

        @Override
        public double value(Figures figures) {
            return (double) figures.amount(1) / figures.amount(2);
        }

        @Override
        public double gain(Figures part, Figures compared) {
            return part.amount(2) == 0 ? 0 : (value(part) - value(compared)) * part.rows() * compared.rows();
        }

        @Override
        public Baseline baseline(Figures compared, int sign) {
            double rate = value(compared);
            return new Baseline(compared.rows(), rate * compared.rows(), Math.sqrt(rate * (1 - rate)));
        }

        @Override
        public double pValue(Population rows, Cover inner, Cover outer, int sign) {
            Figures part = rows.figures(inner);
            Figures all = rows.figures(outer);
            return Fisher.p(part.amount(1), part.amount(2), all.amount(1), all.amount(2));
        }

        @Override
        public IntervalEstimate estimate(Population rows, Cover cover) {
            Figures figures = rows.figures(cover);
            return new IntervalEstimate(value(figures), 0, 1);
        }

        @Override
        public String valueName() {
            return "share";
        }

        @Override
        public Field.Style valueStyle() {
            return Field.Style.PERCENT;
        }
    }

    private static Figures count(Model model, Cover rule) {
        return Figures.of(
                model.rowsOf(rule).length,
                model.rowsOf(rule.semijoin(YES).semijoin(OFF)).length,
                model.rowsOf(rule.semijoin(OFF)).length);
    }

    private static Model randomModel(SplittableRandom random) {
        return Stream.generate(() -> Model.random(random, 900))
                .filter(made -> made.showsTypes(0, made.rows())
                        && count(made, Cover.ALL).amount(1) > 0
                        && count(made, Cover.ALL).amount(1)
                                < count(made, Cover.ALL).amount(2))
                .findFirst()
                .orElseThrow();
    }

    private static List<Finding> search(
            Table table, Objective objective, List<String> columns, int depth, Checks checks) {
        Engine engine = new Engine(table, TestTables.WORKERS, MemoryBudget.standard());
        return new RuleMiner(
                        new Population(Observations.ofRows(engine), objective),
                        Attribute.of(engine, columns),
                        new SearchSettings(Qualities.Z, Direction.HIGH, 4, depth, 10, 5),
                        checks,
                        SearchMonitor.silent())
                .run()
                .findings();
    }

    @Property(seed = "1", tries = 10)
    void everyFindingHasTheFiguresOfItsRows(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Model model = randomModel(random);
        Objective objective = new ConditionalRate(count(model, Cover.ALL));
        try (Table table = TestTables.store(model, random)) {
            List<Finding> raw = search(table, objective, COLUMNS, 3, Checks.RAW);
            assertThat(raw).isNotEmpty();
            assertThat(Stream.concat(raw.stream(), search(table, objective, COLUMNS, 3, Checks.USUAL).stream()))
                    .allSatisfy(finding -> {
                        assertThat(finding.figures()).isEqualTo(count(model, finding.rule()));
                        assertThat(finding.value()).isGreaterThan(objective.overall());
                    });
        }
    }

    @Property(seed = "2", tries = 10)
    void aCutEndsAtItsBestExactPlace(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Model model = randomModel(random);
        Objective objective = new ConditionalRate(count(model, Cover.ALL));
        try (Table table = TestTables.store(model, random)) {
            List<Finding> cuts = search(table, objective, List.of("serial"), 1, Checks.RAW).stream()
                    .filter(finding -> finding.rule().conditions().getFirst().operator() != Operator.IS_MISSING)
                    .toList();
            assertThat(cuts).isNotEmpty().allSatisfy(finding -> {
                Operator operator = finding.rule().conditions().getFirst().operator();
                double best = model.columns().get("serial").stream()
                        .filter(Objects::nonNull)
                        .map(value -> count(model, Cover.select(Condition.of("serial", operator, value))))
                        .filter(figures -> figures.rows() >= 5 && figures.amount(2) > 0)
                        .mapToDouble(figures -> z(objective, figures))
                        .max()
                        .orElseThrow();
                assertThat(finding.quality()).isCloseTo(best, within(1e-9));
            });
        }
    }

    private static double z(Objective objective, Figures figures) {
        double overall = objective.overall();
        return Math.sqrt((double) figures.rows())
                * (objective.value(figures) - overall)
                / Math.sqrt(overall * (1 - overall));
    }

    @Test
    void whatItCannotServeIsRefused() {
        Objective objective = new ConditionalRate(Figures.of(10, 2, 5));
        SearchSettings sets = new SearchSettings(
                Qualities.Z,
                Direction.HIGH,
                1,
                1,
                1,
                1,
                List.of(SearchSettings.Extra.SET),
                List.of(),
                SearchSettings.Method.PLAIN_BEAM);
        assertThatThrownBy(() -> sets.requireFit(objective)).hasMessageContaining("leave them out of --conditions");
    }
}
