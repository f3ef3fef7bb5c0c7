package org.adit.server.mining.itemsets;

import java.util.List;
import org.adit.server.mining.baskets.Baskets;
import org.adit.server.mining.baskets.Crew;
import org.adit.server.mining.baskets.SetFilter;

/** Baskets to mine, wherever they are. Items are numbered in {@code ItemOrder}. */
public interface Market {
    List<String> names();

    int size();

    int emptyOnes();

    /** The baskets that hold each item. */
    int[] counts();

    Itemsets itemsets(Kind kind, int minCount, SetFilter filter, Crew crew);

    HeldItemsets held(Kind kind, int minCount, SetFilter filter, Crew crew);

    /** Baskets on this heap. */
    record Local(Baskets baskets) implements Market {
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
        public Itemsets itemsets(Kind kind, int minCount, SetFilter filter, Crew crew) {
            return new ItemsetMiner(baskets, kind, minCount, filter, crew);
        }

        @Override
        public HeldItemsets held(Kind kind, int minCount, SetFilter filter, Crew crew) {
            return HeldItemsets.mine(baskets, kind, minCount, filter, crew);
        }
    }
}
