package org.adit.server.mining.tree;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.Primitives;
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

    /** Grows a tree without each fold in turn, and tests it on that fold. */
    public static TreeEvaluation crossValidated(Folds folds, MemoryBudget budget, Function<Outcome, Tree> grower) {
        TreeEvaluation evaluation = of(folds.outcome());
        for (int at = 0; at < folds.count(); at++) {
            Folds.Fold fold = folds.get(at);
            evaluation.add(grower.apply(fold.training()), fold.held(), budget);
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
