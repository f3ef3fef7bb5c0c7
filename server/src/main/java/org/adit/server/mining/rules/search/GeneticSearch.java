package org.adit.server.mining.rules.search;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.rules.Rule;

/** Breeds rules: the children of good ones mix their conditions and mutate, and the best survive. An instance runs once. */
final class GeneticSearch {
    private final int size;
    private final Mutations mutations;
    /** Best first. */
    private List<Rule> generation;

    GeneticSearch(RuleSearch search, int wanted) {
        this.size = search.settings().width();
        this.mutations = new Mutations(search, wanted);
        this.generation = List.of(search.root());
    }

    List<Rule> run() {
        return mutations.run(done -> breed());
    }

    private void breed() {
        List<Rule> children = mutations.mutate(
                Stream.generate(() -> cross(select(), select())).limit(size).toList());
        // Only the better half of the old ones stay, so that newcomers get a turn.
        TopRules survivors = new TopRules(2 * size, Double.NEGATIVE_INFINITY);
        Stream.concat(generation.stream().limit(Math.ceilDiv(size, 2)), children.stream())
                .filter(rule -> mutations.fitness(rule) > Double.NEGATIVE_INFINITY)
                .forEach(survivors::offer);
        generation = survivors.best().isEmpty() ? generation : survivors.best();
    }

    /** The better of two at random. */
    private Rule select() {
        return Collections.min(
                Stream.generate(() -> mutations.pick(generation)).limit(2).toList());
    }

    /** Each condition of either parent is passed on by the toss of a coin. */
    private Cover cross(Rule mother, Rule father) {
        return Cover.allOf(Stream.of(mother, father)
                .flatMap(parent -> parent.cover().conditions().stream())
                .filter(condition -> mutations.random.nextBoolean())
                .toList());
    }
}
