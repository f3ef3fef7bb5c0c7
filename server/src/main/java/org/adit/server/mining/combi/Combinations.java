package org.adit.server.mining.combi;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;

/** The subsets of {@code k} of the numbers below {@code n}, each ascending, in lexicographic order. */
public record Combinations(int n, int k) implements Iterable<List<Integer>> {
    /** The number of subsets. Fails if that exceeds the limit. */
    public long count() {
        return count("");
    }

    /** The same, with a remedy that the refusal names first. */
    public long count(String remedy) {
        BigInteger count = BigInteger.ONE;
        for (int i = 0; i < Math.min(k, n - k); i++) {
            count = count.multiply(BigInteger.valueOf(n - i)).divide(BigInteger.valueOf(i + 1L));
        }
        if (count.compareTo(BigInteger.valueOf(Limits.MAX_COMBINATIONS)) > 0) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    String.format(
                            Locale.ROOT,
                            "%,d columns have %s combinations of %,d, and the limit is %,d; %slower --k, or choose fewer with --columns",
                            n,
                            count.bitLength() < Long.SIZE
                                    ? String.format(Locale.ROOT, "%,d", count)
                                    : String.format(Locale.ROOT, "%.1e", new BigDecimal(count)),
                            k,
                            Limits.MAX_COMBINATIONS,
                            remedy));
        }
        return count.longValue();
    }

    @Override
    public Iterator<List<Integer>> iterator() {
        return Stream.iterate(IntStream.range(0, k).boxed().toList(), subset -> subset.size() == k, this::following)
                .iterator();
    }

    /** The next subset. After the last one it returns a list of another size, which ends the iteration. */
    private List<Integer> following(List<Integer> subset) {
        List<Integer> next = new ArrayList<>(subset);
        int position = k - 1;
        while (position >= 0 && next.get(position) == n - k + position) {
            position--;
        }
        if (position < 0) {
            next.add(n);
            return next;
        }
        for (int i = position; i < k; i++) {
            next.set(i, subset.get(position) + 1 + i - position);
        }
        return List.copyOf(next);
    }
}
