package org.adit.server.mining.patterns.itemsets;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.adit.protocol.Limits;
import org.adit.server.mining.Best;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.agrona.collections.IntArrayList;

/**
 * The wanted itemsets in memory, with the counts of all their subsets, which association rules need. Items are numbered
 * in {@code ItemOrder}.
 */
public final class HeldItemsets implements Itemsets {
    private final SetTable table;
    private final BitSet wanted;
    private final MiningContext context;

    HeldItemsets(SetTable table, BitSet wanted, MiningContext context) {
        this.table = table;
        this.wanted = wanted;
        this.context = context;
    }

    /** Searches for the wanted sets alone, and then counts those of their subsets that the search did not report. */
    public static HeldItemsets mine(Baskets baskets, Kind kind, int minCount, SetFilter filter, MiningContext context) {
        return mineUpTo(Limits.MAX_HELD_ITEMSETS, baskets, kind, minCount, filter, context)
                .orElseThrow(SetTable::tooMany);
    }

    static Optional<HeldItemsets> mineUpTo(
            int limit, Baskets baskets, Kind kind, int minCount, SetFilter filter, MiningContext context) {
        ItemsetMiner miner = new ItemsetMiner(baskets, kind, minCount, filter, context);
        return miner.count(limit).map(count -> hold(miner, count.intValue(), baskets, kind, filter, context));
    }

    private static HeldItemsets hold(
            ItemsetMiner miner, int expected, Baskets baskets, Kind kind, SetFilter filter, MiningContext context) {
        context.budget().reserve(SetTable.BYTES_PER_SET * expected, "the itemsets behind the rules");
        SetTable table = new SetTable(baskets.size(), expected);
        BitSet wanted = new BitSet();
        for (Itemset found : expected <= SORTED_UP_TO ? miner.top(SORTED_UP_TO) : miner.each()) {
            if (found.length() > SetTable.MAX_LENGTH) {
                throw SetTable.tooMany();
            }
            int set = table.add(found.items(), found.length(), -1);
            table.setCount(set, found.count());
            wanted.set(set);
        }
        int[] counts = baskets.counts();
        IntStream.range(0, counts.length)
                .forEach(item -> table.setCount(table.add(SetTable.EMPTY_SET, item), counts[item]));
        if (kind != Kind.FREQUENT || !filter.acceptsSubsets() || filter.minLength() > 2) {
            addSubsets(table, context);
            countMissing(table, new TidLists(baskets), context);
        }
        return new HeldItemsets(table, wanted, context);
    }

    private static void addSubsets(SetTable table, MiningContext context) {
        int[] items = new int[SetTable.MAX_LENGTH];
        for (int set = 1; set < table.size(); set++) {
            context.workers().cancellation().check();
            for (int length = table.items(set, items), leftOut = 0; leftOut < length - 1; leftOut++) {
                table.add(items, length, leftOut);
            }
        }
    }

    static void countMissing(SetTable table, TidLists tidLists, MiningContext context) {
        record Batch(int rarest, int length) {}
        Map<Batch, IntArrayList> batches = new HashMap<>();
        int[] items = new int[SetTable.MAX_LENGTH];
        for (int set = 1; set < table.size(); set++) {
            if (table.count(set) == SetTable.UNCOUNTED) {
                int length = table.items(set, items);
                int rarest = Arrays.stream(items, 0, length)
                        .reduce((a, b) -> tidLists.count(b) < tidLists.count(a) ? b : a)
                        .orElseThrow();
                batches.computeIfAbsent(new Batch(rarest, length), absent -> new IntArrayList())
                        .addInt(set);
            }
        }
        List<Map.Entry<Batch, IntArrayList>> tasks = List.copyOf(batches.entrySet());
        context.forEach("Counting", tasks.size(), () -> {
            TidLists.Counter counter = tidLists.new Counter();
            return task -> {
                int rarest = tasks.get(task).getKey().rarest();
                int[] sets = tasks.get(task).getValue().toIntArray();
                int[] others = Arrays.stream(sets)
                        .flatMap(set -> Arrays.stream(table.itemset(set).items()))
                        .filter(item -> item != rarest)
                        .toArray();
                int[] counts = counter.count(rarest, others, sets.length);
                IntStream.range(0, sets.length).forEach(i -> table.setCount(sets[i], counts[i]));
            };
        });
    }

    /**
     * The sets that are closed or maximal among the wanted ones. A wanted superset may be several items longer, with none
     * between, so the highest count above each set is handed down through all subsets.
     */
    public HeldItemsets only(Kind kind) {
        int[] items = new int[SetTable.MAX_LENGTH];
        byte[] lengths = new byte[table.size()];
        int longest = 0;
        for (int set = 1; set < lengths.length; set++) {
            lengths[set] = (byte) (lengths[table.parent(set)] + 1);
            longest = Math.max(longest, lengths[set]);
        }
        int[] highestAbove = new int[lengths.length];
        for (int length = longest; length > 1; length--) {
            context.workers().cancellation().check();
            for (int set = 1; set < lengths.length; set++) {
                int highest = wanted.get(set) ? table.count(set) : highestAbove[set];
                if (lengths[set] == length && highest > 0) {
                    table.items(set, items);
                    for (int leftOut = 0; leftOut < length; leftOut++) {
                        int subset = table.add(items, length, leftOut);
                        highestAbove[subset] = Math.max(highestAbove[subset], highest);
                    }
                }
            }
        }
        BitSet kept = new BitSet();
        wanted.stream()
                .filter(set ->
                        kind == Kind.FREQUENT || highestAbove[set] < (kind == Kind.CLOSED ? table.count(set) : 1))
                .forEach(kept::set);
        return new HeldItemsets(table, kept, context);
    }

    public SetTable table() {
        return table;
    }

    public boolean isWanted(int set) {
        return wanted.get(set);
    }

    @Override
    public Optional<BigInteger> count(long limit) {
        return Optional.of(wanted.cardinality()).filter(count -> count <= limit).map(BigInteger::valueOf);
    }

    @Override
    public List<Itemset> top(int most) {
        Best<Itemset> best = new Best<Itemset>(most, Itemset::compareTo);
        wanted.stream().forEach(set -> best.offer(table.itemset(set)));
        return best.inOrder();
    }

    @Override
    public <T> Iterable<T> stream(Function<ObjIntConsumer<T>, Packer> packers) {
        return context.<T>stream(1, outlet -> task -> {
            Packer packer = packers.apply(outlet::put);
            int[] items = new int[SetTable.MAX_LENGTH];
            wanted.stream().forEach(set -> packer.visit(items, table.items(set, items), table.count(set)));
            packer.flush();
        });
    }
}
