package org.adit.protocol.primitives;

import java.util.BitSet;
import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;

/**
 * A binary tree that gives each row of a cover a leaf, and classes to count there. The root is node 0. Fork {@code i}
 * sends the rows of its node that meet its condition to node {@code 2i + 1}, and the others to {@code 2i + 2}.
 *
 * @param classes class {@code c} is group {@code c + 1}; rows in group 0 are not counted
 */
public record Partition(Cover rows, Axis classes, List<Fork> forks) {
    public record Fork(int node, Condition condition) {}

    public Partition {
        forks = List.copyOf(forks);
        BitSet forked = new BitSet();
        for (int i = 0; i < forks.size(); i++) {
            int node = forks.get(i).node();
            if (node < 0 || node > 2 * i || forked.get(node)) {
                throw new AditException(
                        ErrorCode.BAD_ARGUMENT, "fork " + i + " splits node " + node + ", which is no leaf");
            }
            forked.set(node);
        }
    }

    public int nodes() {
        return 2 * forks.size() + 1;
    }

    public int classCount() {
        return classes.starts().size();
    }
}
