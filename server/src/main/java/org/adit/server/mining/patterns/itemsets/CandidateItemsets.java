package org.adit.server.mining.patterns.itemsets;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;

/**
 * The itemsets that are frequent in at least one partition of the baskets. A set that is frequent in the whole is
 * frequent in some partition, so counting these candidates everywhere finds all frequent sets. Immutable.
 */
public final class CandidateItemsets implements Serializable {
    private final int items;
    private final byte[] encoded;

    private CandidateItemsets(int items, SetTable sets) {
        ByteBuffer bytes = ByteBuffer.allocate(sets.bytes());
        sets.writeTo(bytes);
        this.items = items;
        this.encoded = bytes.array();
    }

    /** The filter must accept all subsets of what it accepts. */
    public static CandidateItemsets of(Baskets part, int minCount, SetFilter filter, MiningContext context) {
        return new CandidateItemsets(
                part.names().size(),
                HeldItemsets.mine(part, Kind.FREQUENT, minCount, filter, context)
                        .table());
    }

    private SetTable sets() {
        return SetTable.read(ByteBuffer.wrap(encoded), items);
    }

    public CandidateItemsets union(CandidateItemsets others) {
        SetTable all = sets();
        SetTable more = others.sets();
        int[] renumbered = new int[more.size()];
        for (int set = 1; set < more.size(); set++) {
            renumbered[set] = all.add(renumbered[more.parent(set)], more.lastItem(set));
        }
        return new CandidateItemsets(items, all);
    }

    /**
     * The count of each candidate in one partition. The first is that of the empty set, which is the number of baskets.
     */
    public int[] countIn(Baskets part, MiningContext context) {
        SetTable sets = sets();
        IntStream.range(0, sets.size())
                .forEach(set -> sets.setCount(set, set == SetTable.EMPTY_SET ? part.size() : SetTable.UNCOUNTED));
        HeldItemsets.countMissing(sets, new TidLists(part), context);
        return IntStream.range(0, sets.size()).map(sets::count).toArray();
    }

    /** The candidates that are frequent by their counts in all baskets. */
    public HeldItemsets confirmed(
            int[] counts, List<String> names, int minCount, Lattice.Scope scope, MiningContext context) {
        SetTable sets = sets();
        byte[] lengths = new byte[sets.size()];
        for (int set = 1; set < lengths.length; set++) {
            lengths[set] = (byte) (lengths[sets.parent(set)] + 1);
        }
        SetTable shortestFirst = new SetTable(counts[SetTable.EMPTY_SET], 0);
        int[] renumbered = new int[sets.size()];
        for (int length = 1; length <= SetTable.MAX_LENGTH; length++) {
            for (int set = 1; set < lengths.length; set++) {
                if (lengths[set] == length && counts[set] >= minCount) {
                    renumbered[set] = shortestFirst.add(renumbered[sets.parent(set)], sets.lastItem(set));
                    shortestFirst.setCount(renumbered[set], counts[set]);
                }
            }
        }
        return new Lattice(names, shortestFirst, minCount).frequent(scope, context);
    }
}
