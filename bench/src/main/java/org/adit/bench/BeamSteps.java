package org.adit.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.objective.quality.Qualities;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.SearchSettings;
import org.jspecify.annotations.Nullable;

/** Adit's beam search for high z, for a peer that does all that touches rows. */
final class BeamSteps {
    private final SearchSettings settings;
    private final Baseline baseline;
    private final Rule everything;
    private final Map<Cover, Cover> parentOf = new HashMap<>();

    record Cell(int value, long rows, long positives) {}

    BeamSteps(long rows, long positives, SearchSettings settings) {
        this.settings = settings;
        this.baseline =
                new Baseline(rows, (double) positives, Math.sqrt((double) positives * (rows - positives)) / rows);
        this.everything = new Rule(Cover.ALL, Figures.of(rows, positives), 0);
    }

    /** The best rules, or none if it is too late for a level. */
    List<Rule> search(UnaryOperator<List<Rule>> extend, BooleanSupplier isTooLate) {
        List<Rule> all = new ArrayList<>();
        List<Rule> extended = new ArrayList<>();
        List<Rule> beam = List.of(everything);
        for (int level = 0; level < settings.depth(); level++) {
            if (isTooLate.getAsBoolean()) {
                return List.of();
            }
            extended.addAll(beam);
            List<Rule> children = extend.apply(beam);
            all.addAll(children);
            beam = best(children, child -> extended.stream().noneMatch(child::restates), settings.width());
        }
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

    Cover parentOf(Cover cover) {
        return parentOf.getOrDefault(cover, Cover.ALL);
    }

    /** {@code labels} is null for a column of numbers. */
    void addAll(
            Rule parent,
            String column,
            @Nullable IntFunction<String> labels,
            List<Cell> histogram,
            List<Rule> children) {
        if (labels != null) {
            histogram.forEach(cell -> add(
                    parent,
                    Condition.of(column, Operator.EQUAL, Value.of(labels.apply(cell.value()))),
                    cell,
                    children));
            return;
        }
        histogram.sort(Comparator.comparingInt(Cell::value));
        addCut(parent, column, Operator.AT_MOST, bestCut(parent, histogram), children);
        addCut(parent, column, Operator.AT_LEAST, bestCut(parent, histogram.reversed()), children);
    }

    void addCut(Rule parent, String column, Operator operator, Cell cell, List<Rule> children) {
        add(parent, Condition.of(column, operator, Value.of(cell.value())), cell, children);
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
                (double) cell.rows(),
                (double) cell.positives() * baseline.rows() - cell.rows() * baseline.sum(),
                baseline);
    }

    private void add(Rule parent, Condition condition, Cell cell, List<Rule> children) {
        if (!admits(parent, cell)) {
            return;
        }
        Rule child = new Rule(parent.cover().and(condition), Figures.of(cell.rows(), cell.positives()), score(cell));
        if (child.cover().conditions().size() > parent.cover().conditions().size() || child.score() > parent.score()) {
            children.add(child);
            parentOf.put(child.cover(), parent.cover());
        }
    }
}
