package org.adit.server.mining.patterns.sequences;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;

/**
 * Drops the orders that others explain.
 *
 * <p>If A leads to B and B to C, then A comes before C too. So where a chain of three holds a pair, or two clearer pairs
 * span it, the pair must also hold in the sequences that lack the third item. A chain takes the place of a pair that it
 * explains. With a taxonomy, an order is dropped if a clearer one has the same items or their relatives.
 *
 * <p>One thread uses an instance.
 */
final class OrderScreen {
    /** The pair is significant already, so a second test need only be stricter than the length of the list. */
    private static final double STRICTNESS = 100;

    private static final int MAX_THIRD_ITEMS = 4;
    private static final int MAX_COMPARED_RELATIVES = 1000;

    private final SequenceIndex index;
    private final SetFilter filter;
    private final BitSet contextItems;
    private final double bar;
    private final MiningContext context;

    /** The second items of the clearer pairs, by their first. */
    private final Map<Integer, Set<Integer>> successors = new HashMap<>();

    OrderScreen(SequenceIndex index, SetFilter filter, BitSet contextItems, double logAlpha, MiningContext context) {
        this.contextItems = contextItems;
        this.index = index;
        this.filter = filter;
        this.bar = logAlpha - Math.log(STRICTNESS);
        this.context = context;
    }

    /** Orders that are not wanted can still explain others. */
    List<TestedOrder> keep(
            List<TestedOrder> pairs, List<TestedOrder> chains, Predicate<TestedOrder> isWanted, int wanted) {
        Set<TestedOrder> kept = new LinkedHashSet<>();
        List<TestedOrder> all = Stream.concat(pairs.stream(), chains.stream())
                .sorted(TestedOrder.CLEAREST_FIRST)
                .toList();
        for (int at = 0; at < all.size() && kept.size() < wanted; at++) {
            context.workers().cancellation().check();
            TestedOrder order = all.get(at);
            List<Integer> items = order.items();
            Optional.of(order)
                    .filter(isWanted)
                    .flatMap(tested -> items.size() > 2 ? Optional.of(tested) : inPlaceOf(tested, chains))
                    .filter(standing -> !isRelativeOfAny(standing.items(), kept))
                    .ifPresent(kept::add);
            if (items.size() == 2) {
                successors
                        .computeIfAbsent(items.getFirst(), absent -> new LinkedHashSet<>())
                        .add(items.getLast());
            }
        }
        return List.copyOf(kept);
    }

    /** The pair, or the chain that explains it, or nothing if clearer pairs do. */
    private Optional<TestedOrder> inPlaceOf(TestedOrder pair, List<TestedOrder> chains) {
        int first = pair.items().getFirst();
        int second = pair.items().getLast();
        Optional<TestedOrder> chain = chains.stream()
                .filter(other -> other.items().size() == 3
                        && other.items().contains(first)
                        && other.items().indexOf(first) < other.items().indexOf(second))
                .limit(MAX_THIRD_ITEMS)
                .filter(other -> !holdsWithout(first, second, thirdOf(other, pair)))
                .findFirst();
        boolean isSpanned = chain.isEmpty()
                && successors.getOrDefault(first, Set.of()).stream()
                        .filter(middle ->
                                successors.getOrDefault(middle, Set.of()).contains(second))
                        .limit(MAX_THIRD_ITEMS)
                        .anyMatch(middle -> !holdsWithout(first, second, middle));
        return isSpanned ? Optional.empty() : chain.or(() -> Optional.of(pair));
    }

    private static int thirdOf(TestedOrder chain, TestedOrder pair) {
        List<Integer> rest = new ArrayList<>(chain.items());
        rest.removeAll(pair.items());
        return rest.getFirst();
    }

    private boolean holdsWithout(int first, int second, int third) {
        return !new PairOrders(index, item -> item == second, contextItems)
                .startingWith(first, sequence -> !index.has(sequence, index.end(sequence), third), 1, bar)
                .isEmpty();
    }

    private boolean isRelativeOfAny(List<Integer> items, Set<TestedOrder> kept) {
        return items.stream().anyMatch(filter::hasRelatives)
                && kept.stream()
                        .limit(MAX_COMPARED_RELATIVES)
                        .map(TestedOrder::items)
                        .anyMatch(clearer -> clearer.size() == items.size()
                                && IntStream.range(0, items.size())
                                        .allMatch(at -> clearer.get(at).equals(items.get(at))
                                                || filter.areRelated(clearer.get(at), items.get(at))));
    }
}
