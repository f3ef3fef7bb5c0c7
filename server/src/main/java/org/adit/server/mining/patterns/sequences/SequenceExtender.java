package org.adit.server.mining.patterns.sequences;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Finds the frequent ways to add one item to a sequential pattern.
 *
 * <p>A pattern is represented by the occurrences of its last element, in ascending order. An occurrence is three
 * transaction numbers: the one where the element starts, the first by which it is complete, and the last up to which
 * the window and the max-gap let it extend. One pass over the occurrences counts the sequences of each item, and a
 * second fills in the occurrences of the items that are frequent.
 *
 * <p>One thread uses an instance.
 */
final class SequenceExtender {
    static final int OCCURRENCE_INTS = 3;

    private final Timeline timeline;
    private final int[] starts;
    private final int[] items;

    /** For each item: its sequences and occurrences so far, and the last of each that it was seen in, from 1. */
    private final int[] sequences;

    private final int[] occurrenceCounts;
    private final int[] lastSequence;
    private final int[] lastOccurrence;
    private final @Nullable Extension[] extensionOf;
    private final IntArrayList touched = new IntArrayList();

    /** A pattern with one more item. */
    static final class Extension {
        /** The added item, encoded as in a {@link Sequence}. */
        final int step;

        final int count;

        /** The number of items that the pattern had before. */
        final int position;

        final int[] occurrences;

        Extension(int step, int count, int position, int[] occurrences) {
            this.step = step;
            this.count = count;
            this.position = position;
            this.occurrences = occurrences;
        }
    }

    SequenceExtender(Timeline timeline) {
        this.timeline = timeline;
        Baskets transactions = timeline.transactions.baskets();
        starts = transactions.starts();
        items = transactions.items();
        sequences = new int[transactions.names().size()];
        occurrenceCounts = new int[sequences.length];
        lastSequence = new int[sequences.length];
        lastOccurrence = new int[sequences.length];
        extensionOf = new Extension[sequences.length];
    }

    /** The occurrences of an empty first element: one at every transaction. */
    int[] anywhere() {
        return IntStream.range(0, timeline.windowEnd.length)
                .flatMap(transaction -> IntStream.of(transaction, transaction, timeline.windowEnd[transaction]))
                .toArray();
    }

    /**
     * The occurrences of an empty next element. Each transaction is paired with the latest occurrence that it can
     * follow, which leaves it the most room under the max-gap.
     */
    int[] after(int[] occurrences) {
        IntArrayList next = new IntArrayList();
        for (int at = 0; at < occurrences.length; at += OCCURRENCE_INTS) {
            int reach = timeline.reach[occurrences[at]];
            int last = at + OCCURRENCE_INTS < occurrences.length
                    ? Math.min(reach, timeline.nextStart[occurrences[at + OCCURRENCE_INTS + 1]] - 1)
                    : reach;
            for (int transaction = timeline.nextStart[occurrences[at + 1]]; transaction <= last; transaction++) {
                next.addInt(transaction);
                next.addInt(transaction);
                next.addInt(Math.min(reach, timeline.windowEnd[transaction]));
            }
        }
        return next.toIntArray();
    }

    /** Adds the extensions of an element by an item above its last one, which is -1 if it is empty. */
    void extend(
            int[] occurrences, int lastItem, IntPredicate mayJoin, int minCount, int position, List<Extension> found) {
        count(occurrences, lastItem);
        int before = found.size();
        for (int i = 0; i < touched.size(); i++) {
            int item = touched.getInt(i);
            if (sequences[item] >= minCount && mayJoin.test(item)) {
                found.add(new Extension(
                        2 * item + (lastItem < 0 ? 1 : 0),
                        sequences[item],
                        position,
                        new int[Math.multiplyExact(OCCURRENCE_INTS, occurrenceCounts[item])]));
                extensionOf[item] = found.getLast();
            }
            sequences[item] = 0;
            occurrenceCounts[item] = 0;
            lastSequence[item] = 0;
            lastOccurrence[item] = 0;
        }
        if (found.size() > before) {
            fill(occurrences);
        }
        for (Extension extension : found.subList(before, found.size())) {
            extensionOf[extension.step / 2] = null;
            occurrenceCounts[extension.step / 2] = 0;
            lastOccurrence[extension.step / 2] = 0;
        }
    }

    private void count(int[] occurrences, int lastItem) {
        touched.clear();
        for (int at = 0; at < occurrences.length; at += OCCURRENCE_INTS) {
            int sequence = timeline.transactions.idOf(occurrences[at]);
            for (int entry = starts[occurrences[at]], end = starts[occurrences[at + 2] + 1]; entry < end; entry++) {
                int item = items[entry];
                if (item > lastItem && lastOccurrence[item] != at + 1) {
                    if (occurrenceCounts[item]++ == 0) {
                        touched.addInt(item);
                    }
                    sequences[item] += lastSequence[item] == sequence ? 0 : 1;
                    lastSequence[item] = sequence;
                    lastOccurrence[item] = at + 1;
                }
            }
        }
    }

    private void fill(int[] occurrences) {
        for (int at = 0; at < occurrences.length; at += OCCURRENCE_INTS) {
            for (int transaction = occurrences[at]; transaction <= occurrences[at + 2]; transaction++) {
                for (int entry = starts[transaction]; entry < starts[transaction + 1]; entry++) {
                    int item = items[entry];
                    Extension extension = extensionOf[item];
                    if (extension != null && lastOccurrence[item] != at + 1) {
                        lastOccurrence[item] = at + 1;
                        int to = OCCURRENCE_INTS * occurrenceCounts[item]++;
                        extension.occurrences[to] = occurrences[at];
                        extension.occurrences[to + 1] = Math.max(transaction, occurrences[at + 1]);
                        extension.occurrences[to + 2] = occurrences[at + 2];
                    }
                }
            }
        }
    }
}
