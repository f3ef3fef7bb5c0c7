package org.adit.server.mining.rules.validation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.Scorer;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.search.RuleSearch;
import org.jspecify.annotations.Nullable;

/** Takes findings from candidates, best first: each must be real, need all its conditions, and add rows of its own. */
final class FindingSelector {
    /** At least one row in this many must be in no better finding. */
    private static final int ROWS_PER_NEW_ROW = 3;
    /** A rule overlaps the better ones if the odds that its rows are in them are this many times the usual odds. */
    private static final double ATTRACTION = 2;
    /** The other rows of such a rule must show this share of its effect, or it only borrows the better rules' effect. */
    private static final double OWN_EFFECT = 0.5;

    private static final int MAX_OVERLAPPING = 5;
    /** The new rows of at most this many candidates are counted in one call. */
    private static final int MAX_COUNTED_AHEAD = 32;
    /** An overlapping finding shares less than this part of the rows that it and any other have together. */
    private static final double MAX_SIMILARITY = 0.6;

    private final RuleSearch search;
    private final Population population;

    private final Multiplicity multiplicity;
    private final double alpha;
    private final NavigableSet<Rule> candidates = new TreeSet<>();
    private final Set<Cover> polished = new HashSet<>();
    private final List<Chosen> chosen = new ArrayList<>();
    private Cover rest = Cover.ALL;
    /** A new finding makes the counts for later candidates useless, so their number starts small and doubles. */
    private int countedAhead;

    /** A finding, with its p-value allowing for the search. */
    record Chosen(Rule rule, double pValue, boolean overlapping) {}

    FindingSelector(RuleSearch search, Multiplicity multiplicity, double alpha) {
        this.search = search;
        this.population = search.population();

        this.multiplicity = multiplicity;
        this.alpha = alpha;
    }

    List<Chosen> chosen() {
        return chosen;
    }

    /** The rows of no finding. */
    Cover rest() {
        return rest;
    }

    private void updateRest() {
        rest = chosen.isEmpty()
                ? Cover.ALL
                : Cover.ALL.difference(Cover.union(
                        chosen.stream().map(finding -> finding.rule().cover()).toList()));
        countedAhead = 2;
    }

    /** Chooses again, with these rules among the candidates. */
    void consider(List<Rule> more) {
        more.forEach(this::remember);
        candidates.addAll(more);
        chosen.clear();
        updateRest();
        Rule rule = candidates.isEmpty() ? null : candidates.first();
        while (rule != null && chosen.size() < search.settings().top()) {
            Rule next = examine(rule);
            // A rule that has just become a candidate may belong in front of those that were chosen.
            if (chosen.removeIf(finding -> next != null && finding.rule().compareTo(next) >= 0)) {
                updateRest();
            }
            rule = next;
        }
    }

    /**
     * The findings, and a few that mostly overlap with them but tell of other columns, or of one alone. But for the
     * best single condition, those too must make a difference among the rows of no finding.
     */
    List<Chosen> withOverlapping() {
        List<Chosen> all = new ArrayList<>(chosen);
        boolean sawSingle = false;
        int wanted = chosen.isEmpty() ? 0 : Math.min(search.settings().top(), chosen.size() + MAX_OVERLAPPING);
        for (Iterator<Rule> rules = candidates.iterator(); all.size() < wanted && rules.hasNext(); ) {
            Rule rule = rules.next();
            boolean isBestSingle = !sawSingle && rule.cover().conditions().size() == 1;
            sawSingle |= isBestSingle;
            if (search.allows(rule)
                    && (isBestSingle || (tellsMore(rule, all) && mattersInRest(rule)))
                    && differsFromEach(rule, all)
                    && pValue(rule) <= alpha
                    && withoutIdleCondition(rule).isEmpty()) {
                all.add(new Chosen(rule, pValue(rule), true));
            }
        }
        return all;
    }

    private static boolean tellsMore(Rule rule, List<Chosen> others) {
        List<Condition> own = rule.cover().conditions();
        Set<String> known = others.stream()
                .flatMap(other -> other.rule().cover().conditions().stream())
                .map(Condition::column)
                .collect(Collectors.toSet());
        boolean generalises = own.size() == 1
                && others.stream()
                        .anyMatch(other -> other.rule().cover().conditions().size() > 1
                                && other.rule().cover().conditions().containsAll(own));
        return generalises
                || 2
                                * own.stream()
                                        .filter(condition -> !known.contains(condition.column()))
                                        .count()
                        >= own.size();
    }

