package org.adit.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.rules.Baseline;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.quality.Qualities;

/** Adit's beam search for high z, with DuckDB doing all that touches rows. The tables have no missing values. */
final class DuckSearch {
    private final DuckTable duck;
    private final DuckSetup setup;
    private final SearchSettings settings;
    private final Baseline baseline;
    private final Map<Cover, Cover> parentOf = new HashMap<>();
    private final Map<Cover, String> materialised = new HashMap<>();

    private record Cell(int value, long rows, long positives) {}

    DuckSearch(DuckTable duck, DuckSetup setup, SearchSettings settings) {
        this.duck = duck;
        this.setup = setup;
        this.settings = settings;
        this.baseline = new Baseline(
                duck.rows,
                (double) duck.positives,
                Math.sqrt((double) duck.positives * (duck.rows - duck.positives)) / duck.rows);
    }

    /** The best rules, or none if a level ends past the time limit. */
    List<Rule> run(double timeLimitMilliseconds) {
        long start = System.nanoTime();
        List<Rule> all = new ArrayList<>();
        List<Rule> extended = new ArrayList<>();
        List<Rule> beam = List.of(new Rule(Cover.ALL, duck.rows, duck.positives, 0));
        for (int level = 0; level < settings.depth(); level++) {
            if ((System.nanoTime() - start) / 1e6 > timeLimitMilliseconds) {
                all.clear();
                break;
            }
            extended.addAll(beam);
            List<Rule> children = extend(beam);
            all.addAll(children);
            beam = best(children, child -> extended.stream().noneMatch(child::restates), settings.width());
        }
        materialised.values().forEach(table -> duck.execute("DROP TABLE " + table));
        return best(all, rule -> rule.score() > 0, settings.top());
    }

    private static List<Rule> best(List<Rule> rules, Predicate<Rule> eligible, int count) {
        List<Rule> better = new ArrayList<>();
        return rules.stream()
                .sorted()
                .filter(eligible)
                .filter(rule -> {
                    boolean isNew = better.stream().noneMatch(rule::restates);
                    better.add(rule);
                    return isNew;
                })
                .limit(count)
                .toList();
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
        duck.execute("CREATE TEMP TABLE " + table + " AS FROM " + materialised.getOrDefault(parentOf.get(cover), "t")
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
                add(
                        parent,
                        column,
                        Operator.AT_MOST,
                        new Cell(row.getInt(3), row.getLong(4), row.getLong(5)),
                        children);
                add(
                        parent,
                        column,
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
            cells.forEach((key, histogram) ->
                    addAll(parents.get(key.get(0)), duck.columns.get(key.get(1)), histogram, children));
        }
    }

    private void addAll(Rule parent, DuckTable.Column column, List<Cell> histogram, List<Rule> children) {
        if (column.isText()) {
            histogram.forEach(cell -> add(parent, column, Operator.EQUAL, cell, children));
            return;
        }
        histogram.sort(Comparator.comparingInt(Cell::value));
        add(parent, column, Operator.AT_MOST, bestCut(parent, histogram), children);
        add(parent, column, Operator.AT_LEAST, bestCut(parent, histogram.reversed()), children);
    }

    private Cell bestCut(Rule parent, List<Cell> histogram) {
        Cell running = new Cell(0, 0, 0);
        Cell best = running;
        for (Cell cell : histogram) {
            running = new Cell(cell.value(), running.rows() + cell.rows(), running.positives() + cell.positives());
            if (admits(parent, running) && (best.rows() == 0 || score(running) >= score(best))) {
                best = running;
            }
        }
        return best;
    }

    private boolean admits(Rule parent, Cell cell) {
        return cell.rows() >= settings.minCover() && cell.rows() < parent.rows();
    }

    private double score(Cell cell) {
        return Qualities.Z.strength(
                (double) cell.rows(), baseline.gain((double) cell.rows(), (double) cell.positives()), baseline);
    }

    private void add(Rule parent, DuckTable.Column column, Operator operator, Cell cell, List<Rule> children) {
        if (!admits(parent, cell)) {
            return;
        }
        Value value = column.isText() ? Value.of(column.labels().get(cell.value())) : Value.of(cell.value());
        Rule child = new Rule(
                parent.cover().and(Condition.of(column.name(), operator, value)),
                cell.rows(),
                cell.positives(),
                score(cell));
        if (child.cover().conditions().size() > parent.cover().conditions().size() || child.score() > parent.score()) {
            children.add(child);
            parentOf.put(child.cover(), parent.cover());
        }
    }
}
