package org.adit.server.mining.itemsets;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.adit.server.mining.baskets.Patterns;
import org.adit.server.mining.baskets.SetFilter;
import org.agrona.collections.IntArrayList;

/** Counts one thread's sets without listing them, and keeps them while all threads together have found few. */
final class CountingSink implements Sink {
    private static final int SHARED_AFTER = 1 << 12;

    private final AtomicLong found;
    private final long keptUpTo;
    private final long limit;

    /** For each prefix: its count, the number of its items and of its optional ones, and then those. */
    private final IntArrayList kept = new IntArrayList();

    private boolean keeps;
    private long unshared;
    private BigInteger total = BigInteger.ZERO;

    CountingSink(AtomicLong found, long keptUpTo, long limit) {
        this.found = found;
        this.keptUpTo = keptUpTo;
        this.limit = limit;
        this.keeps = keptUpTo > 0;
    }

    @Override
    public void accept(Prefix prefix, int count) {
        int fewest = Math.max(0, prefix.filter.minLength() - prefix.length);
        int most = Math.min(prefix.optionals, prefix.filter.maxLength() - prefix.length);
        if (keeps) {
            kept.addInt(count);
            kept.addInt(prefix.length);
            kept.addInt(prefix.optionals);
            for (int i = 0; i < prefix.length + prefix.optionals; i++) {
                kept.addInt(i < prefix.length ? prefix.items[i] : prefix.optional[i - prefix.length]);
            }
        }
        if (prefix.optionals >= Integer.SIZE) {
            share(manySubsets(prefix.optionals, fewest, most));
            return;
        }
        unshared += fewest == 0 && most == prefix.optionals ? 1L << most : subsets(prefix.optionals, fewest, most);
        if (unshared > SHARED_AFTER) {
            share(BigInteger.valueOf(unshared));
            unshared = 0;
        }
    }

    private static long subsets(int items, int fewest, int most) {
        long sum = 0;
        long ofSize = 1;
        for (int size = 0; size <= most; ofSize = ofSize * (items - size) / (size + 1), size++) {
            sum += size >= fewest ? ofSize : 0;
        }
        return sum;
    }

    private static BigInteger manySubsets(int items, int fewest, int most) {
        BigInteger sum = BigInteger.ZERO;
        BigInteger ofSize = BigInteger.ONE;
        for (int size = 0; size <= most; size++) {
            sum = size >= fewest ? sum.add(ofSize) : sum;
            ofSize = ofSize.multiply(BigInteger.valueOf(items - size)).divide(BigInteger.valueOf(size + 1L));
        }
        return sum;
    }

    private void share(BigInteger more) {
        total = total.add(more);
        if (keeps || limit < Long.MAX_VALUE) {
            long added = more.bitLength() < Long.SIZE ? more.longValue() : Long.MAX_VALUE;
            long all = found.accumulateAndGet(added, (a, b) -> a + b < 0 ? Long.MAX_VALUE : a + b);
            keeps &= all <= keptUpTo;
            if (all > limit) {
                throw new Patterns.TooMany();
            }
        }
    }

    BigInteger total() {
        return total.add(BigInteger.valueOf(unshared));
    }

    /** Lists the kept sets, which are all if the totals together were few enough. */
    void listKept(SetFilter filter, SetVisitor visitor) {
        Expansion expansion = new Expansion(visitor);
        int[] prefixes = kept.toIntArray();
        for (int at = 0; at < prefixes.length; ) {
            int items = at + 3;
            int optional = items + prefixes[at + 1];
            int end = optional + prefixes[at + 2];
            expansion.load(
                    Arrays.copyOfRange(prefixes, items, optional),
                    optional - items,
                    Arrays.copyOfRange(prefixes, optional, end),
                    end - optional,
                    prefixes[at]);
            expansion.list(filter.minLength(), filter.maxLength());
            at = end;
        }
    }
}
