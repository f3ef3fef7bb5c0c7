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

/** Some wanted itemsets in memory, with the counts of all their subsets. Items are numbered in {@code ItemOrder}. */
public final class HeldItemsets implements Itemsets {
    private final SetTable table;
    private final BitSet wanted;
    private final MiningContext crew;

    HeldItemsets(SetTable table, BitSet wanted, MiningContext crew) {
        this.table = table;
        this.wanted = wanted;
        this.crew = crew;
    }

    /** Searches for the wanted sets alone, and then counts the subsets that the search has passed by. */
    public static HeldItemsets mine(Baskets baskets, Kind kind, int minCount, SetFilter filter, MiningContext crew) {
        ItemsetMiner miner = new ItemsetMiner(baskets, kind, minCount, filter, crew);
        int expected = miner.count(Limits.MAX_HELD_ITEMSETS)
                .orElseThrow(SetTable::tooMany)
                .intValue();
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
            addSubsets(table, crew);
            countMissing(table, new TidLists(baskets), crew);
        }
        return new HeldItemsets(table, wanted, crew);
    }

    private static void addSubsets(SetTable table, MiningContext crew) {
        int[] items = new int[SetTable.MAX_LENGTH];
        for (int set = 1; set < table.size(); set++) {
            crew.workers().cancellation().check();
            for (int length = table.items(set, items), leftOut = 0; leftOut < length - 1; leftOut++) {
                table.add(items, length, leftOut);
            }
        }
    }

    static void countMissing(SetTable table, TidLists tidLists, MiningContext crew) {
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
        crew.forEach("Counting", tasks.size(), () -> {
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
        return crew.<T>stream(1, outlet -> task -> {
            Packer packer = packers.apply(outlet::put);
            int[] items = new int[SetTable.MAX_LENGTH];
            wanted.stream().forEach(set -> packer.visit(items, table.items(set, items), 0, table.count(set)));
            packer.flush();
        });
    }
}
