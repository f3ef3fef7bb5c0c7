package org.adit.server.mining.patterns.associations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.itemsets.BasketCollection;

/**
 * Drops the rules that clearer ones explain, in the spirit of Webb's self-sufficient itemsets.
 *
 * <p>If grills bring both charcoal and lighters, those two go together as well, but not among the baskets with a grill nor
 * among those without. So a pair is tested again beside each third item that a clearer rule suggests:
 *
 * <ul>
 *   <li>an item with clearer rules to both of the pair, or a relative of one in a clearer rule of the taxonomy. The pair
 *       must hold with that item or without it;
 *   <li>the third item of a clearer rule that has the pair. The pair must hold without it.
 * </ul>
 *
 * A longer rule is dropped if a clearer one has the same items or their relatives. One thread uses an instance.
 */
final class RuleScreen {
    /** The pair is significant already, so a second test need only be stricter than the length of the list. */
    private static final double STRICTNESS = 100;

    private static final int MAX_THIRD_ITEMS = 8;
    private static final int MAX_COMPARED_RELATIVES = 1000;
    private static final int FIRST_BATCH = 64;
    private static final int SETS_PER_TEST = 3;

    private record Pair(int low, int high) {}

    /** @param mayHoldWith whether the baskets that have the third item can save the pair */
    private record Doubt(int third, boolean mayHoldWith) {}

    private final BasketCollection baskets;
    private final SetFilter filter;
    private final SizeEffect sizes;
    private final MiningContext context;
    private final int[] itemCounts;
    private final double bar;

    /** What the clearer rules hold. */
    private final Map<Integer, Set<Integer>> partners = new HashMap<>();

    private final Map<Pair, List<Integer>> thirdsOfTriples = new HashMap<>();
    private final List<int[]> withRelatives = new ArrayList<>();

    RuleScreen(BasketCollection baskets, RuleFinder.Question question, SizeEffect sizes, MiningContext context) {
        this.baskets = baskets;
        this.filter = question.filter();
        this.sizes = sizes;
        this.context = context;
        this.itemCounts = baskets.counts();
        this.bar = Math.log(question.alpha() / STRICTNESS);
    }

    /** The first rules that stand. The counts for a whole batch of rules are asked for at once, which a cluster needs. */
    List<TestedRule> keep(List<TestedRule> clearestFirst, int wanted) {
        List<TestedRule> kept = new ArrayList<>();
        for (int from = 0; from < clearestFirst.size() && kept.size() < wanted; ) {
            List<TestedRule> batch = new ArrayList<>();
            List<List<Doubt>> doubts = new ArrayList<>();
            List<int[]> sets = new ArrayList<>();
            for (int end = Math.min(clearestFirst.size(), FIRST_BATCH + 4 * from); from < end; from++) {
                int[] items = clearestFirst.get(from).items();
                if (items.length == 2 || relativesOf(items).findAny().isEmpty()) {
                    batch.add(clearestFirst.get(from));
                    doubts.add(items.length == 2 ? doubtsOf(items) : List.of());
                    doubts.getLast().forEach(doubt -> addSets(batch.getLast(), doubt.third(), sets));
                }
                remember(items);
            }
            int[] counts = sets.isEmpty() ? new int[0] : baskets.count(sets, context);
            for (int at = 0, next = 0; at < batch.size(); at++) {
                boolean stands = true;
                for (Doubt doubt : doubts.get(at)) {
                    Contingency with = new Contingency(
                            counts[next], counts[next + 1], counts[next + 2], itemCounts[doubt.third()]);
                    stands &= holds(batch.get(at), with, doubt.mayHoldWith());
                    next += SETS_PER_TEST;
                }
                if (stands && kept.size() < wanted) {
                    kept.add(batch.get(at));
                }
            }
        }
        return kept;
    }

    private static void addSets(TestedRule pair, int third, List<int[]> sets) {
        int left = pair.antecedent().getFirst();
        sets.add(IntStream.of(third, left, pair.consequent()).sorted().toArray());
        sets.add(IntStream.of(third, left).sorted().toArray());
        sets.add(IntStream.of(third, pair.consequent()).sorted().toArray());
    }

    private boolean holds(TestedRule pair, Contingency with, boolean mayHoldWith) {
        Contingency all = pair.counts();
        if (mayHoldWith
                && !(goesWithThird(with.antecedent(), all.antecedent(), with)
                        && goesWithThird(with.consequent(), all.consequent(), with))) {
            return true;
        }
        Contingency without = new Contingency(
                all.both() - with.both(),
                all.antecedent() - with.antecedent(),
                all.consequent() - with.consequent(),
                all.baskets() - with.baskets());
        double bySize = sizes.oddsRatio(new int[0], pair.antecedent().getFirst(), pair.consequent());
        return OddsTest.logP(without, bySize) <= bar || (mayHoldWith && OddsTest.logP(with, bySize) <= bar);
    }

    private boolean goesWithThird(int both, int count, Contingency with) {
        return OddsTest.logP(new Contingency(both, count, with.baskets(), baskets.size()), 1) <= bar;
    }

    private List<Doubt> doubtsOf(int[] pair) {
        Set<Integer> ofLow = partners.getOrDefault(pair[0], Set.of());
        Set<Integer> ofHigh = partners.getOrDefault(pair[1], Set.of());
        Stream<Integer> shared = ofLow.size() < ofHigh.size()
                ? ofLow.stream().filter(ofHigh::contains)
                : ofHigh.stream().filter(ofLow::contains);
        // With a required item, the rules between the others are not searched, so any of its partners may be shared.
        Stream<Integer> unsearched =
                filter.required().length == 0 ? Stream.empty() : Stream.concat(ofLow.stream(), ofHigh.stream());
        Stream<Integer> relatives = relativesOf(pair)
                .flatMap(clearer -> Arrays.stream(clearer).boxed())
                .filter(item -> item != pair[0] && item != pair[1]);
        return Stream.concat(
                        Stream.concat(Stream.concat(relatives, shared), unsearched)
                                .distinct()
                                .limit(MAX_THIRD_ITEMS)
                                .map(third -> new Doubt(third, true)),
                        thirdsOfTriples.getOrDefault(new Pair(pair[0], pair[1]), List.of()).stream()
                                .limit(MAX_THIRD_ITEMS)
                                .map(third -> new Doubt(third, false)))
                .toList();
    }

    /** The clearer rules that have, for each of these items, the item or a relative. */
    private Stream<int[]> relativesOf(int[] items) {
        return withRelatives.stream()
                .filter(clearer -> clearer.length == items.length
                        && Arrays.stream(items)
                                .allMatch(item -> Arrays.stream(clearer)
                                        .anyMatch(other -> other == item || filter.areRelated(item, other))));
    }

    private void remember(int[] items) {
        if (items.length == 2) {
            partners.computeIfAbsent(items[0], absent -> new LinkedHashSet<>()).add(items[1]);
            partners.computeIfAbsent(items[1], absent -> new LinkedHashSet<>()).add(items[0]);
        }
        for (int third = 0; third < items.length && items.length == 3; third++) {
            thirdsOfTriples
                    .computeIfAbsent(
                            new Pair(items[third == 0 ? 1 : 0], items[third == 2 ? 1 : 2]), absent -> new ArrayList<>())
                    .add(items[third]);
        }
        if (withRelatives.size() < MAX_COMPARED_RELATIVES
                && Arrays.stream(items).anyMatch(filter::hasRelatives)) {
            withRelatives.add(items);
        }
    }
}
