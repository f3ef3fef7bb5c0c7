package org.adit.server.mining.rules;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.testing.Model;

/** The search of docs/methods/search.md, done by trying every value of every column on every row. */
final class PlainSearch {
    private final Model model;
    private final List<String> columns;
    private final SearchSettings settings;
    private final int[] population;
    private final long[] target;
    private final Baseline baseline;

    PlainSearch(
            Model model,
            List<String> columns,
            SearchSettings settings,
            int[] population,
            IntUnaryOperator weight,
            double deviation) {
        this.model = model;
        this.columns = columns;
        this.settings = settings;
        this.population = population;
        this.target = new long[model.rows()];
        Arrays.stream(population).forEach(row -> target[row] = weight.applyAsInt(row));
        this.baseline =
                new Baseline(population.length, (double) Arrays.stream(target).sum(), deviation);
    }

    List<Rule> run() {
        List<Rule> all = new ArrayList<>();
        for (int sign : settings.direction().signs()) {
            List<Rule> beam = List.of(new Rule(Cover.ALL, Figures.of(population.length, 0), 0));
            List<Rule> extended = new ArrayList<>();
            for (int level = 0; level < settings.depth(); level++) {
                extended.addAll(beam);
                List<Rule> children = beam.stream()
                        .flatMap(parent -> extend(parent, sign).stream())
                        .toList();
                all.addAll(children);
                beam = best(
                        children.stream()
                                .filter(child -> extended.stream().noneMatch(child::restates))
                                .toList(),
                        settings.width());
            }
        }
        return best(all.stream().filter(rule -> rule.score() > 0).toList(), settings.top());
    }

    private static List<Rule> best(List<Rule> rules, int count) {
        List<Rule> sorted = rules.stream().sorted().toList();
        return IntStream.range(0, sorted.size())
                .filter(i -> sorted.subList(0, i).stream().noneMatch(sorted.get(i)::restates))
                .limit(count)
                .mapToObj(sorted::get)
                .toList();
    }

    private List<Rule> extend(Rule parent, int sign) {
        int[] rows = Arrays.stream(population)
                .filter(row -> model.covers(parent.cover(), row))
                .toArray();
        List<Rule> children = new ArrayList<>();
        for (String column : columns) {
            NavigableMap<Value, long[]> byValue = new TreeMap<>();
            long[] missing = new long[2];
            for (int row : rows) {
                Value cell = model.cell(column, row);
                long[] figures = cell == null ? missing : byValue.computeIfAbsent(cell, value -> new long[2]);
                figures[0]++;
                figures[1] += target[row];
            }
            child(parent, Condition.of(column, Operator.IS_MISSING), missing, sign)
                    .ifPresent(children::add);
            if (byValue.isEmpty() || byValue.firstKey() instanceof Value.Text) {
                byValue.forEach(
                        (value, figures) -> child(parent, Condition.of(column, Operator.EQUAL, value), figures, sign)
                                .ifPresent(children::add));
            } else {
                bestCut(parent, column, Operator.AT_MOST, byValue, sign).ifPresent(children::add);
                bestCut(parent, column, Operator.AT_LEAST, byValue.descendingMap(), sign)
                        .ifPresent(children::add);
            }
        }
        return children;
    }

    private Optional<Rule> bestCut(
            Rule parent, String column, Operator operator, Map<Value, long[]> byValue, int sign) {
        long[] running = new long[2];
        List<Rule> cuts = new ArrayList<>();
        byValue.forEach((value, figures) -> {
            running[0] += figures[0];
            running[1] += figures[1];
            child(parent, Condition.of(column, operator, value), running, sign).ifPresent(cuts::add);
        });
        return cuts.stream()
                .filter(cut -> cut.cover().conditions().size()
                                > parent.cover().conditions().size()
                        || cut.score() > parent.score())
                .min(Comparator.naturalOrder());
    }

    private Optional<Rule> child(Rule parent, Condition condition, long[] figures, int sign) {
        if (figures[0] < settings.minCover() || figures[0] == parent.rows()) {
            return Optional.empty();
        }
        double score = settings.quality()
                        .strength(
                                (double) figures[0],
                                sign * ((double) figures[1] * baseline.rows() - figures[0] * baseline.sum()),
                                baseline)
                + 0.0;
        return Optional.of(new Rule(parent.cover().and(condition), Figures.of(figures), score));
    }
}
