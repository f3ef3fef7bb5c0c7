package org.adit.server.mining.patterns.itemsets;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.Reporter;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;

class PrefixBufferTest {
    private static final int ITEMS = 17;

    @Property(tries = 20, seed = "1")
    void aListIsThatOfASearchWhetherOrNotItsCountCouldKeepIt(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int size = random.nextInt(5, 80);
        Baskets baskets = Baskets.of(
                IntStream.range(0, ITEMS).mapToObj(String::valueOf).toList(),
                IntStream.rangeClosed(0, size).map(basket -> basket * ITEMS).toArray(),
                IntStream.range(0, size * ITEMS)
                        .map(entry -> random.nextInt(4) == 0 ? -1 : entry % ITEMS)
                        .toArray(),
                Taxonomy.NONE,
                MemoryBudget.standard());
        Kind kind = List.of(Kind.values()).get(random.nextInt(3));
        SetFilter filter = new SetFilter(Constraints.NONE, Taxonomy.NONE, baskets.names());
        try (Workers workers = new Workers(3)) {
            MiningContext context = new MiningContext(workers, MemoryBudget.standard(), Reporter.SILENT, release -> {});
            LongFunction<ItemsetMiner> miner = bytes -> new ItemsetMiner(baskets, kind, 2, filter, context, bytes);
            List<String> searched = spell(miner.apply(0).each());
            List<String> best = spell(miner.apply(0).top(10));

            for (long bytes : List.of(0L, random.nextLong(100, 20_000), 1L << 30)) {
                ItemsetMiner counted = miner.apply(bytes);
                assertThat(counted.count(1_000_000)).contains(BigInteger.valueOf(searched.size()));
                assertThat(spell(counted.each())).isNotEmpty().isEqualTo(searched);
                assertThat(spell(counted.top(10))).isEqualTo(best);
            }
        }
    }

    private static List<String> spell(Iterable<Itemset> sets) {
        List<String> lines = new ArrayList<>();
        sets.forEach(set -> lines.add(Arrays.toString(set.items()) + set.count()));
        return lines;
    }
}
