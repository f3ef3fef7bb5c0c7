package org.adit.server.mining.patterns.sequences;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.PatternSearch;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Transactions;

/** Grows patterns depth first, an item at a time. Under a max-gap too, a prefix is at least as frequent as its pattern. */
public final class SequenceMiner extends PatternSearch<Sequence> {
    private static final Comparator<SequenceExtender.Extension> FREQUENT_FIRST = Comparator.comparingInt(
                    (SequenceExtender.Extension extension) -> -extension.count)
            .thenComparingInt(extension -> extension.step);

    private final Timeline timeline;
    private final int minCount;
    private final SetFilter filter;
    private final List<SequenceExtender.Extension> firstItems = new ArrayList<>();

    /** For each required item, its last visit in each sequence, or -1. */
    private final int[][] lastVisits;

    public SequenceMiner(Transactions visits, Gaps gaps, int minCount, SetFilter filter, MiningContext crew) {
        super(crew, Sequence::compareTo);
        this.timeline = new Timeline(visits, gaps);
        this.minCount = minCount;
        this.filter = filter;
        this.lastVisits = Arrays.stream(filter.required())
                .mapToObj(item -> lastVisits(visits, item < 0 || filter.isExcluded(item) ? -1 : item))
                .toArray(int[][]::new);
        SequenceExtender extender = new SequenceExtender(timeline);
        extender.extend(
                promising(extender.anywhere(), new int[0]),
                -1,
                item -> !filter.isExcluded(item),
                minCount,
                0,
                firstItems);
        firstItems.sort(FREQUENT_FIRST);
    }

    private static int[] lastVisits(Transactions visits, int item) {
        int[] last = new int[visits.ids() + 1];
        Arrays.fill(last, -1);
        Baskets baskets = visits.baskets();
        for (int visit = 0; visit < baskets.size(); visit++) {
            for (int at = baskets.starts()[visit]; at < baskets.starts()[visit + 1]; at++) {
                if (baskets.items()[at] == item) {
                    last[visits.idOf(visit)] = visit;
                }
            }
        }
        return last;
    }

    @Override
    protected int tasks() {
        return firstItems.size();
    }

    @Override
    protected IntConsumer worker(Finder<Sequence> finder) {
        SequenceExtender extender = new SequenceExtender(timeline);
        return task -> {
            // No recursion, as a pattern can have thousands of items.
            Deque<SequenceExtender.Extension> pending = new ArrayDeque<>(List.of(firstItems.get(task)));
            int[] steps = {};
            while (!pending.isEmpty()) {
                SequenceExtender.Extension next = pending.pop();
                Sequence bar = finder.bar().get();
                int length = Math.max(next.position + 1, filter.minLength());
                if (bar == null || next.count > bar.count() || (next.count == bar.count() && length <= bar.length())) {
                    finder.checkpoint().run();
                    steps = Arrays.copyOf(steps, next.position + 1);
                    steps[next.position] = next.step;
                    grow(steps, next, Math.max(minCount, bar == null ? 0 : bar.count()), extender, finder)
                            .reversed()
                            .forEach(pending::push);
                }
            }
        };
    }

    /** Reports a pattern, and returns its extensions. */
    private List<SequenceExtender.Extension> grow(
            int[] steps,
            SequenceExtender.Extension last,
            int least,
            SequenceExtender extender,
            Finder<Sequence> finder) {
        int[] items = new int[steps.length];
        Arrays.setAll(items, at -> steps[at] / 2);
        if (steps.length >= filter.minLength() && filter.hasRequired(items, items.length)) {
            finder.found().accept(new Sequence(steps, last.count));
        }
        List<SequenceExtender.Extension> extensions = new ArrayList<>();
        if (steps.length < filter.maxLength()) {
            int elementStart = IntStream.iterate(steps.length - 1, at -> at - 1)
                    .filter(at -> steps[at] % 2 == 1)
                    .findFirst()
                    .orElseThrow();
            int[] places = promising(last.places, items);
            extender.extend(
                    places,
                    last.step / 2,
                    item -> !filter.isExcluded(item) && !filter.isRelatedToAny(item, items, elementStart, items.length),
                    least,
                    steps.length,
                    extensions);
            extender.extend(
                    extender.after(places), -1, item -> !filter.isExcluded(item), least, steps.length, extensions);
            extensions.sort(FREQUENT_FIRST);
        }
        return extensions;
    }

    /** The places from which the rest of their sequence has the required items, and enough, that the pattern lacks. */
    private int[] promising(int[] places, int[] items) {
        int[] lacking = IntStream.range(0, lastVisits.length)
                .filter(i -> Arrays.stream(items).noneMatch(item -> item == filter.required()[i]))
                .toArray();
        int needed = filter.minLength() - items.length;
        if (lacking.length == 0 && needed <= 1) {
            return places;
        }
        int[] starts = timeline.visits.baskets().starts();
        int[] kept = new int[places.length];
        int size = 0;
        for (int at = 0; at < places.length; at += SequenceExtender.PLACE) {
            int visit = places[at];
            boolean isPromising = starts[timeline.sequenceEnd[visit] + 1] - starts[visit] >= needed;
            for (int required : lacking) {
                isPromising &= lastVisits[required][timeline.visits.idOf(visit)] >= visit;
            }
            System.arraycopy(places, at, kept, size, SequenceExtender.PLACE);
            size += isPromising ? SequenceExtender.PLACE : 0;
        }
        return Arrays.copyOf(kept, size);
    }
}
