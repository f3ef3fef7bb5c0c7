package org.adit.server.mining.rules;

import org.adit.protocol.condition.Cover;

/**
 * A counted hypothesis. Rules order best first: by score, then the larger cover, then fewer conditions, then the
 * conditions by column name, operator and value.
 *
 * @param cover the rule's own conditions, without those of the population
 * @param sum of the target's measure in the cover
 * @param score the strength in the direction searched; above 0 is better than average
 */
public record Rule(Cover cover, long rows, long sum, double score) implements Comparable<Rule> {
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
        return order != 0 ? order : Long.compare(other.rows, rows);
    }

    /** Whether the two are one rule in different words: one lies within the other, and they are as large. */
    public boolean restates(Rule other) {
        return rows == other.rows && (cover.implies(other.cover) || other.cover.implies(cover));
    }
}
