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

    final List<Long> counts;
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

    GrowingNode(int number, List<Long> counts) {
        this.number = number;
        this.counts = counts;
        this.rows = counts.stream().mapToLong(count -> count).sum();
    }

    boolean isPure() {
        return counts.contains(rows);
    }

    List<Long> without(List<Long> part) {
        return IntStream.range(0, counts.size())
                .mapToObj(label -> counts.get(label) - part.get(label))
                .toList();
    }

    /** Adds this node and those below it in a {@link Tree}'s order. */
    void addTo(List<Tree.Node> nodes) {
        int position = nodes.size();
        nodes.add(new Tree.Node(position, counts, null));
        Fork below = fork;
        if (below != null) {
            below.left().addTo(nodes);
            nodes.set(
                    position,
                    new Tree.Node(
                            position,
                            counts,
                            new Tree.Split(
                                    below.split().condition(), below.split().otherwise(), nodes.size())));
            below.right().addTo(nodes);
        }
    }
}
