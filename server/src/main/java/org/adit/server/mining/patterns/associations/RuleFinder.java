package org.adit.server.mining.patterns.associations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adit.server.mining.Best;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SearchLevel;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.itemsets.BasketCollection;
import org.adit.server.mining.patterns.itemsets.HeldItemsets;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.apache.commons.numbers.combinatorics.LogBinomialCoefficient;

/**
 * Finds the clearest association rules that hold beyond chance.
 *
 * <p>No rule in k of n baskets can have a p-value below 1 / C(n, k), which is the bound of Hämäläinen's Kingfisher. So the
 * search starts with the frequent itemsets. Once it has enough findings, the weakest of them says how far the threshold
 * must fall for no clearer one to be missed. {@link RuleTester} tests each set, and {@link RuleScreen} drops the rules that
 * clearer ones explain.
 */
public final class RuleFinder {
    /** Where there are more itemsets, the longer ones get a higher threshold. */
    private static final int MAX_SETS = 2_000_000;

    private static final int FIRST_THRESHOLD_ONE_IN = 1000;
    private static final int SETS_PER_TASK = 1024;
    private static final int CANDIDATES_PER_FINDING = 100;
    private static final int MAX_CANDIDATES = 200_000;

    /**
     * What is searched for.
     *
     * @param context the items that describe a basket and are not its content
     * @param filter with a greatest length of at most {@link SearchLevel#MAX_LENGTH}
     */
    public record Question(
            Associations.Settings settings, Kind kind, SetFilter filter, BitSet context, int minCount, double alpha) {}

    /**
     * The findings, and what the search had to leave out.
     *
     * @param unsearchedLength rules of this many items or more were only tried from {@code unsearchedBelow} baskets up,
     *     or 0 if the search was complete
     * @param isCut whether more rules passed their tests than could be compared with each other
     */
    public record Outcome(
            List<TestedRule> rules, int unsearchedLength, int unsearchedBelow, boolean isCut, boolean allowsForSizes) {
        public List<TestedRule> sortedBy(Ranking ranking) {
            return ranking == Ranking.P
                    ? rules
                    : rules.stream()
                            .sorted(Comparator.comparingDouble(rule -> -ranking.strengthOf(rule.counts())))
                            .toList();
        }
    }

    private final BasketCollection baskets;
    private final Question question;
    private final MiningContext context;
    private final SizeEffect sizes;
    private final SharedDescendants categories;
    private final int shortest;
    private final int longest;

    /** For each length: the factor for the search, the threshold so far, whether that can fall, and its rules. */
    private final double[] logFactors = new double[SearchLevel.MAX_LENGTH + 1];

    private final int[] searchedFrom = new int[SearchLevel.MAX_LENGTH + 1];
    private final boolean[] isCrowded = new boolean[SearchLevel.MAX_LENGTH + 1];
    private final List<List<TestedRule>> candidates = new ArrayList<>();

    public RuleFinder(BasketCollection baskets, Question question, MiningContext context) {
        this.baskets = baskets;
        this.question = question;
        this.context = context;
        SetFilter filter = question.filter();
        int[] counts = baskets.counts();
        BitSet tried = new BitSet();
        IntStream.range(0, counts.length)
                .filter(item -> counts[item] >= question.minCount() && !filter.isExcluded(item))
                .forEach(tried::set);
        categories = new SharedDescendants(filter, counts.length);
        sizes = new SizeEffect(baskets, tried, question.context(), categories.ancestors(), context.budget());
        int required = filter.required().length;
        shortest = Math.max(Math.max(2, required), filter.minLength());
        int items = tried.cardinality();
        boolean hasRequired = Arrays.stream(filter.required()).allMatch(item -> item >= 0);
        longest = hasRequired ? Math.min(filter.maxLength(), items) : 0;
        for (int length = 0; length <= SearchLevel.MAX_LENGTH; length++) {
            candidates.add(List.of());
            searchedFrom[length] = Integer.MAX_VALUE;
        }
        for (int length = shortest; length <= longest; length++) {
            logFactors[length] = SearchLevel.logFactor(
                    length,
                    LogBinomialCoefficient.value(items - required, length - required)
                            + (length > 2 ? Math.log(length) : 0));
        }
    }

