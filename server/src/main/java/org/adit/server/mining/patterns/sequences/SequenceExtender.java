package org.adit.server.mining.patterns.sequences;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Finds the frequent ways to add one item to a pattern. One thread uses an instance.
 *
 * <p>A pattern is known by the places of its last element, ascending, as three numbers each: the visit where the
 * element starts, the first at which it is complete, and the last to which the window and the max-gap let it extend.
 */
final class SequenceExtender {
    static final int PLACE = 3;

    private final Timeline timeline;
    private final int[] starts;
    private final int[] items;

    /** For each item: its sequences and places so far, and the last of each that it was seen in, from 1. */
    private final int[] sequences;

    private final int[] placeCounts;
    private final int[] lastSequence;
    private final int[] lastPlace;
    private final @Nullable Extension[] extensionOf;
    private final IntArrayList touched = new IntArrayList();

    /** A pattern with one more item. */
    static final class Extension {
        /** As in a {@link Sequence}. */
        final int step;

        final int count;

        /** The items of the pattern before it. */
        final int position;

        final int[] places;

        Extension(int step, int count, int position, int[] places) {
            this.step = step;
            this.count = count;
            this.position = position;
            this.places = places;
        }
    }

    SequenceExtender(Timeline timeline) {
        this.timeline = timeline;
        Baskets visits = timeline.visits.baskets();
        starts = visits.starts();
        items = visits.items();
        sequences = new int[visits.names().size()];
        placeCounts = new int[sequences.length];
        lastSequence = new int[sequences.length];
        lastPlace = new int[sequences.length];
        extensionOf = new Extension[sequences.length];
    }

    /** Where a first element, still empty, may lie. */
    int[] anywhere() {
        return IntStream.range(0, timeline.windowEnd.length)
                .flatMap(visit -> IntStream.of(visit, visit, timeline.windowEnd[visit]))
                .toArray();
    }

    /** Where an element that is still empty may follow. The latest place that it can follow leaves it the most room. */
    int[] after(int[] places) {
        IntArrayList next = new IntArrayList();
        for (int at = 0; at < places.length; at += PLACE) {
            int reach = timeline.reach[places[at]];
            int last = at + PLACE < places.length
                    ? Math.min(reach, timeline.nextStart[places[at + PLACE + 1]] - 1)
                    : reach;
            for (int visit = timeline.nextStart[places[at + 1]]; visit <= last; visit++) {
                next.addInt(visit);
                next.addInt(visit);
                next.addInt(Math.min(reach, timeline.windowEnd[visit]));
            }
        }
        return next.toIntArray();
    }

    /** Adds the extensions of an element by an item above its last one, which is -1 if it is empty. */
    void extend(int[] places, int lastItem, IntPredicate mayJoin, int minCount, int position, List<Extension> found) {
        count(places, lastItem);
        int before = found.size();
        for (int i = 0; i < touched.size(); i++) {
            int item = touched.getInt(i);
            if (sequences[item] >= minCount && mayJoin.test(item)) {
                found.add(new Extension(
                        2 * item + (lastItem < 0 ? 1 : 0),
                        sequences[item],
                        position,
                        new int[Math.multiplyExact(PLACE, placeCounts[item])]));
                extensionOf[item] = found.getLast();
            }
            sequences[item] = 0;
            placeCounts[item] = 0;
            lastSequence[item] = 0;
            lastPlace[item] = 0;
        }
        if (found.size() > before) {
            fill(places);
        }
        for (Extension extension : found.subList(before, found.size())) {
            extensionOf[extension.step / 2] = null;
            placeCounts[extension.step / 2] = 0;
            lastPlace[extension.step / 2] = 0;
        }
    }

    private void count(int[] places, int lastItem) {
        touched.clear();
        for (int at = 0; at < places.length; at += PLACE) {
            int sequence = timeline.visits.idOf(places[at]);
            for (int entry = starts[places[at]], end = starts[places[at + 2] + 1]; entry < end; entry++) {
                int item = items[entry];
                if (item > lastItem && lastPlace[item] != at + 1) {
                    if (placeCounts[item]++ == 0) {
                        touched.addInt(item);
                    }
                    sequences[item] += lastSequence[item] == sequence ? 0 : 1;
                    lastSequence[item] = sequence;
                    lastPlace[item] = at + 1;
                }
            }
        }
    }

    private void fill(int[] places) {
        for (int at = 0; at < places.length; at += PLACE) {
            for (int visit = places[at]; visit <= places[at + 2]; visit++) {
                for (int entry = starts[visit]; entry < starts[visit + 1]; entry++) {
                    int item = items[entry];
                    Extension extension = extensionOf[item];
                    if (extension != null && lastPlace[item] != at + 1) {
                        lastPlace[item] = at + 1;
                        int to = PLACE * placeCounts[item]++;
                        extension.places[to] = places[at];
                        extension.places[to + 1] = Math.max(visit, places[at + 1]);
                        extension.places[to + 2] = places[at + 2];
                    }
                }
            }
        }
    }
}
