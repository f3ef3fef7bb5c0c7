package org.adit.server.mining.rules.search;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.rules.Figures;
import org.adit.server.mining.rules.Population;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.quality.Quality;

/**
 * One search, in one direction.
 *
 * @param sign 1 for high rules and -1 for low ones
 * @param minCover in this population, which may be a sample
 */
public record Search(
        Population population,
        int sign,
        List<Attribute> attributes,
        SearchSettings settings,
        long minCover,
        Watch watch) {
    /** How many rules the other strategies hand over for a choice to be made among them. */
    private static final int CANDIDATES = 50;

    /** The plain best rules. */
    public List<Rule> best(int count) {
        return switch (settings.method().strategy()) {
            case BEAM -> new BeamSearch(this, count, false).run();
            case EXHAUSTIVE -> new ExhaustiveSearch(this, count).run();
            case ANNEAL -> new Annealing(this, count).run();
            case GENETIC -> new GeneticSearch(this, count).run();
        };
    }

    /** Rules from which to choose findings. A beam keeps them different from each other. */
    public List<Rule> candidates() {
        return settings.method().strategy() == SearchSettings.Strategy.BEAM
                ? new BeamSearch(this, 0, true).run()
                : best(CANDIDATES);
    }

    /** The best rule of one condition, which is not counted as a hypothesis. */
    public Optional<Rule> bestSingle(Quality quality) {
        Leaders best = new Leaders(1, Double.MIN_VALUE);
        Search aside = in(population, minCover, watch.aside());
        new Extensions(aside)
                .offer(
                        List.of(new Parent(
                                aside, new Scorer(quality, population, sign), root(), attributes, best, false)),
                        1);
        return best.best().stream().findFirst();
    }

    /** The rule with each of its cuts moved to the best place, given its other conditions. */
    public Rule polish(Rule rule) {
        Rule best = rule;
        for (Condition cut : rule.cover().conditions()) {
            if (cut.operator() == Operator.AT_MOST || cut.operator() == Operator.AT_LEAST) {
                Cover others = best.cover().without(Cover.select(cut));
                Leaders better = new Leaders(1, Math.nextUp(best.score()));
                List<Attribute> column = attributes.stream()
                        .filter(attribute -> attribute.name().equals(cut.column()))
                        .toList();
                new Extensions(this)
                        .offerCut(new Parent(this, scorer(), rule(others), column, better, false), cut.operator());
                best = better.best().stream().findFirst().orElse(best);
            }
        }
        return best;
    }

    public Scorer scorer() {
        return new Scorer(settings.quality(), population, sign);
    }

    public Rule rule(Cover cover) {
        return cover.equals(Cover.ALL) ? root() : scorer().rule(cover, population.figures(cover));
    }

    public List<Rule> rules(List<Cover> covers) {
        population.figures(covers);
        return covers.stream().map(this::rule).toList();
    }

    Rule root() {
        Figures total = population.total();
        return total.rows() == population.baseline().rows()
                ? new Rule(Cover.ALL, total.rows(), total.sum(), 0)
                : scorer().rule(Cover.ALL, total);
    }

    /** Whether a rule may be part of an answer. */
    public boolean allows(Rule rule) {
        return rule.score() > 0
                && rule.rows() >= minCover
                && rule.rows() < population.baseline().rows()
                && settings.lacking(rule.cover()).isEmpty();
    }

    /**
     * The columns that can extend a rule in so many more steps. One that the rule or the population has fixed has
     * nothing more to tell, which is the vertical zooming of Holsheimer and Kersten.
     */
    List<Attribute> attributesFor(Cover rule, int stepsLeft) {
        Set<String> fixed = population.rowsOf(rule).conditions().stream()
                .filter(Condition::fixesColumn)
                .map(Condition::column)
                .collect(Collectors.toSet());
        List<String> lacking = settings.lacking(rule);
        return attributes.stream()
                .filter(attribute -> !fixed.contains(attribute.name())
                        && (lacking.size() < stepsLeft || lacking.contains(attribute.name())))
                .toList();
    }

    public Search in(Population other, long otherMinCover, Watch otherWatch) {
        return new Search(other, sign, attributes, settings, otherMinCover, otherWatch);
    }
}
