package org.adit.server.mining.patterns.itemsets;

import java.util.function.IntConsumer;
import org.adit.server.mining.patterns.baskets.SetFilter;

/**
 * The itemset that one thread's depth-first search has reached. It makes every decision that does not depend on whether
 * baskets are held as lists or as bitmaps.
 *
 * <p>Each item that is frequent together with the prefix has one of three roles:
 *
 * <ul>
 *   <li>A <em>candidate</em> may still be added in this branch.
 *   <li>A <em>guard</em> belongs to another branch, and is counted only to tell whether a set is closed or maximal. If
 *       a guard is in every basket of the prefix, no set in this branch is either. So the search needs no store of what
 *       it has found.
 *   <li>A <em>perfect extension</em> is a candidate that is in every basket of the prefix. It changes no count, so it
 *       is carried along without a search. When all frequent sets are wanted it is <em>optional</em>, and a prefix with
 *       k of them stands for 2^k sets.
 * </ul>
 */
final class Prefix {
    private static final int STEPS_PER_CHECK = 256;

    /** What to do with an item that is frequent together with the prefix. */
    enum Verdict {
        KEEP,
        DROP,
        /** No set from here on is wanted. */
        ABANDON
    }

    final int[] items;
    int length;

    /** The perfect extensions, when all frequent sets are wanted. Else they are among the items. */
    final int[] optional;

    int optionals;
    final SetFilter filter;
    final Kind kind;
    private final int minCount;
    private final PrefixSink sink;
    private final Runnable checkpoint;
    private final boolean constrainsCombinations;
    private int support;
    private int last = -1;
    private boolean hasEqualSuperset;
    private int steps;

    Prefix(int capacity, Kind kind, int minCount, SetFilter filter, PrefixSink sink, Runnable checkpoint) {
        this.items = new int[capacity + 1];
        this.optional = new int[capacity];
        this.kind = kind;
        this.minCount = minCount;
        this.filter = filter;
        this.sink = sink;
        this.checkpoint = checkpoint;
        this.constrainsCombinations = filter.constrainsCombinations();
    }

    boolean needsGuards() {
        return kind != Kind.FREQUENT;
    }

    /** Whether any frequent subset of the candidates may join the prefix, as far as its length allows. */
    boolean takesSubsets() {
        return kind == Kind.FREQUENT && !constrainsCombinations;
    }

    /** The count that an item needs together with the prefix. What is maximal depends on the threshold alone. */
    int minCount() {
        return kind == Kind.MAXIMAL ? minCount : Math.max(minCount, sink.minCount());
    }

    /** Starts at these items, which this many baskets hold. */
    void start(int[] required, int count) {
        System.arraycopy(required, 0, items, 0, required.length);
        backTo(required.length, 0);
        last = -1;
        support = count;
        hasEqualSuperset = false;
    }

    /** Adds an item, and returns whether there are extensions to count. The caller goes {@link #backTo} in any case. */
    boolean enter(int item, int count) {
        if (++steps % STEPS_PER_CHECK == 0) {
            checkpoint.run();
        }
        items[length++] = item;
        last = item;
        support = count;
        hasEqualSuperset = false;
        if (!sink.wants(count, Math.max(length, filter.minLength())) || !filter.admits(items, length)) {
            return false;
        }
        if (kind == Kind.FREQUENT && length == filter.maxLength()) {
            report(items, 0, 0);
            return false;
        }
        return true;
    }

    void backTo(int oldLength, int oldOptionals) {
        length = oldLength;
        optionals = oldOptionals;
    }

    Verdict judge(int item, int count, boolean isGuard) {
        if (constrainsCombinations && !mayJoin(item)) {
            return Verdict.DROP;
        }
        if (count < support) {
            return Verdict.KEEP;
        }
        // Such an item cannot join every set from here on.
        if (constrainsCombinations && (filter.hasRelatives(item) || (kind == Kind.FREQUENT && filter.boundsValues()))) {
            hasEqualSuperset = true;
            return Verdict.KEEP;
        }
        if (isGuard) {
            return Verdict.ABANDON;
        }
        if (kind == Kind.FREQUENT) {
            optional[optionals++] = item;
        } else {
            items[length++] = item;
        }
        return Verdict.DROP;
    }

    private boolean mayJoin(int item) {
        items[length] = item;
        return (last < 0 || !filter.areRelated(last, item))
                && (kind != Kind.FREQUENT || filter.admits(items, length + 1));
    }

    /** Reports the prefix, given the guards and then the candidates that were kept. Returns whether to search on. */
    boolean report(int[] kept, int guards, int size) {
        if (!filter.admits(items, length)) {
            return false;
        }
        boolean wanted = switch (kind) {
            case FREQUENT ->
                filter.boundsValues() ? filter.accepts(items, length) : length + optionals >= filter.minLength();
            case CLOSED -> !hasEqualSuperset && filter.accepts(items, length);
            case MAXIMAL -> size == 0 && filter.accepts(items, length);
        };
        if (wanted) {
            sink.accept(this, support);
        }
        return size > guards
                && length < filter.maxLength()
                && length + optionals + size - guards >= filter.minLength()
                && filter.mayReach(items, length, kept, guards, size);
    }

    /** Reports the prefix with each of the subsets. */
    void report(Subsets subsets) {
        sink.accept(this, subsets);
    }

    /** Adds each subset that can give a set of a wanted length, passes its count on, and takes it off again. */
    void forEach(Subsets subsets, IntConsumer action) {
        int before = length;
        for (int at = 0; at < subsets.size; at++) {
            length = subsets.copyItems(at, items, before);
            if (length <= filter.maxLength() && length + optionals >= filter.minLength()) {
                action.accept(subsets.counts[at]);
            }
        }
        length = before;
    }

    /** Reports the prefix with some more items, which is known to be maximal. */
    void reportMaximal(int[] more, int from, int to, int count) {
        System.arraycopy(more, from, items, length, to - from);
        length += to - from;
        support = count;
        report(items, 0, 0);
    }
}
