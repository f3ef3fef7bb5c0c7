package org.adit.protocol.primitives;

import java.util.List;
import java.util.function.IntPredicate;

/**
 * Takes the values of bins that may be too large to hold. Such a bin is first shown as runs of values. Each run that is
 * needed is then shown as shorter runs, or read. The parts of one request come in ascending order, and different requests
 * may come from several threads at a time.
 */
@FunctionalInterface
public interface BinReader {
    /**
     * Takes some neighbouring values of a request's bin, which are all of them unless it is large.
     *
     * @param around has the entries {@link ValueRun#BELOW} and {@link ValueRun#ABOVE}
     */
    void read(int request, Histogram around, ValueCounts values);

    /** Says which of some ascending runs are needed. It is asked once for each index. */
    default IntPredicate needs(int request, List<ValueRun> runs) {
        return run -> true;
    }

    /** Takes all values of a request's bin. */
    default void readWhole(int request, ValueCounts values) {
        read(request, new Histogram(new long[values.histogram().lanes()][2]), values);
    }
}
