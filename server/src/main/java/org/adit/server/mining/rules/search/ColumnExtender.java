package org.adit.server.mining.rules.search;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;
import org.adit.server.mining.Figures;

/**
 * Extends one rule by one column and operator, starting from the column's histogram. A bin of several values may hide a
 * better condition than any that the histogram shows. Such a bin is kept as unresolved, with a bound on what it could
 * hide, until its exact values are read or a better extension rules it out.
 */
abstract sealed class ColumnExtender permits CutExtender, ValueExtender {
    final ParentRule parent;
    final String column;
    private final List<UnresolvedBin> unresolved = new ArrayList<>();

    /** @param before the rows that a cover holds in any case if it takes some of this bin */
    record UnresolvedBin(ColumnExtender owner, int bin, Figures before, double bound) {
        BinRequest request() {
            return new BinRequest(owner.parent.rows(), owner.column, bin);
        }
    }

    ColumnExtender(ParentRule parent, String column) {
        this.parent = parent;
        this.column = column;
    }

    /** Takes exact values of an unresolved bin, as a {@link BinReader} does. Several threads may each bring their own. */
    abstract void resolve(UnresolvedBin bin, Histogram around, ValueCounts values);

    /** Sees the runs of a large bin before it is asked about each. */
    void preview(UnresolvedBin bin, List<ValueRun> runs) {}

    /** Whether the run's values must be seen. */
    abstract boolean needs(UnresolvedBin bin, ValueRun run);

    /** Passes over a run that is not needed. */
    void skip(UnresolvedBin bin, ValueRun run) {}

    /** A score that the best extension here is known to reach. */
    abstract double assured();

    /** Offers what is now certain, given that no unresolved bin can reach the threshold. */
    abstract void settle(double threshold);

    /** Keeps a bin as unresolved if a cover that takes up to {@code most} of its rows could score well enough. */
    final void keepIfPromising(int bin, Figures before, Figures inBin, long most) {
        OptionalDouble bound = boundIfPromising(before, inBin, most);
        if (bound.isPresent()) {
            unresolved.add(new UnresolvedBin(this, bin, before.snapshot(), bound.getAsDouble()));
        }
    }

    /** The best score of a cover that adds up to {@code most} of some rows to those before them, unless that is too low. */
    final OptionalDouble boundIfPromising(Figures before, Figures added, long most) {
        long fewest = Math.max(1, parent.minCover() - before.rows());
        long allowed = Math.min(most, parent.rule().rows() - 1 - before.rows());
        if (fewest > allowed) {
            return OptionalDouble.empty();
        }
        double bound = parent.scorer().bound(before, added, fewest, allowed);
        return bound >= Math.max(assured(), parent.threshold()) ? OptionalDouble.of(bound) : OptionalDouble.empty();
    }

    /** Removes and returns the bins that could reach the threshold, and forgets those that are already beaten. */
    final List<UnresolvedBin> takeUnresolved(double threshold) {
        double assured = assured();
        List<UnresolvedBin> taken = unresolved.stream()
                .filter(bin -> bin.bound() >= Math.max(threshold, assured))
                .toList();
        unresolved.removeIf(bin -> bin.bound() >= threshold || bin.bound() < assured);
        return taken;
    }

    final boolean hasUnresolved() {
        return !unresolved.isEmpty();
    }
}
