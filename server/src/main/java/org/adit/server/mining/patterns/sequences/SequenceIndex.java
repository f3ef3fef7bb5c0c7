package org.adit.server.mining.patterns.sequences;

import java.util.Arrays;
import org.adit.server.mining.patterns.baskets.Baskets;

/** The sequences that hold each item. A sequence is named by its first transaction. Any thread may read. */
final class SequenceIndex {
    final Timeline timeline;
    final int[] starts;
    final int[] items;

    /** The transactions of the longest sequence. */
    final int longest;

    private final int[] offsets;
    private final int[] sequences;

    SequenceIndex(Timeline timeline) {
        this.timeline = timeline;
        Baskets transactions = timeline.transactions.baskets();
        starts = transactions.starts();
        items = transactions.items();
        offsets = new int[transactions.names().size() + 2];
        longest = forEachItemOfEachSequence((item, first) -> offsets[item + 2]++);
        Arrays.parallelPrefix(offsets, Integer::sum);
        sequences = new int[offsets[offsets.length - 1]];
        forEachItemOfEachSequence((item, first) -> sequences[offsets[item + 1]++] = first);
    }

    private interface Visitor {
        void visit(int item, int first);
    }

    /** Returns the length of the longest sequence. */
    private int forEachItemOfEachSequence(Visitor visitor) {
        int[] lastSeenIn = new int[offsets.length];
        int most = 0;
        for (int first = 0; first < timeline.sequenceEnd.length; first = end(first)) {
            most = Math.max(most, end(first) - first);
            for (int entry = starts[first]; entry < starts[end(first)]; entry++) {
                if (lastSeenIn[items[entry]] != first + 1) {
                    lastSeenIn[items[entry]] = first + 1;
                    visitor.visit(items[entry], first);
                }
            }
        }
        return most;
    }

    int itemCount() {
        return offsets.length - 2;
    }

    /** The transaction after a sequence's last. */
    int end(int first) {
        return timeline.sequenceEnd[first] + 1;
    }

    int count(int item) {
        return offsets[item + 1] - offsets[item];
    }

    int[] sequencesOf(int item) {
        return Arrays.copyOfRange(sequences, offsets[item], offsets[item + 1]);
    }

    /** Whether one of the transactions from the first up to just before the second has the item. */
    boolean has(int from, int to, int item) {
        for (int entry = starts[from]; entry < starts[to]; entry++) {
            if (items[entry] == item) {
                return true;
            }
        }
        return false;
    }

    /** How many transactions may follow this one under the gaps. They start at {@link Timeline#nextStart}. */
    int followers(int transaction) {
        return Math.max(0, timeline.reach[transaction] + 1 - timeline.nextStart[transaction]);
    }
}
