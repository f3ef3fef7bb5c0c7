package org.adit.server.mining.rules.search;

import java.util.List;
import java.util.function.Supplier;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Scorer;
import org.adit.server.mining.rules.Rule;

/** A rule being extended by some columns, and where its extensions go. Any thread may offer. */
final class ParentRule {
    /** Lenient, because a condition may earn its place only together with a later one. */
    private static final double PROMISING_Z = 2.5;

    /** More than a bin could hide by chance, so that the bins of unrelated columns stay closed. */
    private static final double MIN_IMPROVEMENT = 0.01;

    private final RuleSearch search;
    private final Scorer scorer;
    private final Rule rule;
    private final Cover rows;
    private final List<Attribute> attributes;
    private final RuleSink sink;
    private final boolean selective;

    /** A {@code selective} parent passes on only the extensions that clearly improve on it. */
    ParentRule(
            RuleSearch search, Scorer scorer, Rule rule, List<Attribute> attributes, RuleSink sink, boolean selective) {
        this.search = search;
        this.scorer = scorer;
        this.rule = rule;
        this.rows = search.population().rowsOf(rule.cover());
        this.attributes = attributes;
        this.sink = sink;
        this.selective = selective;
    }

    Rule rule() {
        return rule;
    }

    /** The rule's rows as the engine knows them. */
    Cover rows() {
        return rows;
    }

    List<Attribute> attributes() {
        return attributes;
    }

    Scorer scorer() {
        return scorer;
    }

    long minCover() {
        return search.minCover();
    }

    /** An extension that keeps all of the rows would only restate the rule. */
    boolean admits(long size) {
        return size >= search.minCover() && size < rule.rows();
    }

    /** The lowest score that an extension may have. */
    double floor() {
        return selective
                ? Math.nextUp(rule.score() + MIN_IMPROVEMENT * Math.abs(rule.score()))
                : Double.NEGATIVE_INFINITY;
    }

    double threshold() {
        return Math.max(floor(), sink.threshold());
    }

    void count(long hypotheses) {
        search.monitor().count(hypotheses);
    }

    /** The conditions are made only if the score can matter. */
    void offer(Supplier<List<Condition>> conditions, Figures figures, double score) {
        if (score >= threshold() && (!selective || isPromising(figures))) {
            sink.offer(new Rule(rule.cover().semijoin(Cover.allOf(conditions.get())), figures, score));
        }
    }

    /** Whether an extension differs from this rule by more than chance would explain. */
    private boolean isPromising(Figures extension) {
        Objective objective = search.population().objective();
        double size = objective.size(extension, rule.figures());
        double surplus = search.sign() * objective.gain(extension, rule.figures()) / rule.rows();
        return surplus
                >= PROMISING_Z
                        * objective.deviationWithin(rule.figures())
                        * Math.sqrt(scorer.countsPerRow() * size * (1 - size / rule.rows()));
    }
}
