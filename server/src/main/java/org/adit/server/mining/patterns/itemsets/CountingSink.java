package org.adit.server.mining.patterns.itemsets;

import java.math.BigInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.adit.server.mining.patterns.baskets.Patterns;

/** Counts one thread's sets without listing them, and passes them on. */
final class CountingSink implements PrefixSink {
    private static final int SHARED_AFTER = 1 << 12;

    private final AtomicLong found;
    private final long limit;
    private final PrefixBuffer.Writer writer;
    private long unshared;
    private BigInteger total = BigInteger.ZERO;

    CountingSink(AtomicLong found, long limit, PrefixBuffer.Writer writer) {
        this.found = found;
        this.limit = limit;
        this.writer = writer;
    }

    @Override
    public void accept(Prefix prefix, int count) {
        writer.accept(prefix, count);
        add(prefix);
    }

    @Override
    public void accept(Prefix prefix, Subsets subsets) {
        writer.accept(prefix, subsets);
        if (prefix.optionals < Integer.SIZE && subsets.allFit(prefix.length, prefix.optionals, prefix.filter)) {
            add((long) subsets.size << prefix.optionals);
        } else {
            prefix.forEach(subsets, count -> add(prefix));
        }
    }

    private void add(Prefix prefix) {
        int fewest = Math.max(0, prefix.filter.minLength() - prefix.length);
        int most = Math.min(prefix.optionals, prefix.filter.maxLength() - prefix.length);
        if (prefix.optionals >= Integer.SIZE) {
            share(manySubsets(prefix.optionals, fewest, most));
        } else {
            add(fewest == 0 && most == prefix.optionals ? 1L << most : subsets(prefix.optionals, fewest, most));
        }
    }

    private void add(long sets) {
        unshared += sets;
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
        if (limit != Patterns.NO_LIMIT) {
            long added = more.bitLength() < Long.SIZE ? more.longValue() : Long.MAX_VALUE;
            long all = found.accumulateAndGet(added, (a, b) -> a + b < 0 ? Long.MAX_VALUE : a + b);
            if (all > limit) {
                throw new Patterns.TooMany();
            }
        }
    }

    BigInteger total() {
        return total.add(BigInteger.valueOf(unshared));
    }
}
