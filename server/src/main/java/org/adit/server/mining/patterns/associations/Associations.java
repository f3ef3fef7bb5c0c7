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

    /** The antecedent and the consequent are numbers of sets in the {@link SetTable}. */
    public record Rule(int antecedent, int consequent, Contingency counts, double strength) {}

    /** Which rules are wanted, and in what order. The bit sets have the items that each side may hold. */
    public record Settings(
            BigDecimal minConfidence,
            BigDecimal minLift,
            int maxConsequent,
            BitSet antecedents,
            BitSet consequents,
            boolean dropsRedundant,
            Ranking ranking) {
        /** Whether a rule has the least confidence and the least lift. */
        boolean accept(Contingency counts) {
            return hasLift(counts)
                    && (minConfidence.signum() == 0
                            || minConfidence
                                            .multiply(BigDecimal.valueOf(counts.antecedent()))
                                            .compareTo(BigDecimal.valueOf(counts.both()))
                                    <= 0);
        }

        private boolean hasLift(Contingency counts) {
            return minLift.signum() == 0
                    || minLift.multiply(BigDecimal.valueOf((long) counts.antecedent() * counts.consequent()))
                                    .compareTo(BigDecimal.valueOf((long) counts.both() * counts.baskets()))
                            <= 0;
        }
    }

    public Associations(HeldItemsets itemsets, Settings settings, MiningContext context) {
        super(context, order(itemsets.table()));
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
    protected IntConsumer worker(Collector<Rule> collector) {
        Splitter splitter = new Splitter(collector);
        return task -> IntStream.range(task * SETS_PER_TASK, Math.min(table.size(), (task + 1) * SETS_PER_TASK))
                .filter(itemsets::isWanted)
                .forEach(splitter::split);
    }

    /** A subset of the current set is a mask of its positions. One thread uses an instance. */
    private final class Splitter {
        private final Collector<Rule> collector;
        private final int[] items = new int[SetTable.MAX_LENGTH];
        private int whole;
        private int count;
        private long maxAntecedentCount;

        Splitter(Collector<Rule> collector) {
            this.collector = collector;
        }

        void split(int set) {
            collector.checkpoint().run();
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

        /**
         * Tries each way to move further items to the consequent. A move never raises the confidence, so a rule that
         * falls short ends its branch.
         */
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
            if (settings.hasLift(counts)
                    && !(settings.dropsRedundant() && isRedundant(consequentMask, counts.antecedent()))) {
                collector
                        .found()
                        .accept(new Rule(
                                antecedent,
                                consequent,
                                counts,
                                settings.ranking().strengthOf(counts)));
            }
        }

        /** Whether a part of the antecedent, which may be empty, gives the consequent at least the same confidence. */
        private boolean isRedundant(int consequent, long antecedentCount) {
            int antecedent = whole & ~consequent;
            for (int left = antecedent; left != 0; left = (left - 1) & antecedent) {
                // The largest parts come first, as a redundant rule usually shows with one item less.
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
