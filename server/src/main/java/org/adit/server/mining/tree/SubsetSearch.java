package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.server.mining.Attribute;
import org.jspecify.annotations.Nullable;

/**
 * Finds the best split of a text column's values into two sets. The missing values count as one more value.
 *
 * <p>It uses the first of these methods that applies:
 *
 * <ol>
 *   <li>With two classes or a number, it sorts the values by one class's share or by their mean, and takes the best prefix. That is exact, provided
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
    private static final int MAX_CLIMBS = 10;
    private static final int MAX_SHOWN_OTHERS = 3;

    private final Map<Integer, List<LeafValues>> opened = new ConcurrentHashMap<>();

    /** One value with its rows. */
    private interface Item {
        Value value();

        long rows();

        long figure(int figure);

        void move(SplitCounts split, int sign);
    }

    /** A value that has a bin to itself, or the missing one. */
    private final class WholeBin implements Item {
        private final int bin;
        private final long[] figures;

        WholeBin(int bin) {
            this.bin = bin;
            this.figures = countsIn(bin);
        }

        @Override
        public Value value() {
            return attribute.bins().range(bin).low();
        }

        @Override
        public long rows() {
            return rowsIn(bin);
        }

        @Override
        public long figure(int figure) {
            return figures[figure];
        }

        @Override
        public void move(SplitCounts split, int sign) {
            split.move(figures, sign);
        }
    }

    private record InOpenedBin(Criterion criterion, LeafValues values, int index) implements Item {
        @Override
        public Value value() {
            return values.value(index);
        }

        @Override
        public long rows() {
            return criterion.rows(values, index);
        }

        @Override
        public long figure(int figure) {
            return criterion.figure(values, index, figure);
        }

        @Override
        public void move(SplitCounts split, int sign) {
            criterion.move(values, index, sign, split);
        }
    }

    private record Subset(SplitScore score, BitSet items) {}

    SubsetSearch(Attribute attribute, LeafHistograms histograms, int column, Criterion criterion, long minLeaf) {
        super(attribute, histograms, column, criterion, minLeaf);
    }

    /**
     * The best prefix in the order of the most frequent class. That is cheaper than the search itself, and seldom far
     * below it.
     */
    @Override
    double knownScore() {
        int label = criterion.orders(total).getFirst();
        SplitCounts split = criterion.split(total, minLeaf);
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
    int[] binsToOpen(double floor) {
        return Arrays.stream(occupied).filter(this::hasSeveralValues).toArray();
    }

    @Override
    void open(int bin, @Nullable Histogram around, LeafValues values) {
        opened.computeIfAbsent(bin, absent -> new ArrayList<>(1)).add(values);
    }

    /** The node's values in ascending order, and then the missing value if any row has it. */
    private List<Item> items() {
        List<Item> items = new ArrayList<>();
        for (int bin : occupied) {
            if (hasSeveralValues(bin)) {
                for (LeafValues values : requireNonNull(opened.get(bin))) {
                    IntStream.range(0, values.size())
                            .forEach(index -> items.add(new InOpenedBin(criterion, values, index)));
                }
            } else {
                items.add(new WholeBin(bin));
            }
        }
        if (rowsIn(Bins.MISSING) > 0) {
            items.add(new WholeBin(Bins.MISSING));
        }
        return items;
    }

    @Override
    Optional<SplitCandidate> best(Judge judge) {
        List<Item> items = items();
        return items.size() < 2
                ? Optional.empty()
                : search(items)
                        .filter(subset -> judge.admits(
                                attribute.name(), splitOf(items, subset.items()).left(), items.size() - 1.0))
                        .map(subset -> describe(items, subset));
    }

    private Optional<Subset> search(List<Item> items) {
        List<Integer> classes = criterion.orders(total);
        if (classes.size() == 1) {
            Optional<Subset> free = bestPrefix(items, classes.getFirst(), 1);
            if (free.isEmpty()
                    || Math.min(
                                    free.get().score().leftRows(),
                                    free.get().score().rightRows())
                            >= minLeaf) {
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
        long[] members = items.stream().mapToLong(item -> item.figure(label)).toArray();
        long[] rows = items.stream().mapToLong(Item::rows).toArray();
        return IntStream.range(0, items.size())
                .boxed()
                .sorted((a, b) -> compareProducts(members[a], rows[b], members[b], rows[a]))
                .toList();
    }

    private static int compareProducts(long a, long b, long c, long d) {
        int order = Long.compare(Math.multiplyHigh(a, b), Math.multiplyHigh(c, d));
        return order != 0 ? order : Long.compareUnsigned(a * b, c * d);
    }

    private Optional<Subset> bestPrefix(List<Item> items, int label, long leastRows) {
        List<Integer> order = byShare(items, label);
        SplitCounts split = criterion.split(total, leastRows);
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
        SplitCounts split = criterion.split(total, minLeaf);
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
        SplitCounts split = criterion.split(total, minLeaf);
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
                otherwise + (values < items.size() ? " or missing" : ""),
                SplitCandidate.counts(splitOf(items, listed).left()),
                choices);
    }

    private Condition condition(List<Item> items, BitSet chosen, Operator ofOne, Operator ofSeveral) {
        List<Value> values =
                chosen.stream().mapToObj(items::get).map(item -> item.value()).toList();
        return new Condition(attribute.name(), values.size() == 1 ? ofOne : ofSeveral, values);
    }
}
