package org.adit.server.mining.patterns.itemsets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Limits;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.Threshold;
import org.adit.server.runtime.Cancellation;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Makes the lattice of changed baskets from the old one, level by level as in Apriori. A candidate whose old count is
 * known is counted in the added and removed baskets alone. Only one that lay beyond the old negative border is counted
 * in all baskets.
 */
public final class LatticeRefresh {
    private static final int BATCH = 1 << 18;

    /** In place of a set's number in the old lattice: no old basket held the set. */
    private static final int NEW = -2;

    /** In place of a set's number in the old lattice: its old count was not kept. */
    private static final int UNKNOWN = -3;

    private final Lattice old;
    private final Lattice.Scope oldScope;
    private final Lattice.Scope scope;
    private final List<String> items;
    private final int minCount;
    private final TidLists added;
    private final TidLists removed;
    private final Supplier<Baskets> allBaskets;
    private final SetTable sets;
    private final AtomicLong held = new AtomicLong();
    private final LongAdder border = new LongAdder();
    private final LongAdder recounted = new LongAdder();
    private @Nullable TidLists all;

    /** The frequent and admitted sets of the current level. Those with the same first items are neighbours, ascending. */
    private List<Frequent> level = new ArrayList<>();

    /** The position in that list of each set from {@code levelStart} on, or -1. */
    private IntArrayList positions = new IntArrayList();

    private int levelStart;

    /**
     * What a refresh has made.
     *
     * @param border the number of infrequent sets whose subsets are all frequent
     * @param recounted the sets that had to be counted in all baskets
     */
    public record Outcome(Lattice lattice, long border, long recounted) {}

    /** A change of baskets. A basket that has gained or lost items is both removed and added. */
    public record Change(Baskets added, Baskets removed, Supplier<Baskets> all) {}

    /** {@code before} is its number in the old lattice if it was frequent there, {@code NEW} or {@code UNKNOWN}. */
    private static final class Frequent {
        final int set;
        final int before;

        /** The set without each of its items in turn. */
        final int[] subsets;

        Frequent(int set, int before, int[] subsets) {
            this.set = set;
            this.before = before;
            this.subsets = subsets;
        }
    }

    /** The scopes are asked for with the numbered items. */
    public LatticeRefresh(
            Lattice old,
            Function<List<String>, Lattice.Scope> oldScope,
            Change change,
            Threshold threshold,
            Function<List<String>, Lattice.Scope> scope) {
        this.old = old;
        this.oldScope = oldScope.apply(old.items());
        this.items = withNewItems(old.items(), change.added());
        this.scope = scope.apply(items);
        this.added = new TidLists(change.added().numberedAs(items));
        this.removed = new TidLists(change.removed().numberedAs(items));
        this.allBaskets = change.all();
        int baskets = old.baskets() + change.added().size() - change.removed().size();
        this.minCount = threshold.countOf(baskets);
        this.sets = new SetTable(baskets, old.sets().size());
    }

    private static List<String> withNewItems(List<String> known, Baskets added) {
        int[] counts = added.counts();
        Stream<String> rarestFirst = IntStream.range(0, counts.length)
                .boxed()
                .sorted(Comparator.comparingInt(item -> counts[item]))
                .map(added.names()::get);
        return Stream.concat(known.stream(), rarestFirst).distinct().toList();
    }

    public Outcome run(MiningContext context) {
        countItems();
        for (int length = 2; level.size() > 1; length++) {
            int[] set = new int[length];
            IntArrayList groupStarts = new IntArrayList();
            for (int position = 0, first = -1; position < level.size(); position++) {
                sets.items(level.get(position).set, set);
                if (set[0] != first) {
                    first = set[0];
                    groupStarts.addInt(position);
                }
            }
            groupStarts.addInt(level.size());
            IntArrayList[] found = new IntArrayList[groupStarts.size() - 1];
            context.forEach("Counting sets of " + length, found.length, () -> {
                CandidateCounter candidates =
                        new CandidateCounter(set.length, context.workers().cancellation());
                return group ->
                        found[group] = candidates.count(groupStarts.getInt(group), groupStarts.getInt(group + 1));
            });
            advance(found);
        }
        return new Outcome(new Lattice(items, sets, minCount), border.sum(), recounted.sum());
    }

    private void countItems() {
        levelStart = sets.size();
        for (int item = 0; item < items.size(); item++) {
            int[] alone = {item};
            int before = old.sets().find(SetTable.EMPTY_SET, item);
            int oldCount = before == SetTable.ABSENT ? 0 : old.sets().count(before);
            int count = oldCount + added.count(item) - removed.count(item);
            if (count > 0) {
                int set = sets.add(SetTable.EMPTY_SET, item);
                sets.setCount(set, count);
                boolean isAdmitted = scope.admits(alone, 1);
                positions.addInt(isAdmitted && count >= minCount ? level.size() : -1);
                if (isAdmitted && count >= minCount) {
                    level.add(new Frequent(
                            set,
                            oldCount == 0
                                    ? NEW
                                    : oldCount >= old.minCount() && oldScope.admits(alone, 1) ? before : UNKNOWN,
                            new int[] {SetTable.EMPTY_SET}));
                } else if (isAdmitted) {
                    border.increment();
                }
            }
        }
    }

