package org.adit.server.mining.patterns.associations;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.adit.server.mining.patterns.baskets.SearchLevel;
import org.adit.server.mining.patterns.itemsets.SetTable;
import org.jspecify.annotations.Nullable;

/**
 * Turns an itemset into its best rule, if that adds something to each of its simpler rules.
 *
 * <p>A rule X to y is tested once for each proper part Z of X, the empty one included: among the baskets that hold Z, those
 * that hold the rest of X must hold y more often. Each test is Fisher's. Where the rest is one item, the rule must also
 * beat the {@link SizeEffect}. The weakest test counts. A subset is a mask of the set's positions. One thread uses an
 * instance.
 */
final class RuleTester {
    private final SetTable table;
    private final Associations.Settings settings;
    private final SizeEffect sizes;
    private final int[] items = new int[SetTable.MAX_LENGTH];
    private final int[] counts = new int[1 << SearchLevel.MAX_LENGTH];
    private int length;

    RuleTester(SetTable table, Associations.Settings settings, SizeEffect sizes) {
        this.table = table;
        this.settings = settings;
        this.sizes = sizes;
    }

    /** Moves to a set, and returns its length. */
    int select(int set) {
        length = table.items(set, items);
        return length;
    }

    /**
     * The selected set's rule with the lowest p-value, and among equals the highest confidence.
     *
     * @param logFactor allows for the search
     * @param bar the logarithm of the highest p-value that is wanted
     */
    @Nullable
    TestedRule bestRule(double logFactor, double bar) {
        int whole = (1 << length) - 1;
        for (int mask = 0; mask <= whole; mask++) {
            int set = SetTable.EMPTY_SET;
            for (int rest = mask; rest != 0; rest &= rest - 1) {
                set = table.find(set, items[Integer.numberOfTrailingZeros(rest)]);
            }
            counts[mask] = table.count(set);
        }
        TestedRule best = null;
        for (int at = 0; at < length; at++) {
            int consequent = 1 << at;
            int antecedent = whole & ~consequent;
            Contingency rule = within(0, antecedent, consequent);
            if (!isAllowed(at) || !settings.accept(rule)) {
                continue;
            }
            // Both directions of a pair have the same test.
            double logP = length == 2 && best != null
                    ? best.logP()
                    : weakestTest(antecedent, consequent, bar - logFactor) + logFactor;
            if (logP <= bar
                    && (best == null
                            || logP < best.logP()
                            || (logP == best.logP()
                                    && rule.antecedent() < best.counts().antecedent()))) {
                best = new TestedRule(Arrays.stream(itemsOf(antecedent)).boxed().toList(), items[at], rule, logP);
            }
        }
        return best;
    }

    private boolean isAllowed(int consequentAt) {
        for (int at = 0; at < length; at++) {
            if (!(at == consequentAt ? settings.consequents() : settings.antecedents()).get(items[at])) {
                return false;
            }
        }
        return true;
    }

    /** The cheapest tests come first, and the first that misses the bar ends the work. */
    private double weakestTest(int antecedent, int consequent, double bar) {
        double weakest = Double.NEGATIVE_INFINITY;
        for (int kind = 0; kind < 3; kind++) {
            for (int added = antecedent; added != 0; added = (added - 1) & antecedent) {
                int given = antecedent & ~added;
                Contingency test = within(given, added, consequent);
                if (kind == 0) {
                    weakest = Math.max(weakest, OddsTest.logP(test, 1));
                } else if (kind == 2) {
                    weakest = Math.max(weakest, test.logP());
                } else if (Integer.bitCount(added) == 1) {
                    double bySize = sizes.oddsRatio(itemsOf(given), itemAt(added), itemAt(consequent));
                    weakest = Math.max(weakest, OddsTest.logP(test, bySize));
                }
                if (weakest > bar) {
                    return weakest;
                }
            }
        }
        return weakest;
    }

    private Contingency within(int given, int left, int right) {
        return new Contingency(
                counts[given | left | right], counts[given | left], counts[given | right], counts[given]);
    }

    private int itemAt(int bit) {
        return items[Integer.numberOfTrailingZeros(bit)];
    }

    private int[] itemsOf(int mask) {
        return IntStream.range(0, length)
                .filter(at -> (mask >> at & 1) != 0)
                .map(at -> items[at])
                .toArray();
    }
}
