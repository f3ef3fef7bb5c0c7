package org.adit.server.formula;

import java.util.List;
import java.util.SplittableRandom;
import org.adit.protocol.Value;
import org.jspecify.annotations.Nullable;

/** Computes {@code deal(n, pile, piles, key, ...)}: how many of n items land on one pile, if each goes to one of so many at random. */
final class Dealer {
    private static final int MAX_DRAWN_SINGLY = 200;
    private static final int MAX_PILES = 1000;

    private Dealer() {}

    /** The keys are the seed, so the piles of one row add up to its items. */
    static @Nullable Value deal(List<@Nullable Value> arguments) {
        if (!(arguments.get(0) instanceof Value.Whole items
                && arguments.get(1) instanceof Value.Whole pile
                && arguments.get(2) instanceof Value.Whole piles
                && pile.number() < piles.number()
                && piles.number() <= MAX_PILES)) {
            return null;
        }
        SplittableRandom random = new SplittableRandom(
                arguments.subList(3, arguments.size()).toString().hashCode());
        long left = items.number();
        long dealt = 0;
        for (int at = 0; at <= pile.number(); at++) {
            left -= dealt;
            dealt = binomial(left, 1.0 / (piles.number() - at), random);
        }
        return Value.of(dealt);
    }

    private static long binomial(long items, double chance, SplittableRandom random) {
        return items <= MAX_DRAWN_SINGLY
                ? random.doubles(Math.max(0, items))
                        .filter(draw -> draw < chance)
                        .count()
                : Math.clamp(
                        Math.round(random.nextGaussian(items * chance, Math.sqrt(items * chance * (1 - chance)))),
                        0,
                        items);
    }
}