    private boolean differsFromEach(Rule rule, List<Chosen> others) {
        List<Figures> inBoth = population.figures(others.stream()
                .map(other -> rule.cover().semijoin(other.rule().cover()))
                .toList());
        return IntStream.range(0, others.size()).allMatch(i -> {
            long shared = inBoth.get(i).rows();
            return (double) shared / (rule.rows() + others.get(i).rule().rows() - shared) < MAX_SIMILARITY;
        });
    }

    private double pValue(Rule rule) {
        return population.pValue(rule.cover(), Cover.ALL, search.sign()) * multiplicity.ofRule(rule.cover());
    }

    /** The rule without each condition that does not earn its place. */
    private List<Rule> withoutIdleCondition(Rule rule) {
        List<Rule> shorter = shorter(rule);
        return IntStream.range(0, shorter.size())
                .filter(i -> shorter.size() > 1
                        && population.pValue(rule.cover(), shorter.get(i).cover(), search.sign())
                                        * multiplicity.ofAddition(
                                                rule.cover().conditions().get(i))
                                > alpha)
                .mapToObj(shorter::get)
                .toList();
    }

    private List<Rule> shorter(Rule rule) {
        return search.rules(
                rule.cover().parts().stream().map(rule.cover()::without).toList());
    }

    private boolean mattersInRest(Rule rule) {
        return population.pValue(rule.cover().semijoin(rest), rest, search.sign())
                        * multiplicity.ofNovelty(rule.cover())
                <= alpha;
    }

    /** Chooses the rule or not, and returns the candidate to go on with. */
    private @Nullable Rule examine(Rule rule) {
        Cover cover = rule.cover();
        if (!search.allows(rule) || !isNew(rule)) {
            return candidates.higher(rule);
        }
        List<Rule> instead = withoutIdleCondition(rule);
        double pValue = pValue(rule);
        boolean holds = instead.isEmpty() && pValue <= alpha;
        if (!holds) {
            // Following every way to shorten a long rule would take exponential time.
            instead = List.of(Collections.min(instead.isEmpty() ? shorter(rule) : instead));
        } else if (polished.add(cover)) {
            instead = List.of(search.polish(rule));
            remember(instead.getFirst());
            polished.add(instead.getFirst().cover());
        }
        if (!instead.isEmpty()
                && !instead.getFirst().cover().equals(Cover.ALL)
                && candidates.add(instead.getFirst())
                && instead.getFirst().compareTo(rule) < 0) {
            return instead.getFirst();
        }
        if (holds) {
            chosen.add(new Chosen(rule, pValue, false));
            updateRest();
        }
        return candidates.higher(rule);
    }

    private boolean isNew(Rule rule) {
        if (chosen.isEmpty()) {
            return true;
        }
        if (liesInFinding(rule)) {
            return false;
        }
        Cover added = rule.cover().semijoin(rest);
        if (!population.knows(added)) {
            countNewRowsFrom(rule);
        }
        Figures uncovered = population.figures(rest);
        Figures figures = population.figures(added);
        return figures.rows() >= search.minCover()
                && figures.rows() * ROWS_PER_NEW_ROW >= rule.rows()
                && !borrowsEffect(rule, figures, uncovered)
                && mattersInRest(rule);
    }

    private boolean liesInFinding(Rule rule) {
        for (Chosen finding : chosen) {
            if (rule.cover().implies(finding.rule().cover())) {
                return true;
            }
        }
        return false;
    }

    private void countNewRowsFrom(Rule first) {
        List<Cover> wanted = new ArrayList<>(List.of(rest));
        for (Iterator<Rule> rules = candidates.tailSet(first).iterator();
                wanted.size() <= countedAhead && rules.hasNext(); ) {
            Rule rule = rules.next();
            if (search.allows(rule) && !liesInFinding(rule)) {
                wanted.add(rule.cover().semijoin(rest));
            }
        }
        population.figures(wanted);
        countedAhead = Math.min(2 * countedAhead, MAX_COUNTED_AHEAD);
    }

    /** A group that looks good only because it overlaps a better one is dropped. */
    private boolean borrowsEffect(Rule rule, Figures added, Figures uncovered) {
        double odds = (double) (rule.rows() - added.rows()) / added.rows();
        double usualOdds = (double) (population.compared().rows() - uncovered.rows()) / uncovered.rows();
        Scorer scorer = search.scorer();
        double ownEffect =
                (scorer.gain(added) / scorer.size(added)) / (scorer.gain(rule.figures()) / scorer.size(rule.figures()));
        return ownEffect <= (odds > ATTRACTION * usualOdds ? OWN_EFFECT : 0);
    }

    private void remember(Rule rule) {
        population.remember(rule.cover(), rule.figures());
    }
}
