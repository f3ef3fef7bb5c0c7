package org.adit.server.mining.rules;

import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Scorer;

/**
 * A counted hypothesis. Rules order best first: by score, then the larger cover, then fewer conditions, then the
 * conditions by column name, operator and value.
 *
 * @param cover the rule's own conditions, without those of the population
 *  @param score the strength in the direction searched; above 0 is better than average
 */
public record Rule(Cover cover, Figures figures, double score) implements Comparable<Rule> {
    public Rule {
        figures = figures.snapshot();
    }

    /** A cover without rows comes last. */
    public static Rule scored(Cover cover, Figures figures, Scorer scorer) {
        return new Rule(cover, figures, figures.rows() == 0 ? Double.NEGATIVE_INFINITY : scorer.score(figures));
    }

    public long rows() {
        return figures.rows();
    }

    @Override
    public int compareTo(Rule other) {
        int order = compareFigures(other);
        if (order == 0) {
            order = Integer.compare(
                    cover.conditions().size(), other.cover.conditions().size());
        }
        return order != 0 ? order : cover.compareTo(other.cover);
    }

    public int compareFigures(Rule other) {
        int order = Double.compare(other.score, score);
        return order != 0 ? order : Long.compare(other.rows(), rows());
    }

    /** Whether the two are one rule in different words: one lies within the other, and they are as large. */
    public boolean restates(Rule other) {
        return rows() == other.rows() && (cover.implies(other.cover) || other.cover.implies(cover));
    }
}
