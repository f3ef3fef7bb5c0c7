package org.adit.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.bench.BeamSteps.Cell;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.SearchSettings;

/** Adit's beam search for high z, with DuckDB doing all that touches rows. The tables have no missing values. */
final class DuckSearch {
    private final DuckTable duck;
    private final DuckSetup setup;
    private final SearchSettings settings;
    private final BeamSteps steps;
    private final Map<Cover, String> materialised = new HashMap<>();

    DuckSearch(DuckTable duck, DuckSetup setup, SearchSettings settings) {
        this.duck = duck;
        this.setup = setup;
        this.settings = settings;
        this.steps = new BeamSteps(duck.rows, duck.positives, settings);
    }

    /** The best rules, or none if a level ends past the time limit. */
    List<Rule> run(double timeLimitMilliseconds) {
        long start = System.nanoTime();
        List<Rule> best = steps.search(this::extend, () -> (System.nanoTime() - start) / 1e6 > timeLimitMilliseconds);
        materialised.values().forEach(table -> duck.execute("DROP TABLE " + table));
        return best;
    }

    private List<Rule> extend(List<Rule> beam) {
        List<Rule> children = new ArrayList<>();
        if (setup.covers() == DuckSetup.Covers.MEMBERSHIP_MASK && beam.size() > 1) {
            String mask = IntStream.range(0, beam.size())
                    .mapToObj(i -> "(" + beam.get(i).cover() + ")::USMALLINT * " + (1 << i))
                    .collect(Collectors.joining(" + "));
            duck.execute("CREATE TEMP TABLE level AS FROM (SELECT *, (" + mask
                    + ")::USMALLINT AS mask FROM t) WHERE mask > 0");
            extend(
                    beam,
                    Cover.ALL,
                    columns -> DuckSql.unmasked(
                            DuckSql.histograms(duck, columns, "level", "mask", setup.grouping()), beam.size()),
                    children);
            duck.execute("DROP TABLE level");
            return children;
        }
        for (Rule parent : beam) {
            String relation = relationOf(parent.cover());
            extend(
                    List.of(parent),
                    parent.cover(),
                    columns -> DuckSql.histograms(duck, columns, relation, "0", setup.grouping()),
                    children);
        }
        return children;
    }

    private String relationOf(Cover cover) {
        if (cover.equals(Cover.ALL)) {
            return "t";
        }
        if (setup.covers() != DuckSetup.Covers.MATERIALISED_COVERS) {
            return "(FROM t WHERE " + cover + ")";
        }
        String table = "cover" + materialised.size();
        duck.execute("CREATE TEMP TABLE " + table + " AS FROM " + materialised.getOrDefault(steps.parentOf(cover), "t")
                + " WHERE " + cover);
        materialised.put(cover, table);
        return table;
    }

    private void extend(
            List<Rule> parents, Cover shared, Function<List<Integer>, String> histograms, List<Rule> children) {
        List<Integer> inSql = new ArrayList<>();
        List<Integer> inClient = new ArrayList<>();
        for (int i = 0; i < duck.columns.size(); i++) {
            DuckTable.Column column = duck.columns.get(i);
            if (shared.conditions().stream()
                    .noneMatch(condition ->
                            condition.fixesColumn() && condition.column().equals(column.name()))) {
                (column.wide() || (!column.isText() && setup.cuts() == DuckSetup.Cuts.WINDOW_CUTS) ? inSql : inClient)
                        .add(i);
            }
        }
        if (!inSql.isEmpty()) {
            duck.query(DuckSql.bestCuts(histograms.apply(inSql), parents, duck, settings.minCover()), row -> {
                Rule parent = parents.get(row.getInt(1));
                DuckTable.Column column = duck.columns.get(row.getInt(2));
                steps.addCut(
                        parent,
                        column.name(),
                        Operator.AT_MOST,
                        new Cell(row.getInt(3), row.getLong(4), row.getLong(5)),
                        children);
                steps.addCut(
                        parent,
                        column.name(),
                        Operator.AT_LEAST,
                        new Cell(row.getInt(6), row.getLong(7), row.getLong(8)),
                        children);
            });
        }
        if (!inClient.isEmpty()) {
            Map<List<Integer>, List<Cell>> cells = new HashMap<>();
            duck.query(
                    histograms.apply(inClient),
                    row -> cells.computeIfAbsent(List.of(row.getInt(1), row.getInt(2)), key -> new ArrayList<>())
                            .add(new Cell(row.getInt(3), row.getLong(4), row.getLong(5))));
            cells.forEach((key, histogram) -> {
                DuckTable.Column column = duck.columns.get(key.get(1));
                steps.addAll(
                        parents.get(key.get(0)),
                        column.name(),
                        column.isText() ? column.labels()::get : null,
                        histogram,
                        children);
            });
        }
    }
}
