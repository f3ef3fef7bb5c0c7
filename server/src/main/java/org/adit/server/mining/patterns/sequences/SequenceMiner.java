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

/**
 * Finds sequential patterns by growing them depth first, an item at a time. A prefix is at least as frequent as its
 * pattern, even under a max-gap, so an infrequent one ends its branch.
 */
public final class SequenceMiner extends PatternSearch<Sequence> {
    private static final Comparator<SequenceExtender.Extension> FREQUENT_FIRST = Comparator.comparingInt(
                    (SequenceExtender.Extension extension) -> -extension.count)
            .thenComparingInt(extension -> extension.step);

    private final Timeline timeline;
    private final int minCount;
    private final SetFilter filter;
    private final List<SequenceExtender.Extension> firstItems = new ArrayList<>();

    /** For each required item, the last transaction that has it in each sequence, or -1. */
    private final int[][] lastTransactions;

    public SequenceMiner(Transactions transactions, Gaps gaps, int minCount, SetFilter filter, MiningContext context) {
        super(context, Sequence::compareTo);
        Baskets baskets = transactions.baskets();
        // The timeline, the occurrences of the empty pattern and of each item, and each thread's counts of the items.
        context.budget()
                .reserve(
                        Integer.BYTES
                                * (7L * baskets.size()
                                        + 3L * baskets.entries()
                                        + (14L + 5L * context.workers().threads())
                                                * baskets.names().size()),
                        "the sequences");
        this.timeline = new Timeline(transactions, gaps);
        this.minCount = minCount;
        this.filter = filter;
        this.lastTransactions = Arrays.stream(filter.required())
                .mapToObj(item -> lastTransactions(transactions, item < 0 || filter.isExcluded(item) ? -1 : item))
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

    private static int[] lastTransactions(Transactions transactions, int item) {
        int[] last = new int[transactions.ids() + 1];
        Arrays.fill(last, -1);
        Baskets baskets = transactions.baskets();
        for (int transaction = 0; transaction < baskets.size(); transaction++) {
            for (int at = baskets.starts()[transaction]; at < baskets.starts()[transaction + 1]; at++) {
                if (baskets.items()[at] == item) {
                    last[transactions.idOf(transaction)] = transaction;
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
    protected IntConsumer worker(Collector<Sequence> collector) {
        SequenceExtender extender = new SequenceExtender(timeline);
        return task -> {
            // No recursion, as a pattern can have thousands of items.
            Deque<SequenceExtender.Extension> pending = new ArrayDeque<>(List.of(firstItems.get(task)));
            int[] steps = {};
            while (!pending.isEmpty()) {
                SequenceExtender.Extension next = pending.pop();
                Sequence toBeat = collector.toBeat().get();
                int length = Math.max(next.position + 1, filter.minLength());
                if (toBeat == null
                        || next.count > toBeat.count()
                        || (next.count == toBeat.count() && length <= toBeat.length())) {
                    collector.checkpoint().run();
                    steps = Arrays.copyOf(steps, next.position + 1);
                    steps[next.position] = next.step;
                    grow(steps, next, Math.max(minCount, toBeat == null ? 0 : toBeat.count()), extender, collector)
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
            Collector<Sequence> collector) {
        int[] items = new int[steps.length];
        Arrays.setAll(items, at -> steps[at] / 2);
        if (steps.length >= filter.minLength() && filter.hasRequired(items, items.length)) {
            collector.found().accept(new Sequence(steps, last.count));
        }
        List<SequenceExtender.Extension> extensions = new ArrayList<>();
        if (steps.length < filter.maxLength()) {
            int elementStart = IntStream.iterate(steps.length - 1, at -> at - 1)
                    .filter(at -> steps[at] % 2 == 1)
                    .findFirst()
                    .orElseThrow();
            int[] occurrences = promising(last.occurrences, items);
            extender.extend(
                    occurrences,
                    last.step / 2,
                    item -> !filter.isExcluded(item) && !filter.isRelatedToAny(item, items, elementStart, items.length),
                    least,
                    steps.length,
                    extensions);
            extender.extend(
                    extender.after(occurrences), -1, item -> !filter.isExcluded(item), least, steps.length, extensions);
            extensions.sort(FREQUENT_FIRST);
        }
        return extensions;
    }

    /**
     * Keeps the occurrences from which the pattern can still be completed: the rest of their sequence has the required
     * items that it lacks, and enough items for the minimum length.
     */
    private int[] promising(int[] occurrences, int[] items) {
        int[] lacking = IntStream.range(0, lastTransactions.length)
                .filter(i -> Arrays.stream(items).noneMatch(item -> item == filter.required()[i]))
                .toArray();
        int needed = filter.minLength() - items.length;
        if (lacking.length == 0 && needed <= 1) {
            return occurrences;
        }
        int[] starts = timeline.transactions.baskets().starts();
        int[] kept = new int[occurrences.length];
        int size = 0;
        for (int at = 0; at < occurrences.length; at += SequenceExtender.OCCURRENCE_INTS) {
            int transaction = occurrences[at];
            boolean isPromising = starts[timeline.sequenceEnd[transaction] + 1] - starts[transaction] >= needed;
            for (int required : lacking) {
                isPromising &= lastTransactions[required][timeline.transactions.idOf(transaction)] >= transaction;
            }
            System.arraycopy(occurrences, at, kept, size, SequenceExtender.OCCURRENCE_INTS);
            size += isPromising ? SequenceExtender.OCCURRENCE_INTS : 0;
        }
        return Arrays.copyOf(kept, size);
    }
}
