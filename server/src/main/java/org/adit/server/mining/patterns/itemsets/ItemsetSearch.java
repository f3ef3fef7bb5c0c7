package org.adit.server.mining.patterns.itemsets;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.SetFilter;

/** The search for one kind of itemset, cut into tasks that threads can take in any order. Any thread may call. */
final class ItemsetSearch {
    private final Kind kind;
    private final int minCount;
    private final SetFilter filter;
    private final int supportOfRequired;

    /** The items that are frequent together with the required ones, the rarest first. */
    private final int[] frequent;

    private final int[] counts;
    private final Projection root;

    /** The most frequent candidates once more, if the baskets are dense in them. Else it has none. */
    private final DenseSearch.Level denseRoot;

    private final boolean isPossible;

    /** {@code claim} is told of the bytes that it holds beside the projection, before they are allocated. */
    ItemsetSearch(Baskets all, Kind kind, int minCount, SetFilter filter, LongConsumer claim) {
        this.denseRoot = new DenseSearch.Level(claim);
        this.kind = kind;
        this.minCount = minCount;
        this.filter = filter;
        int[] required = filter.required();
        boolean areAllowed = Arrays.stream(required).allMatch(item -> item >= 0 && !filter.isExcluded(item))
                && Arrays.stream(required).noneMatch(item -> filter.isRelatedToAny(item, required, 0, required.length));
        Baskets baskets = areAllowed ? all.holding(required) : all;
        supportOfRequired = baskets.size();
        isPossible = areAllowed && supportOfRequired >= minCount;
        counts = baskets.counts();
        Arrays.stream(required).filter(item -> item >= 0).forEach(item -> counts[item] = 0);
        frequent = IntStream.range(0, isPossible ? counts.length : 0)
                .filter(item -> counts[item] >= minCount
                        && !filter.isExcluded(item)
                        && !filter.isRelatedToAny(item, required, 0, required.length))
                .mapToLong(item -> (long) counts[item] << Integer.SIZE | item)
                .sorted()
                .mapToInt(key -> (int) key)
                .toArray();
        Prefix empty = newPrefix((prefix, count) -> {}, () -> {});
        int[] candidates = start(empty);
        root = Projection.of(
                baskets,
                candidates,
                Arrays.stream(candidates).map(item -> counts[item]).toArray());
        int last = Math.min(Long.SIZE, candidates.length);
        long entries = Arrays.stream(root.counts, candidates.length - last, candidates.length)
                .asLongStream()
                .sum();
        if (DenseSearch.suits(empty, baskets.size(), entries, last)) {
            denseRoot.load(root.baskets, root.size, baskets.size(), root.items, root.counts, candidates.length);
        }
    }

    private Prefix newPrefix(PrefixSink sink, Runnable checkpoint) {
        return new Prefix(frequent.length + filter.required().length, kind, minCount, filter, sink, checkpoint);
    }

    /** Puts the prefix at the required items and their perfect extensions, and returns the candidates. */
    private int[] start(Prefix prefix) {
        prefix.start(filter.required(), supportOfRequired);
        return Arrays.stream(frequent)
                .filter(item -> prefix.judge(item, counts[item], false) == Prefix.Verdict.KEEP)
                .toArray();
    }

    /** The number of tasks: one for each candidate, the rarest first, and a last one for the sets without any. */
    int tasks() {
        return isPossible ? root.items.length + 1 : 0;
    }

    /** Makes the worker of one thread, which takes the numbers of tasks. It tells {@code claim} before its lists of baskets grow. */
    IntConsumer worker(PrefixSink sink, Runnable checkpoint, LongConsumer claim) {
        Prefix prefix = newPrefix(sink, checkpoint);
        start(prefix);
        DenseSearch dense = new DenseSearch(prefix, claim);
        SparseSearch sparse = new SparseSearch(prefix, dense, root.items.length, claim);
        return task -> {
            if (task < root.items.length - denseRoot.size) {
                sparse.search(root, task);
            } else if (task < root.items.length) {
                dense.search(denseRoot, root.items.length - 1 - task);
            } else {
                start(prefix);
                prefix.report(root.items, 0, root.items.length);
            }
        };
    }
}
