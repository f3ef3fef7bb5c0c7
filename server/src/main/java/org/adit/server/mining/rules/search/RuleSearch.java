package org.adit.server.mining.rules.search;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.Scorer;
import org.adit.server.mining.objective.quality.Quality;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.SearchSettings;

/**
 * One search, in one direction.
 *
 * @param sign 1 for high rules and -1 for low ones
 * @param minCover in this population, which may be a sample
 */
public record RuleSearch(
        Population population,
        int sign,
        List<Attribute> attributes,
        SearchSettings settings,
        long minCover,
        SearchMonitor monitor) {
    /** How many rules the other strategies hand over for a choice to be made among them. */
    private static final int CANDIDATES = 50;

    /** The plain best rules. */
    public List<Rule> best(int count) {
        return switch (settings.method().strategy()) {
            case BEAM -> withExactCuts(new BeamSearch(this, count, false).run());
            case EXHAUSTIVE -> new ExhaustiveSearch(this, count).run();
            case ANNEAL -> withExactCuts(new Annealing(this, count).run());
            case GENETIC -> withExactCuts(new GeneticSearch(this, count).run());
        };
    }

    /** The rules of an objective without a bound were cut at the edges of bins. */
    private List<Rule> withExactCuts(List<Rule> rules) {
        if (scorer().hasBound()) {
            return rules;
        }
        TopRules polished = new TopRules(rules.size(), Double.MIN_VALUE);
        rules.stream().map(this::polish).forEach(polished::offer);
        return polished.best();
    }

    /** Rules from which to choose findings. A beam keeps them different from each other. */
    public List<Rule> candidates() {
        return settings.method().strategy() == SearchSettings.Strategy.BEAM
                ? new BeamSearch(this, 0, true).run()
                : best(CANDIDATES);
    }

    /** The best rule of one condition, which is not counted as a hypothesis. */
    public Optional<Rule> bestSingle(Quality quality) {
        TopRules best = new TopRules(1, Double.MIN_VALUE);
        RuleSearch aside = in(population, minCover, monitor.aside());
        new Extensions(aside)
                .offer(
                        List.of(new ParentRule(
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
                TopRules better = new TopRules(1, Math.nextUp(best.score()));
                List<Attribute> column = attributes.stream()
                        .filter(attribute -> attribute.name().equals(cut.column()))
                        .toList();
                new Extensions(this)
                        .offerCut(new ParentRule(this, scorer(), rule(others), column, better, false), cut.operator());
                best = better.best().stream().findFirst().orElse(best);
            }
        }
        return best;
    }

    public Scorer scorer() {
        return new Scorer(settings.quality(), population, sign);
    }

    public Rule rule(Cover cover) {
        return cover.equals(Cover.ALL) ? root() : Rule.scored(cover, population.figures(cover), scorer());
    }

    public List<Rule> rules(List<Cover> covers) {
        population.figures(covers);
        return covers.stream().map(this::rule).toList();
    }

    Rule root() {
        Figures total = population.total();
        return total.rows() == population.compared().rows()
                ? new Rule(Cover.ALL, total, 0)
                : Rule.scored(Cover.ALL, total, scorer());
    }

    /** Whether a rule may be part of an answer. */
    public boolean allows(Rule rule) {
        return rule.score() > 0
                && rule.rows() >= minCover
                && rule.rows() < population.compared().rows()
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

    public RuleSearch in(Population other, long otherMinCover, SearchMonitor otherMonitor) {
        return new RuleSearch(other, sign, attributes, settings, otherMinCover, otherMonitor);
    }
}
