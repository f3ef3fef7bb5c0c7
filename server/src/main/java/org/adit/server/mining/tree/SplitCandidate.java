package org.adit.server.mining.tree;

import java.util.Arrays;
import java.util.List;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;

/**
 * The best split of one column in a node.
 *
 * @param left the figures of the rows that meet the condition
 * @param choices the base-2 logarithm of about the number of splits that the column offered
 */
record SplitCandidate(SplitScore score, Condition condition, String otherwise, List<Long> left, double choices) {
    static List<Long> counts(long[] counts) {
        return Arrays.stream(counts).boxed().toList();
    }

    static SplitCandidate ofMissing(SplitScore score, String column, long[] missing, double choices) {
        return new SplitCandidate(
                score,
                Condition.of(column, Operator.IS_MISSING),
                Condition.of(column, Operator.IS_NOT_MISSING).toString(),
                counts(missing),
                choices);
    }

    long[] leftFigures() {
        return left.stream().mapToLong(figure -> figure).toArray();
    }
}
