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

/** All visits in order, with the time constraints turned into the visits that each one can reach within its sequence. */
final class Timeline {
    final Transactions visits;

    /** The last visit of an element that starts at each. */
    final int[] windowEnd;

    /** The first visit of an element after one that ends at each. It may be past the sequence. */
    final int[] nextStart;

    /** The last visit of an element after one that starts at each. */
    final int[] reach;

    final int[] sequenceEnd;

    Timeline(Transactions visits, Gaps gaps) {
        this.visits = visits;
        sequenceEnd = new int[visits.baskets().size()];
        for (int visit = sequenceEnd.length - 1; visit >= 0; visit--) {
            sequenceEnd[visit] = visit + 1 < sequenceEnd.length && visits.idOf(visit + 1) == visits.idOf(visit)
                    ? sequenceEnd[visit + 1]
                    : visit;
        }
        windowEnd = lastWithin(gaps.window());
        nextStart =
                Arrays.stream(lastWithin(gaps.minGap())).map(visit -> visit + 1).toArray();
        reach = gaps.maxGap() == null ? sequenceEnd : lastWithin(gaps.maxGap());
    }

    private int[] lastWithin(BigDecimal gap) {
        int[] last = IntStream.range(0, sequenceEnd.length).toArray();
        if (gap.signum() == 0) {
            return last;
        }
        // Decimals, so that 0.3 is no more than 0.1 after 0.2.
        List<BigDecimal> times = visits.times().stream().map(Timeline::amountOf).toList();
        for (int visit = 0, end = 0; visit < last.length; visit++) {
            BigDecimal limit = times.get(visits.timeOf(visit) - 1).add(gap);
            end = Math.max(end, visit);
            while (end < sequenceEnd[visit]
                    && times.get(visits.timeOf(end + 1) - 1).compareTo(limit) <= 0) {
                end++;
            }
            last[visit] = end;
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
