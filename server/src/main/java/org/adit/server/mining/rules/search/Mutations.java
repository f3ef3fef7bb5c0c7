package org.adit.server.mining.rules.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.SearchSettings;

/** The random step of annealing and of the genetic search, and the best rules that they have met. */
final class Mutations {
    /** A step takes one of this many best conditions on its column. */
    private static final int CHOICES = 3;

    final SplittableRandom random;

    private final RuleSearch search;
    private final TopRules answer;

    Mutations(RuleSearch search, int wanted) {
        this.search = search;
        this.random = new SplittableRandom(search.settings().method().seed());
        this.answer = new TopRules(wanted, Double.MIN_VALUE);
    }

    /** Each rule loses a random condition, gains one on a random column, or both. All are counted together. */
    List<Rule> mutate(List<Cover> covers) {
        List<Rule> bases = search.rules(covers.stream().map(this::shorten).toList());
        bases.forEach(this::note);
        List<TopRules> children = new ArrayList<>();
        List<ParentRule> parents = new ArrayList<>();
        for (Rule base : bases) {
            children.add(new TopRules(CHOICES, Double.NEGATIVE_INFINITY));
            List<Attribute> free =
                    search.attributesFor(base.cover(), search.settings().depth() - lengthOf(base.cover()));
            if (!free.isEmpty() && base.rows() > search.minCover()) {
                parents.add(
                        new ParentRule(search, search.scorer(), base, List.of(pick(free)), children.getLast(), false));
            }
        }
        new Extensions(search).offer(parents, Math.max(1, CHOICES * parents.size()));
        List<Rule> mutated = new ArrayList<>();
        for (int i = 0; i < bases.size(); i++) {
            List<Rule> choices = new ArrayList<>(children.get(i).best());
            choices.forEach(this::note);
            if (choices.isEmpty() || random.nextInt(4) == 0) {
                choices.add(bases.get(i));
            }
            mutated.add(random.nextBoolean() ? Collections.min(choices) : pick(choices));
        }
        return mutated;
    }

    private Cover shorten(Cover rule) {
        Cover shorter = rule.equals(Cover.ALL) || random.nextBoolean() ? rule : rule.without(pick(rule.parts()));
        while (lengthOf(shorter) >= search.settings().depth()) {
            shorter = shorter.without(pick(shorter.parts()));
        }
        return shorter;
    }

    private int lengthOf(Cover rule) {
        if (!search.settings().extras().contains(SearchSettings.Extra.INTERVAL)) {
            return rule.conditions().size();
        }
        // The two bounds of an interval are one condition.
        return (int) rule.conditions().stream()
                .map(condition -> condition.operator() == Operator.NOT_EQUAL ? condition : condition.column())
                .distinct()
                .count();
    }

    private void note(Rule rule) {
        search.population().remember(rule.cover(), rule.figures());
        if (search.allows(rule)) {
            answer.offer(rule);
        }
    }

    /** A rule that is too small is no place to stay. */
    double fitness(Rule rule) {
        return rule.rows() < search.minCover() ? Double.NEGATIVE_INFINITY : rule.score();
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Takes the steps, each with the share of them that is done, and returns the best rules. */
    List<Rule> run(DoubleConsumer step) {
        int steps = search.settings().method().steps();
        search.monitor().level(search.settings().depth(), () -> {
            int done = 0;
            for (; done < steps && (done == 0 || !search.monitor().mustStop()); done++) {
                step.accept((double) done / steps);
                search.monitor().progress("Searching", done + 1, steps);
            }
            return (long) done * search.settings().width();
        });
        return answer.best();
    }
}
