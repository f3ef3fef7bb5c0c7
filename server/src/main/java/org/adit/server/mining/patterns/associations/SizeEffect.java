package org.adit.server.mining.patterns.associations;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.SizeClasses;
import org.adit.server.mining.patterns.itemsets.BasketCollection;
import org.adit.server.runtime.MemoryBudget;

/**
 * How much two items go together just because some baskets are large.
 *
 * <p>In a supermarket the weekly shop holds both milk and onions far more often than the two items' shares suggest, though
 * neither has to do with the other. The model here fills a basket of s items by s blind draws. An item's rate per draw is
 * fitted in each of the {@link SizeClasses}, since large baskets hold other things than small ones. The odds ratio of two
 * items under this model is what a finding has to beat. Any thread may call.
 */
final class SizeEffect {
    /** Among fewer items, a basket's size says too much about the very items that are tested. */
    private static final int MIN_ITEMS = 12;

    /** How far a class's rate may be from the item's usual one. Otherwise a bundle of a rare size would explain itself. */
    private static final double MAX_RATE_FACTOR = 4;

    /** The draws that are left for the other items in a basket that holds some, and those that they get in any basket. */
    private record Draws(double left, double usual) {}

    /** The classes that have baskets. */
    private final int[] classes;

    private final double[] sizes;
    private final int[] counts;
    private final int[] modelled;
    private final BitSet describing;
    final boolean applies;
    private final Map<Integer, double[]> ratesByItem = new ConcurrentHashMap<>();

    /**
     * @param tried the items that a rule may have
     * @param describing the items of the context. They take no draw, and have their share of each class
     * @param ancestors the items that are in a basket because one below them is
     */
    SizeEffect(BasketCollection baskets, BitSet tried, BitSet describing, BitSet ancestors, MemoryBudget budget) {
        this.describing = describing;
        BitSet uncounted = (BitSet) ancestors.clone();
        uncounted.or(describing);
        // The counts, and the rates that are made of them.
        budget.reserve((long) (Integer.BYTES + Double.BYTES) * SizeClasses.COUNT * tried.cardinality(), Baskets.NOUN);
        modelled = tried.stream().toArray();
        counts = baskets.countBySize(uncounted, tried);
        classes = IntStream.range(0, SizeClasses.COUNT)
                .filter(at -> counts[at] > 0)
                .toArray();
        sizes = Arrays.stream(classes).mapToDouble(SizeClasses::typicalSize).toArray();
        applies = classes.length > 1 && baskets.names().size() - describing.cardinality() >= MIN_ITEMS;
    }

    /** The odds ratio of two items among the baskets that hold some others. It is at least 1. */
    double oddsRatio(int[] given, int left, int right) {
        if (!applies) {
            return 1;
        }
        double all = 0;
        double withLeft = 0;
        double withRight = 0;
        double both = 0;
        for (int at = 0; at < classes.length; at++) {
            double baskets = counts[classes[at]];
            Draws draws = new Draws(sizes[at], sizes[at]);
            for (int item : given) {
                baskets *= chance(item, at, draws);
                draws = after(item, at, draws);
            }
            double leftFirst = chance(left, at, draws);
            double rightFirst = chance(right, at, draws);
            all += baskets;
            withLeft += baskets * leftFirst;
            withRight += baskets * rightFirst;
            both += baskets
                    * (leftFirst * chance(right, at, after(left, at, draws))
                            + rightFirst * chance(left, at, after(right, at, draws)))
                    / 2;
        }
        double ratio = both * (all - withLeft - withRight + both) / ((withLeft - both) * (withRight - both));
        return ratio > 1 && Double.isFinite(ratio) ? ratio : 1;
    }

    private Draws after(int item, int at, Draws before) {
        return describing.get(item)
                ? before
                : new Draws(before.left() - 1, before.usual() + Math.expm1(-ratesOf(item)[at] * sizes[at]));
    }

    /** The chance of an item in a basket of the class at this position. */
    private double chance(int item, int at, Draws draws) {
        if (describing.get(item)) {
            return (double) counts[offsetOf(item) + classes[at]] / counts[classes[at]];
        }
        return draws.left() <= 0 ? 0 : -Math.expm1(-ratesOf(item)[at] * sizes[at] * draws.left() / draws.usual());
    }

    private int offsetOf(int item) {
        return SizeClasses.COUNT * (1 + Arrays.binarySearch(modelled, item));
    }

    private double[] ratesOf(int item) {
        return ratesByItem.computeIfAbsent(item, absent -> {
            int offset = offsetOf(item);
            double[] rates = new double[classes.length];
            double hits = 0;
            double draws = 0;
            for (int at = 0; at < classes.length; at++) {
                // Half a basket more keeps the rate finite for an item that every basket of the class holds.
                double perBasket = -Math.log1p(-counts[offset + classes[at]] / (counts[classes[at]] + 0.5));
                rates[at] = perBasket / Math.max(1, sizes[at]);
                hits += perBasket * counts[classes[at]];
                draws += sizes[at] * counts[classes[at]];
            }
            double usual = hits / draws;
            return Arrays.stream(rates)
                    .map(rate -> Math.clamp(rate, usual / MAX_RATE_FACTOR, usual * MAX_RATE_FACTOR))
                    .toArray();
        });
    }
}
