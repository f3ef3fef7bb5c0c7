package org.adit.protocol.primitives;

import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes the values of {@link LeafBin}s that may be too large to hold, as a {@link BinReader} does for covers. The amounts of a
 * {@link ValueRun} are split by class here: with {@code n} lanes, lane {@code l} of class {@code c} is lane {@code c * n + l}.
 */
public interface LeafReader {
    /**
     * Takes some neighbouring values of a request.
     *
     * @param around has the entries {@link ValueRun#BELOW} and {@link ValueRun#ABOVE}; null if the values come all at once
     */
    void read(int request, @Nullable Histogram around, LeafValues values);

    /** Says which of some ascending runs are needed. It is asked once for each index. */
    IntPredicate needs(int request, List<ValueRun> runs);
}
