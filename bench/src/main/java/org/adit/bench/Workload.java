package org.adit.bench;

import java.util.List;
import java.util.Locale;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.server.engine.Engine;
import org.adit.server.generate.Generator;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.objective.Finding;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.quality.Qualities;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.rules.Direction;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.search.SearchMonitor;
import org.adit.server.mining.rules.validation.Checks;
import org.adit.server.mining.rules.validation.RuleMiner;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Table;
import org.jspecify.annotations.Nullable;

/** The tables that searches are timed on. The last column of each is the class. */
enum Workload {
    NARROW("y", "yes"),
    AGRAWAL("class", "A"),
    INSURANCE("accident", "yes");

    /** The search of every suite but the paper's. */
    static final SearchSettings SEARCH = new SearchSettings(Qualities.Z, Direction.HIGH, 10, 4, 10, 30);

    final String targetColumn;
    final String targetValue;

    Workload(String targetColumn, String targetValue) {
        this.targetColumn = targetColumn;
        this.targetValue = targetValue;
    }

    String target() {
        return targetColumn + "=" + targetValue;
    }

    List<String> columns() {
        return this == NARROW ? NarrowTable.COLUMNS : Generator.valueOf(name()).columns();
    }

    Iterable<List<@Nullable Object>> rows(long count) {
        return rows(count, 1);
    }

    Iterable<List<@Nullable Object>> rows(long count, long seed) {
        return this == NARROW
                ? NarrowTable.rows(count, seed)
                : Generator.valueOf(name()).rows(count, seed, made -> {});
    }

    /** A whole search on a new engine, which has nothing from earlier ones. */
    Outcome search(Table table, Workers workers, SearchSettings settings) {
        Engine engine = new Engine(table, workers, MemoryBudget.standard());
        Objective target = Objectives.resolve(target(), Cover.ALL, Observations.ofRows(engine), Reporter.SILENT)
                .getFirst();
        SearchMonitor monitor = SearchMonitor.silent();
        List<Attribute> attributes =
                Attribute.of(engine, columns().subList(0, columns().size() - 1));
        return new Outcome(
                new RuleMiner(
                                new Population(Observations.ofRows(engine), target),
                                attributes,
                                settings,
                                Checks.RAW,
                                monitor)
                        .run()
                        .findings(),
                monitor.hypotheses());
    }

    record Outcome(List<Finding> findings, long hypotheses) {}

    String label(long rows) {
        return this + ", " + Wording.count(rows, "row");
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