    /** At most so many rules, the clearest first. */
    public Outcome find(int wanted) {
        int room = (int) Math.min(MAX_CANDIDATES, (long) CANDIDATES_PER_FINDING * Math.max(100, wanted));
        // Which sets are maximal depends on the threshold.
        int needed = question.kind() == Kind.MAXIMAL || room == MAX_CANDIDATES
                ? question.minCount()
                : Math.max(question.minCount(), baskets.size() / FIRST_THRESHOLD_ONE_IN);
        List<TestedRule> found = List.of();
        while (searchDownTo(needed, room)) {
            found = new RuleScreen(baskets, question, sizes, context)
                    .keep(
                            candidates.stream()
                                    .flatMap(List::stream)
                                    .sorted(TestedRule.CLEAREST_FIRST)
                                    .toList(),
                            wanted);
            needed = leastCountFor(
                    found.size() < wanted
                            ? Math.log(question.alpha())
                            : found.getLast().logP());
        }
        boolean isCut = found.size() < wanted && candidates.stream().anyMatch(rules -> rules.size() == room);
        for (int length = shortest; length <= longest; length++) {
            if (searchedFrom[length] > needed) {
                return new Outcome(found, length, searchedFrom[length], isCut, sizes.applies);
            }
        }
        return new Outcome(found, 0, 0, isCut, sizes.applies);
    }

    /** The fewest baskets in which a rule can be as clear as this. */
    private int leastCountFor(double logP) {
        int count = question.minCount();
        double least = Arrays.stream(logFactors, shortest, longest + 1).min().orElse(0);
        while (count < baskets.size() / 2 && least - LogBinomialCoefficient.value(baskets.size(), count) > logP) {
            count++;
        }
        return count;
    }

    /** Returns whether anything was left to search. */
    private boolean searchDownTo(int needed, int room) {
        boolean hasSearched = false;
        for (int length = longest; length >= shortest; length--) {
            for (long least = needed; least < searchedFrom[length] && !isCrowded[length]; least += 1 + least / 2) {
                hasSearched |= search(length, (int) least, room);
            }
            isCrowded[length] = searchedFrom[length] > needed;
        }
        return hasSearched;
    }

    /** Returns false if there are too many itemsets at this threshold. */
    private boolean search(int upTo, int least, int room) {
        return context.budget().forOneStep(() -> {
            Optional<HeldItemsets> sets = baskets.heldUpTo(
                    MAX_SETS, question.kind(), least, question.filter().upTo(upTo), context);
            sets.ifPresent(held -> test(held, upTo, least, room));
            return sets.isPresent();
        });
    }

    /** Replaces the rules of each length up to this one that has not been searched so far down. */
    private void test(HeldItemsets sets, int upTo, int least, int room) {
        List<Best<TestedRule>> best = IntStream.rangeClosed(0, upTo)
                .mapToObj(length -> new Best<>(room, TestedRule.CLEAREST_FIRST))
                .toList();
        int size = sets.table().size();
        double logAlpha = Math.log(question.alpha());
        context.forEach("Testing", Math.ceilDiv(size, SETS_PER_TASK), () -> {
            RuleTester tester = new RuleTester(sets.table(), question.settings(), sizes);
            return task -> {
                for (int set = task * SETS_PER_TASK; set < Math.min(size, (task + 1) * SETS_PER_TASK); set++) {
                    int length = sets.isWanted(set) ? tester.select(set) : 0;
                    if (length >= shortest && least < searchedFrom[length]) {
                        TestedRule last = best.get(length).last();
                        TestedRule rule = tester.bestRule(logFactors[length], last == null ? logAlpha : last.logP());
                        if (rule != null && !categories.areAmong(rule.items())) {
                            best.get(length).offer(rule);
                        }
                    }
                }
            };
        });
        for (int length = shortest; length <= upTo; length++) {
            if (least < searchedFrom[length]) {
                candidates.set(length, best.get(length).inOrder());
                searchedFrom[length] = least;
            }
        }
    }
}
