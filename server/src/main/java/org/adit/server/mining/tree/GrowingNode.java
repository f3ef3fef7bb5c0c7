package org.adit.server.mining.tree;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.adit.protocol.primitives.Partition;
import org.jspecify.annotations.Nullable;

/** A node while its tree grows and is pruned. */
final class GrowingNode {
    /** Its number in the {@link Partition}. */
    final int number;

    final long[] figures;
    final long rows;

    /** The columns of many values that only fit noise here or above. */
    final Set<String> overfitting = new HashSet<>();

    @Nullable
    Fork fork;

    record Fork(SplitCandidate split, GrowingNode left, GrowingNode right) {
        GrowingNode smaller() {
            return left.rows <= right.rows ? left : right;
        }

        GrowingNode larger() {
            return left.rows <= right.rows ? right : left;
        }
    }

    GrowingNode(int number, long[] figures, Criterion criterion) {
        this.number = number;
        this.figures = figures;
        this.rows = criterion.rows(figures);
    }

    long[] without(long[] part) {
        return IntStream.range(0, figures.length)
                .mapToLong(figure -> figures[figure] - part[figure])
                .toArray();
    }

    /** Adds this node and those below it in a {@link Tree}'s order. */
    void addTo(List<Tree.Node> nodes, Criterion criterion) {
        int position = nodes.size();
        nodes.add(criterion.node(position, figures, null));
        Fork below = fork;
        if (below != null) {
            below.left().addTo(nodes, criterion);
            nodes.set(
                    position,
                    nodes.get(position)
                            .with(new Tree.Split(
                                    below.split().condition(), below.split().otherwise(), nodes.size())));
            below.right().addTo(nodes, criterion);
        }
    }
}
