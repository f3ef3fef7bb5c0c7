package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.server.mining.Attribute;

/**
 * Finds the best split of a text column's values into two sets. The missing values count as one more value.
 *
 * <p>It uses the first of these methods that applies:
 *
 * <ol>
 *   <li>With two classes, it sorts the values by one class's share and takes the best prefix. That is exact, provided
 *       that both sides then have the least rows of a leaf.
 *   <li>With up to 12 values, it tries every subset, which is exact too.
 *   <li>Otherwise it takes the best prefix in the order of each frequent class, and improves that by moving single
 *       values across. This is a heuristic, because the subsets are too many to try.
 * </ol>
 *
 * <p>Values of text have no order to bound a split by, so every bin that holds several is opened.
 */
final class SubsetSearch extends SplitSearch {
    private static final int MAX_EXHAUSTIVE_VALUES = 12;
    private static final int MAX_ORDERS = 16;
    private static final int MAX_CLIMBS = 10;
    private static final int MAX_SHOWN_OTHERS = 3;

    private final Map<Integer, LeafValues> opened = new ConcurrentHashMap<>();

    /** One value with its rows. */
    private record Item(LeafValues source, int index) {
        void move(SplitCounts split, int sign) {
            split.move(source, index, sign);
        }

        /** The rows of one class, or of all for -1. */
        long rows(int label) {
            long rows = 0;
            for (int entry = source.firstEntry(index); entry < source.firstEntry(index + 1); entry++) {
                rows += label < 0 || source.label(entry) == label ? source.count(entry) : 0;
            }
            return rows;
        }
    }

    private record Subset(GiniScore score, BitSet items) {}

    SubsetSearch(Attribute attribute, LeafHistograms histograms, int column, long minLeaf) {
        super(attribute, histograms, column, minLeaf);
    }

    /**
     * The best prefix in the order of the most frequent class. That is cheaper than the search itself, and seldom far
     * below it.
     */
    @Override
    double knownScore() {
        int label = frequentClasses().getFirst();
        SplitCounts split = new SplitCounts(total, minLeaf);
        double known = Double.NEGATIVE_INFINITY;
        if (occupied.length <= MAX_EXHAUSTIVE_VALUES && Arrays.stream(occupied).noneMatch(this::hasSeveralValues)) {
            List<Item> items = items();
            for (int item : byShare(items, label)) {
                items.get(item).move(split, 1);
                known = Math.max(known, split.allowedScore());
            }
        }
        return known;
    }

    @Override
    List<Integer> binsToOpen(double floor) {
        return Arrays.stream(occupied).filter(this::hasSeveralValues).boxed().toList();
    }

    @Override
    void open(int bin, LeafValues values) {
        opened.put(bin, values);
    }

    /** The node's values in ascending order, and then the missing value if any row has it. */
    private List<Item> items() {
        List<Item> items = new ArrayList<>();
        for (int bin : occupied) {
            LeafValues values = hasSeveralValues(bin) ? requireNonNull(opened.get(bin)) : asOneValue(bin);
            IntStream.range(0, values.size()).forEach(index -> items.add(new Item(values, index)));
        }
        if (rowsIn(Bins.MISSING) > 0) {
            items.add(new Item(asOneValue(Bins.MISSING), 0));
        }
        return items;
    }

    private LeafValues asOneValue(int bin) {
        int[] labels = new int[total.length];
        int[] counts = new int[total.length];
        int entries = 0;
        for (int label = 0; label < total.length; label++) {
            labels[entries] = label;
            counts[entries] = (int) count(bin, label);
            entries += Integer.signum(counts[entries]);
        }
        return new LeafValues(
                new int[] {entries},
                labels,
                counts,
                index -> attribute.bins().range(bin).low());
    }

    private List<Integer> frequentClasses() {
        return IntStream.range(0, total.length)
                .filter(label -> total[label] > 0)
                .boxed()
                .sorted(Comparator.comparingLong(label -> -total[label]))
                .limit(MAX_ORDERS)
                .toList();
    }

    @Override
    Optional<SplitCandidate> best(double floor) {
        List<Item> items = items();
        return items.size() < 2 ? Optional.empty() : search(items).map(subset -> describe(items, subset));
    }

    private Optional<Subset> search(List<Item> items) {
        List<Integer> classes = frequentClasses();
        if (classes.size() <= 2) {
            // With two classes, the best subset is a prefix in the order of either class's share (Breiman and others,
            // 1984).
            Optional<Subset> free = bestPrefix(items, classes.getFirst(), 1);
            long rows = free.orElseThrow().score().leftRows();
            if (Math.min(rows, free.orElseThrow().score().rightRows()) >= minLeaf) {
                return free;
            }
        }
        if (items.size() - Long.signum(rowsIn(Bins.MISSING)) <= MAX_EXHAUSTIVE_VALUES) {
            return bestOfAll(items);
        }
        return classes.stream()
                .flatMap(label -> bestPrefix(items, label, minLeaf).stream())
                .reduce((earlier, later) -> later.score().beats(earlier.score()) ? later : earlier)
                .map(start -> climb(items, start.items()));
    }

