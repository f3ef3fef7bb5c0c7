package org.adit.server.mining.patterns.baskets;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.server.runtime.MemoryBudget;
import org.agrona.collections.IntArrayList;

/** Baskets on the heap. Each holds an item at most once, in no order. Immutable; the arrays are for reading. */
public final class Baskets {
    /** What messages call the data of a search for patterns. */
    public static final String NOUN = "the baskets";
    /** A short string, and its place while the names are sorted. */
    public static final long BYTES_PER_NAME = 104;

    private final List<String> names;
    private final int[] starts;
    private final int[] items;

    private Baskets(List<String> names, int[] starts, int[] items) {
        this.names = names;
        this.starts = starts;
        this.items = items;
    }

    /**
     * Builds baskets from entries that are indexes into {@code labels}, or -1 for no item. Both entries and labels may
     * repeat. Adds the ancestors, and numbers the items in {@link ItemOrder}. The arrays are overwritten and kept.
     */
    public static Baskets of(
            List<String> labels, int[] starts, int[] labelOfEntry, Taxonomy taxonomy, MemoryBudget budget) {
        List<String> all = new ArrayList<>(labels);
        labels.stream()
                .flatMap(label -> taxonomy.ancestorsOf(label).stream())
                .distinct()
                .forEach(all::add);
        // Sorting positions takes a fraction of the memory that a map of the names would.
        Integer[] order = IntStream.range(0, all.size()).boxed().toArray(Integer[]::new);
        Arrays.sort(order, (one, other) -> ItemOrder.compare(all.get(one), all.get(other)));
        List<String> names = new ArrayList<>();
        int[] itemOfLabel = new int[all.size()];
        for (int label : order) {
            if (names.isEmpty() || !names.getLast().equals(all.get(label))) {
                names.add(all.get(label));
            }
            itemOfLabel[label] = names.size() - 1;
        }
        int[] lastBasket = new int[names.size()];
        int kept = 0;
        for (int basket = 1, at = 0; basket < starts.length; basket++) {
            for (int end = starts[basket]; at < end; at++) {
                if (labelOfEntry[at] >= 0) {
                    int item = itemOfLabel[labelOfEntry[at]];
                    labelOfEntry[kept] = item;
                    kept += lastBasket[item] == basket ? 0 : 1;
                    lastBasket[item] = basket;
                }
            }
            starts[basket] = kept;
        }
        Baskets plain = new Baskets(Collections.unmodifiableList(names), starts, labelOfEntry);
        return taxonomy.isEmpty() ? plain : plain.withAncestors(taxonomy.ancestors(names), budget);
    }

    private Baskets withAncestors(int[][] ancestors, MemoryBudget budget) {
        budget.reserve(
                Integer.BYTES
                        * Arrays.stream(items, 0, starts[size()])
                                .mapToLong(item -> 1L + ancestors[item].length)
                                .sum(),
                NOUN);
        IntArrayList extended = new IntArrayList();
        int[] newStarts = new int[starts.length];
        int[] lastBasket = new int[names.size()];
        for (int basket = 1; basket < starts.length; basket++) {
            for (int at = starts[basket - 1]; at < starts[basket]; at++) {
                int[] above = ancestors[items[at]];
                for (int i = 0; i <= above.length; i++) {
                    int item = i < above.length ? above[i] : items[at];
                    if (lastBasket[item] != basket) {
                        lastBasket[item] = basket;
                        extended.addInt(item);
                    }
                }
            }
            newStarts[basket] = requireRoom(extended.size());
        }
        return new Baskets(names, newStarts, extended.toIntArray());
    }

    public static int requireRoom(long items) {
        if (items > Limits.MAX_BASKET_ITEMS) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "the baskets hold more than " + Wording.count(Limits.MAX_BASKET_ITEMS, "item")
                            + " together, which is the limit; take fewer with --where or --columns");
        }
        return (int) items;
    }

    /** The same baskets with their items numbered as in a list that has them all. */
    public Baskets numberedAs(List<String> others) {
        Map<String, Integer> numbers = ItemOrder.numbers(others);
        int[] translation = names.stream()
                .mapToInt(name -> requireNonNull(numbers.get(name), name))
                .toArray();
        int[] translated = new int[starts[size()]];
        Arrays.setAll(translated, at -> translation[items[at]]);
        return new Baskets(others, starts, translated);
    }

    /** The baskets that hold all of these items, which are distinct. */
    public Baskets holding(int[] required) {
        if (required.length == 0) {
            return this;
        }
        BitSet wanted = new BitSet();
        Arrays.stream(required).forEach(wanted::set);
        IntArrayList keptStarts = new IntArrayList();
        IntArrayList keptItems = new IntArrayList();
        keptStarts.addInt(0);
        for (int basket = 0; basket < size(); basket++) {
            int found = 0;
            for (int at = starts[basket]; at < starts[basket + 1]; at++) {
                found += wanted.get(items[at]) ? 1 : 0;
            }
            if (found == required.length) {
                Arrays.stream(items, starts[basket], starts[basket + 1]).forEach(keptItems::addInt);
                keptStarts.addInt(keptItems.size());
            }
        }
        return new Baskets(names, keptStarts.toIntArray(), keptItems.toIntArray());
    }

    public List<String> names() {
        return names;
    }

    public int size() {
        return starts.length - 1;
    }

    /** The items of all baskets together. */
    public int entries() {
        return starts[size()];
    }

    /** Basket {@code b} has the {@link #items} from {@code starts[b]} to just before {@code starts[b + 1]}. */
    public int[] starts() {
        return starts;
    }

    public int[] items() {
        return items;
    }

    public int emptyOnes() {
        return (int) IntStream.range(0, size())
                .filter(basket -> starts[basket] == starts[basket + 1])
                .count();
    }

    /** For each item, the number of baskets that hold it. */
    public int[] counts() {
        int[] counts = new int[names.size()];
        for (int at = 0, end = starts[size()]; at < end; at++) {
            counts[items[at]]++;
        }
        return counts;
    }
}
