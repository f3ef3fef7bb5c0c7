package org.adit.server.mining.patterns.associations;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.PatternSearch;
import org.adit.server.mining.patterns.itemsets.HeldItemsets;
import org.adit.server.mining.patterns.itemsets.SetTable;

/** Splits each wanted itemset into the two sides of a rule, in every way that is confident enough. */
public final class Associations extends PatternSearch<Associations.Rule> {
    private static final int SETS_PER_TASK = 256;

    private final HeldItemsets itemsets;
    private final SetTable table;
    private final Settings settings;

    /** Its sides are sets of the table. */
    public record Rule(int antecedent, int consequent, Contingency counts, double strength) {}

    /** Which rules are wanted, and in what order. The bit sets have the items that each side may hold. */
    public record Settings(
            BigDecimal minConfidence,
            BigDecimal minLift,
            int maxConsequent,
            BitSet antecedents,
            BitSet consequents,
            boolean dropsRedundant,
            Ranking ranking) {}

    public Associations(HeldItemsets itemsets, Settings settings, MiningContext crew) {
        super(crew, order(itemsets.table()));
        this.itemsets = itemsets;
        this.table = itemsets.table();
        this.settings = settings;
    }

    private static Comparator<Rule> order(SetTable table) {
        return Comparator.comparingDouble((Rule rule) -> -rule.strength())
                .thenComparingInt(rule -> -rule.counts().both())
                .thenComparing(rule -> table.itemset(rule.antecedent()))
                .thenComparing(rule -> table.itemset(rule.consequent()));
    }

    @Override
    protected int tasks() {
        return Math.ceilDiv(table.size(), SETS_PER_TASK);
    }

    @Override
    protected IntConsumer worker(Finder<Rule> finder) {
        Splitter splitter = new Splitter(finder);
        return task -> IntStream.range(task * SETS_PER_TASK, Math.min(table.size(), (task + 1) * SETS_PER_TASK))
                .filter(itemsets::isWanted)
                .forEach(splitter::split);
    }

    /** A subset of the current set is a mask of its positions. One thread uses an instance. */
    private final class Splitter {
        private final Finder<Rule> finder;
        private final int[] items = new int[SetTable.MAX_LENGTH];
        private int whole;
        private int count;
        private long maxAntecedentCount;

        Splitter(Finder<Rule> finder) {
            this.finder = finder;
        }

        void split(int set) {
            finder.checkpoint().run();
            int length = table.items(set, items);
            whole = (1 << length) - 1;
            count = table.count(set);
            maxAntecedentCount = settings.minConfidence().signum() == 0
                    ? Long.MAX_VALUE
                    : BigDecimal.valueOf(count)
                            .divide(settings.minConfidence(), 0, RoundingMode.FLOOR)
                            .min(BigDecimal.valueOf(Integer.MAX_VALUE))
                            .longValue();
            int forced = 0;
            int allowed = 0;
            for (int at = 0; at < length; at++) {
                forced |= settings.antecedents().get(items[at]) ? 0 : 1 << at;
                allowed |= settings.consequents().get(items[at]) ? 1 << at : 0;
            }
            if ((forced & ~allowed) == 0) {
                grow(forced, allowed & ~forced);
            }
        }

        /** Moving an item to the consequent never raises the confidence. */
        private void grow(int consequent, int movable) {
            if (consequent == whole || Integer.bitCount(consequent) > settings.maxConsequent()) {
                return;
            }
            if (consequent != 0) {
                int antecedent = find(whole & ~consequent);
                if (table.count(antecedent) > maxAntecedentCount) {
                    return;
                }
                offer(antecedent, consequent);
            }
            for (int rest = movable; rest != 0; rest &= rest - 1) {
                grow(consequent | Integer.lowestOneBit(rest), rest & (rest - 1));
            }
        }

        private void offer(int antecedent, int consequentMask) {
            int consequent = find(consequentMask);
            Contingency counts = new Contingency(
                    count, table.count(antecedent), table.count(consequent), table.count(SetTable.EMPTY_SET));
            if (hasLift(counts) && !(settings.dropsRedundant() && isRedundant(consequentMask, counts.antecedent()))) {
                finder.found()
                        .accept(new Rule(
                                antecedent,
                                consequent,
                                counts,
                                settings.ranking().strengthOf(counts)));
            }
        }

        private boolean hasLift(Contingency counts) {
            return settings.minLift().signum() == 0
                    || settings.minLift()
                                    .multiply(BigDecimal.valueOf((long) counts.antecedent() * counts.consequent()))
                                    .compareTo(BigDecimal.valueOf((long) count * counts.baskets()))
                            <= 0;
        }

        /** Whether a part of the antecedent, which may be empty, gives the consequent at least the same confidence. */
        private boolean isRedundant(int consequent, long antecedentCount) {
            int antecedent = whole & ~consequent;
            for (int left = antecedent; left != 0; left = (left - 1) & antecedent) {
                // What is left out starts small, as one item less usually does as well.
                int part = (left - 1) & antecedent;
                if (table.count(find(part | consequent)) * antecedentCount >= (long) count * table.count(find(part))) {
                    return true;
                }
            }
            return false;
        }

        private int find(int mask) {
            int set = SetTable.EMPTY_SET;
            for (int rest = mask; rest != 0; rest &= rest - 1) {
                set = table.find(set, items[Integer.numberOfTrailingZeros(rest)]);
            }
            return set;
        }
    }
}
