package org.adit.server.mining.patterns.sequences;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.adit.server.mining.patterns.baskets.SearchLevel;
import org.agrona.collections.IntArrayList;

/**
 * Tests for one item A and every other item B whether B follows A more often than it would if each sequence were shuffled.
 *
 * <p>A shuffle moves whole transactions among a sequence's own times. It keeps what each customer buys and how often, so
 * neither popular items nor busy customers make an order. The statistic counts the pairs of transactions, A first and B
 * second, that the gaps allow. Say a sequence has t transactions, of which a hold A, b hold B and c hold both. Each allowed
 * pair of times then shows A and B with the chance (ab - c) / (t(t - 1)).
 *
 * <p>An item of the context, such as a month, belongs to its time and stays there. Each transaction that may follow it then
 * shows B with the chance b / t.
 *
 * <p>Each sequence adds its excess over that expectation, scaled so that no long sequence outweighs the others. The sum is
 * divided by the root of the summed squares, which needs no model of the variance. That is too small only if the count
 * nearly always lies just above its mean, so the variance is at least what a whole number with that mean must have.
 *
 * <p>One thread uses an instance.
 */
final class PairOrders {
    private final SequenceIndex index;
    private final BitSet context;

    /** Of one sequence: how many of the first item's transactions each may follow, and how many come before it. */
    private final int[] preceding;

    private final int[] earlier;
    private final IntArrayList inSequence = new IntArrayList();
    private final IntArrayList inAny = new IntArrayList();
    private final Tally[] tallies;

    /** The figures of a second item: within the current sequence, and then summed over the sequences. */
    private static final class Tally {
        int transactions;
        int shared;
        long pairs;
        boolean isReversed;

        boolean isListed;
        int count;
        int reversed;
        double excess;
        double squares;
        double leastVariance;
    }

    /** Only the items that pass are counted as second ones. */
    PairOrders(SequenceIndex index, IntPredicate isTried, BitSet context) {
        this.index = index;
        this.context = context;
        preceding = new int[index.longest + 1];
        earlier = new int[index.longest + 1];
        tallies = new Tally[index.itemCount()];
        for (int item = 0; item < tallies.length; item++) {
            if (isTried.test(item)) {
                tallies[item] = new Tally();
            }
        }
    }

    /** The pairs that start with an item, in the sequences that pass. Their p-values do not allow for the search. */
    List<TestedOrder> startingWith(int item, IntPredicate isCounted, int minCount, double bar) {
        for (int first : index.sequencesOf(item)) {
            if (index.end(first) - first > 1 && isCounted.test(first)) {
                add(first, item);
            }
        }
        List<TestedOrder> found = new ArrayList<>();
        for (int at = 0; at < inAny.size(); at++) {
            int second = inAny.getInt(at);
            Tally tally = tallies[second];
            double logP =
                    SearchLevel.logNormalTail(tally.excess / Math.sqrt(Math.max(tally.squares, tally.leastVariance)));
            if (second != item && tally.count >= minCount && logP <= bar) {
                found.add(new TestedOrder(List.of(item, second), tally.count, index.count(item), tally.reversed, logP));
            }
            tallies[second] = new Tally();
        }
        inAny.clear();
        return found;
    }

    private void add(int first, int item) {
        Timeline timeline = index.timeline;
        int length = index.end(first) - first;
        Arrays.fill(preceding, 0, length + 1, 0);
        long allowed = 0;
        long followers = 0;
        for (int at = 0; at < length; at++) {
            boolean hasItem = index.has(first + at, first + at + 1, item);
            earlier[at + 1] = earlier[at] + (hasItem ? 1 : 0);
            allowed += index.followers(first + at);
            if (hasItem && index.followers(first + at) > 0) {
                followers += index.followers(first + at);
                preceding[timeline.nextStart[first + at] - first]++;
                preceding[timeline.reach[first + at] + 1 - first]--;
            }
        }
        for (int at = 0, before = 0; at < length; at++) {
            int transaction = first + at;
            before += preceding[at];
            boolean isFollowed =
                    earlier[timeline.reach[transaction] + 1 - first] > earlier[timeline.nextStart[transaction] - first];
            for (int entry = index.starts[transaction]; entry < index.starts[transaction + 1]; entry++) {
                Tally tally = tallies[index.items[entry]];
                if (tally != null) {
                    if (tally.transactions++ == 0) {
                        inSequence.addInt(index.items[entry]);
                    }
                    tally.shared += earlier[at + 1] - earlier[at];
                    tally.pairs += before;
                    tally.isReversed |= isFollowed;
                }
            }
        }
        double chance = allowed / (length * (length - 1.0));
        for (int at = 0; at < inSequence.size(); at++) {
            Tally tally = tallies[inSequence.getInt(at)];
            close(
                    inSequence.getInt(at),
                    context.get(item)
                            ? (double) followers * tally.transactions / length
                            : chance * ((long) earlier[length] * tally.transactions - tally.shared));
        }
        inSequence.clear();
    }

    private void close(int second, double expected) {
        Tally tally = tallies[second];
        double scale = Math.max(1, expected);
        double excess = (tally.pairs - expected) / scale;
        double fraction = expected - Math.floor(expected);
        tally.excess += excess;
        tally.squares += excess * excess;
        tally.leastVariance += fraction * (1 - fraction) / (scale * scale);
        tally.count += tally.pairs > 0 ? 1 : 0;
        tally.reversed += tally.isReversed ? 1 : 0;
        tally.transactions = 0;
        tally.shared = 0;
        tally.pairs = 0;
        tally.isReversed = false;
        if (!tally.isListed) {
            tally.isListed = true;
            inAny.addInt(second);
        }
    }
}
