package org.adit.server.mining.patterns.sequences;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.patterns.baskets.Transactions;

/**
 * All transactions in order, with the time constraints turned into bounds on transaction numbers, so that the search
 * compares no times.
 */
final class Timeline {
    final Transactions transactions;

    /** For an element that starts at a transaction, the last one inside its window. */
    final int[] windowEnd;

    /**
     * For an element that ends at a transaction, the first one where the next element may start. It may be past the
     * sequence.
     */
    final int[] nextStart;

    /** For an element that starts at a transaction, the last one where the next element may end. */
    final int[] reach;

    final int[] sequenceEnd;

    Timeline(Transactions transactions, Gaps gaps) {
        this.transactions = transactions;
        sequenceEnd = new int[transactions.baskets().size()];
        for (int transaction = sequenceEnd.length - 1; transaction >= 0; transaction--) {
            sequenceEnd[transaction] = transaction + 1 < sequenceEnd.length
                            && transactions.idOf(transaction + 1) == transactions.idOf(transaction)
                    ? sequenceEnd[transaction + 1]
                    : transaction;
        }
        windowEnd = lastWithin(gaps.window());
        nextStart = Arrays.stream(lastWithin(gaps.minGap()))
                .map(transaction -> transaction + 1)
                .toArray();
        reach = gaps.maxGap() == null ? sequenceEnd : lastWithin(gaps.maxGap());
    }

    private int[] lastWithin(BigDecimal gap) {
        int[] last = IntStream.range(0, sequenceEnd.length).toArray();
        if (gap.signum() == 0) {
            return last;
        }
        // Decimals, so that 0.3 is no more than 0.1 after 0.2.
        List<BigDecimal> times =
                transactions.times().stream().map(Timeline::amountOf).toList();
        for (int transaction = 0, end = 0; transaction < last.length; transaction++) {
            BigDecimal limit = times.get(transactions.timeOf(transaction) - 1).add(gap);
            end = Math.max(end, transaction);
            while (end < sequenceEnd[transaction]
                    && times.get(transactions.timeOf(end + 1) - 1).compareTo(limit) <= 0) {
                end++;
            }
            last[transaction] = end;
        }
        return last;
    }

    private static BigDecimal amountOf(Value time) {
        if (!Amounts.isFinite(time)) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    "a time is " + time + ", from which no gap can be measured; leave those rows out with --where");
        }
        return Amounts.of(time);
    }
}
