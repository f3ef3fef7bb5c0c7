package org.adit.server.mining.patterns.itemsets;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.adit.server.mining.patterns.baskets.ItemOrder;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;

/**
 * The frequent itemsets of some baskets and their negative border: the infrequent sets whose subsets are all frequent.
 * With these counts, {@link LatticeRefresh} can follow a change of the baskets.
 *
 * @param items in the order of their numbers, which is by count when each was first seen, the rarest first
 * @param sets every item, and each admitted set whose subsets are all frequent and admitted, unless its count is 0
 */
public record Lattice(List<String> items, SetTable sets, int minCount) {
    /** The lattice of no baskets. */
    public static Lattice empty() {
        return new Lattice(List.of(), new SetTable(0, 0), 1);
    }

    /** Which sets a lattice holds. Whether a set is closed or maximal depends on supersets past the bounds too. */
    public record Scope(Kind kind, SetFilter filter) {
        boolean admits(int[] set, int length) {
            return !filter.isExcluded(set[length - 1])
                    && (kind != Kind.FREQUENT || filter.admits(set, length))
                    && !filter.isRelatedToAny(set[length - 1], set, 0, length - 1);
        }
    }

    public int baskets() {
        return sets.count(SetTable.EMPTY_SET);
    }

    /** The items in {@link ItemOrder}, which is how {@link #frequent} numbers them. */
    public List<String> sortedItems() {
        return items.stream().sorted(ItemOrder::compare).toList();
    }

    /** The highest count of an item. */
    public int highestCount() {
        return IntStream.range(0, items.size())
                .map(item -> sets.find(SetTable.EMPTY_SET, item))
                .filter(set -> set != SetTable.ABSENT)
                .map(sets::count)
                .max()
                .orElse(0);
    }

    /** The sets that a search in the scope that this was made for would find. */
    public HeldItemsets frequent(Scope scope, MiningContext context) {
        Map<String, Integer> numbers = ItemOrder.numbers(sortedItems());
        int[] renumbered = items.stream()
                .mapToInt(name -> requireNonNull(numbers.get(name)))
                .toArray();
        SetTable table = new SetTable(baskets(), 0);
        BitSet wanted = new BitSet();
        BitSet subsumed = new BitSet();
        int[] set = new int[SetTable.MAX_LENGTH + 1];
        for (int stored = 1; stored < sets.size(); stored++) {
            int count = sets.count(stored);
            int length = count >= minCount ? sets.items(stored, set) : 0;
            if (length == 0 || (length == 1 && !scope.admits(set, 1))) {
                continue;
            }
            boolean isAccepted =
                    scope.filter().accepts(set, length) && scope.filter().hasRequired(set, length);
            for (int at = 0; at < length; at++) {
                set[at] = renumbered[set[at]];
            }
            Arrays.sort(set, 0, length);
            int added = table.add(set, length, -1);
            table.setCount(added, count);
            wanted.set(added, isAccepted);
            // Shorter sets come first, so the subsets have their counts.
            for (int leftOut = 0; leftOut < length && scope.kind() != Kind.FREQUENT; leftOut++) {
                int subset = table.add(set, length, leftOut);
                if (scope.kind() == Kind.MAXIMAL || table.count(subset) == count) {
                    subsumed.set(subset);
                }
            }
        }
        wanted.andNot(subsumed);
        return new HeldItemsets(table, wanted, context);
    }

    /** Encodes the header's length, the header, and then the sets. */
    public byte[] encodeAfter(byte[] header) {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES + header.length + sets.bytes())
                .order(ByteOrder.LITTLE_ENDIAN);
        sets.writeTo(bytes.putInt(header.length).put(header));
        return bytes.array();
    }

    public static Lattice decode(List<String> items, int minCount, ByteBuffer afterHeader) {
        return new Lattice(items, SetTable.read(afterHeader, items.size()), minCount);
    }
}
