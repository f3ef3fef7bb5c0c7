package org.adit.server.mining.patterns.sequences;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.mining.Best;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SearchLevel;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Transactions;

/**
 * Finds the orders of items that hold beyond chance. {@link PairOrders} tests every pair, {@link ChainTester} the chains
 * that the clearest pairs link up to, and {@link OrderScreen} drops the pairs that others explain.
 */
public final class OrderFinder {
    /** The entries that the test of pairs may read. Past that, the rarest items are not tried. */
    private static final long MAX_WORK = 2_000_000_000L;

    private static final int MAX_PAIRS = 100_000;
    private static final int LINKED_PAIRS = 200;
    private static final int CHAINS_PER_LENGTH = 300;

    /** The findings, and the threshold that the search could afford. */
    public record Outcome(List<TestedOrder> orders, int minCount) {}

    private final SequenceIndex index;
    private final SetFilter filter;
    private final MiningContext context;
    private final double logAlpha;
    private final int minCount;
    private final BitSet tried = new BitSet();
    private final BitSet contextItems;

    /**
     * Prepares a search.
     *
     * @param filter with a greatest length of at most {@link SearchLevel#MAX_LENGTH}
     * @param contextItems may start an order and not continue one, since it is no news that Tuesday follows Monday
     */
    public OrderFinder(
            Transactions transactions,
            Gaps gaps,
            int minCount,
            SetFilter filter,
            BitSet contextItems,
            double alpha,
            MiningContext context) {
        Baskets baskets = transactions.baskets();
        // The timeline, the index, and each thread's tallies of the items.
        context.budget()
                .reserve(
                        Integer.BYTES
                                * (7L * baskets.size()
                                        + baskets.entries()
                                        + (4L + 2L * context.workers().threads())
                                                * baskets.names().size()),
                        "the sequences");
        this.index = new SequenceIndex(new Timeline(transactions, gaps));
        this.filter = filter;
        this.contextItems = contextItems;
        this.context = context;
        this.logAlpha = Math.log(alpha);
        this.minCount = affordable(minCount);
        IntStream.range(0, index.itemCount())
                .filter(item -> index.count(item) >= this.minCount && !filter.isExcluded(item))
                .forEach(tried::set);
        context.budget().reserve(64L * context.workers().threads() * tried.cardinality(), "the sequences");
    }

    private int affordable(int wanted) {
        List<Integer> frequentFirst = IntStream.range(0, index.itemCount())
                .filter(item -> index.count(item) >= wanted && !filter.isExcluded(item))
                .boxed()
                .sorted(Comparator.comparingInt(item -> -index.count(item)))
                .toList();
        long work = 0;
        for (int item : frequentFirst) {
            for (int first : index.sequencesOf(item)) {
                work += index.starts[index.end(first)] - index.starts[first];
            }
            if (work > MAX_WORK) {
                return Math.min(index.count(item) + 1, index.count(frequentFirst.getFirst()));
            }
        }
        return wanted;
    }

    /** At most so many orders, the clearest first. */
    public Outcome find(int wanted) {
        List<TestedOrder> pairs = pairs();
        List<TestedOrder> links = Stream.concat(
                        pairs.stream().limit(LINKED_PAIRS),
                        pairs.stream().filter(this::hasRequired).limit(LINKED_PAIRS))
                .distinct()
                .toList();
        List<TestedOrder> chains = new ArrayList<>();
        List<TestedOrder> shorter = links;
        for (int length = 3; length <= filter.maxLength(); length++) {
            shorter = extend(shorter, links, length);
            chains.addAll(shorter);
        }
        OrderScreen screen = new OrderScreen(index, filter, contextItems, logAlpha, context);
        return new Outcome(screen.keep(pairs, chains, this::isWanted, wanted), minCount);
    }

    private boolean isWanted(TestedOrder order) {
        return order.items().size() >= filter.minLength()
                && Arrays.stream(filter.required()).allMatch(order.items()::contains);
    }

    private boolean hasRequired(TestedOrder order) {
        return Arrays.stream(filter.required()).anyMatch(order.items()::contains);
    }

    /** The pairs with a required item are few, so their tests allow for a smaller search. */
    private List<TestedOrder> pairs() {
        int[] firsts = tried.stream().toArray();
        double ofAll = SearchLevel.logFactor(2, Math.log(Math.max(1, (firsts.length - 1.0) * firsts.length)));
        double ofRequired = Math.min(
                ofAll, SearchLevel.logFactor(2, Math.log(Math.max(1, 2.0 * firsts.length * filter.required().length))));
        double least = filter.required().length == 0 ? ofAll : ofRequired;
        Best<TestedOrder> best = new Best<>(MAX_PAIRS, TestedOrder.CLEAREST_FIRST);
        context.forEach("Testing", firsts.length, () -> {
            PairOrders tester = new PairOrders(index, item -> tried.get(item) && !contextItems.get(item), contextItems);
            return task -> {
                context.workers().cancellation().check();
                tester.startingWith(firsts[task], sequence -> true, minCount, logAlpha - least).stream()
                        .filter(pair ->
                                !filter.areRelated(firsts[task], pair.items().getLast()))
                        .map(pair -> withLogP(pair, pair.logP() + (hasRequired(pair) ? ofRequired : ofAll)))
                        .filter(pair -> pair.logP() <= logAlpha)
                        .forEach(best::offer);
            };
        });
        return best.inOrder();
    }

    /** The chains that one more link makes of these. A chain is no clearer than its parts. */
    private List<TestedOrder> extend(List<TestedOrder> starts, List<TestedOrder> links, int length) {
        List<TestedOrder> untested = starts.stream()
                .flatMap(start -> links.stream()
                        .filter(link ->
                                link.items().getFirst().equals(start.items().getLast())
                                        && !start.items().contains(link.items().getLast()))
                        .map(link -> new TestedOrder(
                                Stream.concat(
                                                start.items().stream(),
                                                Stream.of(link.items().getLast()))
                                        .toList(),
                                0,
                                0,
                                0,
                                Math.max(start.logP(), link.logP()))))
                .sorted(Comparator.comparing((TestedOrder chain) -> !hasRequired(chain))
                        .thenComparing(TestedOrder.CLEAREST_FIRST))
                .limit(CHAINS_PER_LENGTH)
                .toList();
        double logFactor = SearchLevel.logFactor(length, Math.log(untested.size()));
        ChainTester tester = new ChainTester(index);
        Best<TestedOrder> best = new Best<>(CHAINS_PER_LENGTH, TestedOrder.CLEAREST_FIRST);
        context.forEach("Testing", untested.size(), () -> task -> {
            TestedOrder chain = tester.test(untested.get(task).items());
            if (chain.count() >= minCount && chain.logP() + logFactor <= logAlpha) {
                best.offer(withLogP(
                        chain,
                        Math.max(chain.logP() + logFactor, untested.get(task).logP())));
            }
        });
        return best.inOrder();
    }

    private static TestedOrder withLogP(TestedOrder order, double logP) {
        return new TestedOrder(order.items(), order.count(), order.started(), order.reversed(), logP);
    }
}
