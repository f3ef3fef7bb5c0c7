package org.adit.server.mining.rules.search;

import java.util.ArrayList;
import java.util.List;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;

/**
 * The extensions of one rule by one column and operator. It starts from the column's histogram. A bin of several
 * values stays in doubt, with a bound on what it could hide, until it is opened or the bound rules it out.
 */
abstract sealed class Extender permits CutExtender, ValueExtender {
    final Parent parent;
    final String column;
    private final List<Doubt> doubts = new ArrayList<>();

    /** An unopened bin, and the rows that a cover holds before it. */
    record Doubt(Extender owner, int bin, long rowsBefore, long sumBefore, double bound) {
        BinRequest request() {
            return new BinRequest(owner.parent.rows(), owner.column, bin);
        }
    }

    Extender(Parent parent, String column) {
        this.parent = parent;
        this.column = column;
    }

    /** Takes the exact values of a doubted bin. Several threads may each bring one at a time. */
    abstract void open(Doubt doubt, ValueCounts values);

    /** A score that the best extension here is known to reach. */
    abstract double assured();

    /** Offers what is now certain, given that no doubt at or above the threshold is left. */
    abstract void settle(double threshold);

    /** Notes a bin from which a cover may take up to {@code most} rows. */
    final void doubt(int bin, long rowsBefore, long sumBefore, Histogram histogram, long most) {
        long fewest = Math.max(1, parent.minCover() - rowsBefore);
        long allowed = Math.min(most, parent.rule().rows() - 1 - rowsBefore);
        if (fewest > allowed) {
            return;
        }
        double bound =
                parent.scorer().bound(rowsBefore, sumBefore, histogram.count(bin), histogram.sum(bin), fewest, allowed);
        if (bound >= Math.max(assured(), parent.threshold())) {
            doubts.add(new Doubt(this, bin, rowsBefore, sumBefore, bound));
        }
    }

    /** Removes and returns the doubts that could reach the threshold, and forgets those that are already beaten. */
    final List<Doubt> takeDoubts(double threshold) {
        double assured = assured();
        List<Doubt> taken = doubts.stream()
                .filter(doubt -> doubt.bound() >= Math.max(threshold, assured))
                .toList();
        doubts.removeIf(doubt -> doubt.bound() >= threshold || doubt.bound() < assured);
        return taken;
    }

    final boolean hasDoubts() {
        return !doubts.isEmpty();
    }
}
