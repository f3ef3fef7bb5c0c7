package org.adit.server.mining.patterns.sequences;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Tests whether a chain such as A, B, C says more than its links do: whether a B that follows A is followed by C more
 * often than another B is.
 *
 * <p>Each sequence takes part with its middle B. That is compared only with those that have about as many transactions
 * before and after them, since a long history holds more of everything. The p-value is Bennett's bound on the excess over
 * these strata. Any thread may call.
 */
final class ChainTester {
    private final SequenceIndex index;

    private record Stratum(int before, int after) {}

    private static final class Tally {
        int all;
        int started;
        int continued;
        int both;
    }

    ChainTester(SequenceIndex index) {
        this.index = index;
    }

    /** The chain with its counts, and a p-value that does not allow for the search. */
    TestedOrder test(List<Integer> chain) {
        List<Integer> start = chain.subList(0, chain.size() - 1);
        Timeline timeline = index.timeline;
        Map<Stratum, Tally> strata = new HashMap<>();
        int count = 0;
        int started = 0;
        int reversed = 0;
        for (int first : index.sequencesOf(start.getLast())) {
            BitSet ends = ends(start, first);
            started += ends.isEmpty() ? 0 : 1;
            count += following(ends, chain.getLast(), first).isEmpty() ? 0 : 1;
            reversed += ends(chain.reversed(), first).isEmpty() ? 0 : 1;

            int[] own = ends(List.of(start.getLast()), first).stream().toArray();
            int middle = first + own[(own.length - 1) / 2];
            int before = 0;
            for (int transaction = first; transaction < middle; transaction++) {
                before += timeline.nextStart[transaction] <= middle && middle <= timeline.reach[transaction] ? 1 : 0;
            }
            int after = index.followers(middle);
            Tally tally = strata.computeIfAbsent(new Stratum(classOf(before), classOf(after)), absent -> new Tally());
            int hasStarted = ends.get(middle - first) ? 1 : 0;
            int goesOn = after > 0 && index.has(timeline.nextStart[middle], timeline.reach[middle] + 1, chain.getLast())
                    ? 1
                    : 0;
            tally.all++;
            tally.started += hasStarted;
            tally.continued += goesOn;
            tally.both += hasStarted * goesOn;
        }
        return new TestedOrder(chain, count, started, reversed, logP(strata));
    }

    /** Small numbers have a class each, and larger ones share theirs with those within a quarter. */
    private static int classOf(int transactions) {
        return transactions < 8 ? transactions : (int) (4 * Math.log(transactions));
    }

    private static double logP(Map<Stratum, Tally> strata) {
        double excess = 0;
        double variance = 0;
        for (Tally tally : strata.values()) {
            double all = tally.all;
            double expected = (double) tally.started * tally.continued / all;
            excess += tally.both - expected;
            variance += all < 2 ? 0 : expected * (all - tally.started) * (all - tally.continued) / (all * (all - 1));
        }
        return excess > 0 && variance > 0 ? excess - (variance + excess) * Math.log1p(excess / variance) : 0;
    }

    /** The positions in a sequence at which a chain can end. */
    private BitSet ends(List<Integer> chain, int first) {
        BitSet ends = new BitSet();
        ends.set(0, index.end(first) - first);
        keepHolding(ends, chain.getFirst(), first);
        for (int item : chain.subList(1, chain.size())) {
            ends = following(ends, item, first);
        }
        return ends;
    }

    private BitSet following(BitSet ends, int item, int first) {
        BitSet next = new BitSet();
        for (int at = ends.nextSetBit(0); at >= 0; at = ends.nextSetBit(at + 1)) {
            int from = index.timeline.nextStart[first + at] - first;
            next.set(from, from + index.followers(first + at));
        }
        keepHolding(next, item, first);
        return next;
    }

    private void keepHolding(BitSet positions, int item, int first) {
        for (int at = positions.nextSetBit(0); at >= 0; at = positions.nextSetBit(at + 1)) {
            positions.set(at, index.has(first + at, first + at + 1, item));
        }
    }
}
