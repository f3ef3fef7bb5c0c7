package org.adit.server.mining.rules.search;

import java.util.List;
import java.util.function.Supplier;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.rules.Rule;

/** A rule being extended by some columns, and where its extensions go. Any thread may offer. */
final class Parent {
    /** Lenient, because a condition may earn its place only together with a later one. */
    private static final double PROMISING_Z = 2.5;

    /** More than a bin could hide by chance, so that the bins of unrelated columns stay closed. */
    private static final double MIN_IMPROVEMENT = 0.01;

    private final Search search;
    private final Scorer scorer;
    private final Rule rule;
    private final Cover rows;
    private final List<Attribute> attributes;
    private final Offers offers;
    private final boolean selective;

    /** A {@code selective} parent passes on only the extensions that clearly improve on it. */
    Parent(Search search, Scorer scorer, Rule rule, List<Attribute> attributes, Offers offers, boolean selective) {
        this.search = search;
        this.scorer = scorer;
        this.rule = rule;
        this.rows = search.population().rowsOf(rule.cover());
        this.attributes = attributes;
        this.offers = offers;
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
        return Math.max(floor(), offers.threshold());
    }

    void count(long hypotheses) {
        search.watch().count(hypotheses);
    }

    /** The conditions are made only if the score can matter. */
    void offer(Supplier<List<Condition>> conditions, long size, long sum, double score) {
        if (score >= threshold() && (!selective || isPromising(size, sum))) {
            offers.offer(new Rule(rule.cover().semijoin(Cover.allOf(conditions.get())), size, sum, score));
        }
    }

    private boolean isPromising(long size, long sum) {
        double mean = (double) rule.sum() / rule.rows();
        // The spread of a number inside the rule is not known, and may be well below the overall one.
        double deviation = search.population().isOfClass()
                ? Math.sqrt(mean * (1 - mean))
                : search.population().baseline().deviation() / 2;
        return search.sign() * (sum - size * mean)
                >= PROMISING_Z * deviation * Math.sqrt(size * (1 - (double) size / rule.rows()));
    }
}