    private static List<Integer> byShare(List<Item> items, int label) {
        long[] members = items.stream().mapToLong(item -> item.rows(label)).toArray();
        long[] rows = items.stream().mapToLong(item -> item.rows(-1)).toArray();
        return IntStream.range(0, items.size())
                .boxed()
                .sorted((a, b) -> Long.compare(members[a] * rows[b], members[b] * rows[a]))
                .toList();
    }

    private Optional<Subset> bestPrefix(List<Item> items, int label, long leastRows) {
        List<Integer> order = byShare(items, label);
        SplitCounts split = new SplitCounts(total, leastRows);
        int length = 0;
        for (int i = 0; i < order.size(); i++) {
            items.get(order.get(i)).move(split, 1);
            length = split.improves() ? i + 1 : length;
        }
        BitSet chosen = new BitSet();
        order.subList(0, length).forEach(chosen::set);
        return Optional.ofNullable(split.best()).map(score -> new Subset(score, chosen));
    }

    /**
     * Tries every subset in Gray code order, so that each is one move from the one before. The last item stays on the
     * right.
     */
    private Optional<Subset> bestOfAll(List<Item> items) {
        SplitCounts split = new SplitCounts(total, minLeaf);
        long best = 0;
        for (long step = 1; step < 1L << (items.size() - 1); step++) {
            long members = step ^ (step >>> 1);
            int moved = Long.numberOfTrailingZeros(step);
            items.get(moved).move(split, (members >>> moved & 1) == 1 ? 1 : -1);
            best = split.improves() ? members : best;
        }
        BitSet chosen = BitSet.valueOf(new long[] {best});
        return Optional.ofNullable(split.best()).map(score -> new Subset(score, chosen));
    }

    /** Moves single values across while that helps. */
    private Subset climb(List<Item> items, BitSet chosen) {
        SplitCounts split = splitOf(items, chosen);
        boolean improved = split.improves();
        for (int round = 0; improved && round < MAX_CLIMBS; round++) {
            improved = false;
            for (int i = 0; i < items.size(); i++) {
                int sign = chosen.get(i) ? -1 : 1;
                items.get(i).move(split, sign);
                if (split.improves()) {
                    chosen.flip(i);
                    improved = true;
                } else {
                    items.get(i).move(split, -sign);
                }
            }
        }
        return new Subset(requireNonNull(split.best()), chosen);
    }

    private SplitCounts splitOf(List<Item> items, BitSet chosen) {
        SplitCounts split = new SplitCounts(total, minLeaf);
        chosen.stream().forEach(item -> items.get(item).move(split, 1));
        return split;
    }

    /**
     * Writes a subset as a condition. It lists the side without the missing values, or else the side with fewer rows,
     * so that unseen values go with the rest.
     */
    private SplitCandidate describe(List<Item> items, Subset subset) {
        int values = items.size() - Long.signum(rowsIn(Bins.MISSING));
        BitSet listed = subset.items();
        long surplus = subset.score().leftRows() - subset.score().rightRows();
        if (values < items.size() ? listed.get(values) : surplus > 0 || (surplus == 0 && !listed.get(0))) {
            listed.flip(0, items.size());
        }
        double choices = items.size() - 1.0;
        if (listed.cardinality() == values) {
            return SplitCandidate.ofMissing(subset.score(), attribute.name(), countsIn(Bins.MISSING), choices);
        }
        BitSet others = (BitSet) listed.clone();
        others.flip(0, values);
        Condition condition = condition(items, listed, Operator.EQUAL, Operator.IN);
        Condition otherwise = others.cardinality() <= Math.max(MAX_SHOWN_OTHERS, listed.cardinality())
                ? condition(items, others, Operator.EQUAL, Operator.IN)
                : condition(items, listed, Operator.NOT_EQUAL, Operator.NOT_IN);
        return new SplitCandidate(
                subset.score(),
                condition,
                TreeText.shorten(otherwise) + (values < items.size() ? " or missing" : ""),
                SplitCandidate.counts(splitOf(items, listed).left()),
                choices);
    }

    private Condition condition(List<Item> items, BitSet chosen, Operator ofOne, Operator ofSeveral) {
        List<Value> values = chosen.stream()
                .mapToObj(items::get)
                .map(item -> item.source().value(item.index()))
                .toList();
        return new Condition(attribute.name(), values.size() == 1 ? ofOne : ofSeveral, values);
    }
}
