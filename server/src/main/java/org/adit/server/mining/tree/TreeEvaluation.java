package org.adit.server.mining.tree;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Draws;
import org.adit.server.mining.observation.CountScale;
import org.adit.server.runtime.Batches;
import org.adit.server.runtime.MemoryBudget;

/** How well trees predict rows that they were not grown on. */
public abstract sealed class TreeEvaluation permits Confusion, SquaredError {
    private static final int LEAVES_AT_ONCE = 4096;

    private CountScale scale = CountScale.WHOLE;
    private long counts;

    public static TreeEvaluation of(Outcome outcome) {
        return outcome instanceof Numbers ? new SquaredError() : new Confusion();
    }

    /** Grows a tree without each fold in turn, and tests it on that fold. A hash of a row's number decides its fold. */
    public static TreeEvaluation crossValidated(
            Outcome outcome, int folds, long seed, MemoryBudget budget, Function<Outcome, Tree> grower) {
        TreeEvaluation evaluation = of(outcome);
        for (int fold = 0; fold < folds; fold++) {
            Cover held = Draws.sample((fold + 1.0) / folds, seed);
            held = fold == 0 ? held : held.difference(Draws.sample((double) fold / folds, seed));
            Cover training = outcome.rows().difference(held);
            if (outcome.observations().table().count(List.of(training))[0] == 0) {
                throw new AditException(
                        ErrorCode.BAD_ARGUMENT, "there are too few rows for " + folds + " folds; leave out --folds");
            }
            evaluation.add(
                    grower.apply(outcome.within(training)),
                    outcome.within(outcome.rows().semijoin(held)),
                    budget);
        }
        return evaluation;
    }

    public final void add(Tree tree, Outcome actual, MemoryBudget budget) {
        Primitives data = actual.observations().table();
        Criterion criterion = Criterion.of(actual);
        scale = actual.observations().scale();
        Tree.Routing routing = tree.routing(data, actual.rows(), actual.axis());
        List<Integer> leaves = IntStream.range(0, routing.nodes().size())
                .filter(node -> routing.nodes().get(node).split() == null)
                .boxed()
                .toList();
        for (List<Integer> batch :
                Batches.of(leaves, Math.clamp(budget.heapBytes() / 4 / criterion.bytesPerBin(), 1, LEAVES_AT_ONCE))) {
            List<LeafHistograms> counted = data.leafHistograms(routing.partition(), batch, List.of(), criterion.lanes);
            for (int i = 0; i < batch.size(); i++) {
                long[] figures = criterion.total(counted.get(i));
                if (criterion.rows(figures) > 0) {
                    counts += criterion.rows(figures);
                    addLeaf(tree, routing.nodes().get(batch.get(i)), actual, criterion.node(0, figures, null));
                }
            }
        }
    }

    /** Takes a leaf of the tree, and the same leaf as the new rows fill it. */
    abstract void addLeaf(Tree tree, Tree.Node predicted, Outcome outcome, Tree.Node actual);

    final long counts() {
        return counts;
    }

    final CountScale scale() {
        return scale;
    }

    public final Number rows() {
        return scale.reported(counts);
    }
}
