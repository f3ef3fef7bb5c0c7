package org.adit.server.mining.patterns.itemsets;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.SizeClasses;

/** Baskets to mine, on this heap or spread over a cluster. Items are numbered in {@code ItemOrder}. */
public interface BasketCollection {
    List<String> names();

    int size();

    int emptyOnes();

    /** For each item, the number of baskets that hold it. */
    int[] counts();

    Itemsets itemsets(Kind kind, int minCount, SetFilter filter, MiningContext context);

    HeldItemsets held(Kind kind, int minCount, SetFilter filter, MiningContext context);

    /** The same, or nothing if the sets are known to be more than the limit. */
    default Optional<HeldItemsets> heldUpTo(
            int limit, Kind kind, int minCount, SetFilter filter, MiningContext context) {
        return Optional.of(held(kind, minCount, filter, context));
    }

    /** See {@link SizeClasses#count}. */
    int[] countBySize(BitSet uncounted, BitSet wanted);

    /** See {@link SetCounts}. */
    int[] count(List<int[]> sets, MiningContext context);

    /** Baskets on this heap. */
    record Local(Baskets baskets) implements BasketCollection {
        @Override
        public List<String> names() {
            return baskets.names();
        }

        @Override
        public int size() {
            return baskets.size();
        }

        @Override
        public int emptyOnes() {
            return baskets.emptyOnes();
        }

        @Override
        public int[] counts() {
            return baskets.counts();
        }

        @Override
        public Itemsets itemsets(Kind kind, int minCount, SetFilter filter, MiningContext context) {
            return new ItemsetMiner(baskets, kind, minCount, filter, context);
        }

        @Override
        public HeldItemsets held(Kind kind, int minCount, SetFilter filter, MiningContext context) {
            return HeldItemsets.mine(baskets, kind, minCount, filter, context);
        }

        @Override
        public Optional<HeldItemsets> heldUpTo(
                int limit, Kind kind, int minCount, SetFilter filter, MiningContext context) {
            return HeldItemsets.mineUpTo(limit, baskets, kind, minCount, filter, context);
        }

        @Override
        public int[] countBySize(BitSet uncounted, BitSet wanted) {
            return SizeClasses.count(baskets, uncounted, wanted);
        }

        @Override
        public int[] count(List<int[]> sets, MiningContext context) {
            return SetCounts.of(sets, baskets, context);
        }
    }
}