    /** Adds the counted candidates, each as its parent's position, its last item, its count and its {@code before}. */
    private void advance(IntArrayList[] found) {
        List<Frequent> next = new ArrayList<>();
        positions = new IntArrayList();
        levelStart = sets.size();
        for (IntArrayList group : found) {
            for (int at = 0; at < group.size(); at += 4) {
                Frequent parent = level.get(group.getInt(at));
                int item = group.getInt(at + 1);
                int set = sets.add(parent.set, item);
                sets.setCount(set, group.getInt(at + 2));
                positions.addInt(sets.count(set) >= minCount ? next.size() : -1);
                if (sets.count(set) >= minCount) {
                    int[] subsets = new int[parent.subsets.length + 1];
                    Arrays.setAll(
                            subsets, i -> i < parent.subsets.length ? sets.find(parent.subsets[i], item) : parent.set);
                    next.add(new Frequent(set, group.getInt(at + 3), subsets));
                }
            }
        }
        level = next;
    }

    private synchronized TidLists all() {
        if (all == null) {
            all = new TidLists(allBaskets.get().numberedAs(items));
        }
        return all;
    }

    /** Makes and counts the candidates of one length that have one first item. One thread uses an instance. */
    private final class CandidateCounter {
        private final int[] set;
        private final Cancellation cancellation;
        private final TidLists.Counter inAdded = added.new Counter();
        private final TidLists.Counter inRemoved = removed.new Counter();
        private final IntArrayList parents = new IntArrayList();
        private final IntArrayList others = new IntArrayList();

        /** Each one's number in the old lattice, or {@code NEW} for an old count of 0, or {@code UNKNOWN}. */
        private final IntArrayList before = new IntArrayList();

        CandidateCounter(int length, Cancellation cancellation) {
            this.set = new int[length];
            this.cancellation = cancellation;
        }

        IntArrayList count(int from, int to) {
            IntArrayList found = new IntArrayList();
            for (int position = from; position < to; position++) {
                Frequent parent = level.get(position);
                sets.items(parent.set, set);
                for (int sibling = position + 1;
                        sibling < level.size() && sets.parent(level.get(sibling).set) == sets.parent(parent.set);
                        sibling++) {
                    set[set.length - 1] = sets.lastItem(level.get(sibling).set);
                    if (scope.admits(set, set.length)) {
                        propose(position, level.get(sibling));
                    }
                }
                if (parents.size() > BATCH || position == to - 1) {
                    countProposed(found);
                }
            }
            return found;
        }

        private void propose(int position, Frequent sibling) {
            Frequent parent = level.get(position);
            int item = set[set.length - 1];
            boolean isNew = parent.before == NEW || sibling.before == NEW;
            boolean isUnknown = parent.before == UNKNOWN || sibling.before == UNKNOWN;
            for (int i = 0; i < parent.subsets.length - 1; i++) {
                int subset = sets.find(parent.subsets[i], item);
                int known = subset == SetTable.ABSENT ? -1 : positions.getInt(subset - levelStart);
                if (known < 0) {
                    return;
                }
                isNew |= level.get(known).before == NEW;
                isUnknown |= level.get(known).before == UNKNOWN;
            }
            int found = isNew
                    ? NEW
                    : isUnknown || !oldScope.admits(set, set.length)
                            ? UNKNOWN
                            : old.sets().find(parent.before, item);
            before.addInt(found == SetTable.ABSENT ? NEW : found);
            parents.addInt(position);
            for (int at = 1; at < set.length; at++) {
                others.addInt(set[at]);
            }
        }

        private void countProposed(IntArrayList found) {
            cancellation.check();
            int[] rest = others.toIntArray();
            int[] gains = inAdded.count(set[0], rest, parents.size());
            int[] losses = inRemoved.count(set[0], rest, parents.size());
            int[] totals = countUnknown(rest);
            int width = set.length - 1;
            int sizeBefore = found.size();
            int infrequent = 0;
            for (int i = 0, beyond = 0; i < parents.size(); i++) {
                int was = before.getInt(i);
                int oldCount = was == NEW
                        ? 0
                        : was == UNKNOWN
                                ? totals[beyond++] - gains[i] + losses[i]
                                : old.sets().count(was);
                int count = oldCount + gains[i] - losses[i];
                infrequent += count < minCount ? 1 : 0;
                if (count > 0) {
                    found.addInt(parents.getInt(i));
                    found.addInt(rest[i * width + width - 1]);
                    found.addInt(count);
                    found.addInt(oldCount == 0 ? NEW : oldCount >= old.minCount() ? was : UNKNOWN);
                }
            }
            border.add(infrequent);
            if (held.addAndGet((found.size() - sizeBefore) / 4) > Limits.MAX_HELD_ITEMSETS) {
                throw SetTable.tooMany();
            }
            parents.clear();
            others.clear();
            before.clear();
        }

        private int[] countUnknown(int[] rest) {
            int width = set.length - 1;
            IntArrayList unknown = new IntArrayList();
            for (int i = 0; i < parents.size(); i++) {
                for (int at = 0; at < width && before.getInt(i) == UNKNOWN; at++) {
                    unknown.addInt(rest[i * width + at]);
                }
            }
            recounted.add(unknown.size() / width);
            return unknown.isEmpty()
                    ? new int[0]
                    : all().new Counter().count(set[0], unknown.toIntArray(), unknown.size() / width);
        }
    }
}
