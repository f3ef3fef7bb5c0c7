package org.adit.spark;

import java.util.Arrays;
import java.util.List;

/** The answers of one job, unless they are too many to send, and how many values the partitions had for each request. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record ValueBatch(List<ValueTable> answers, long[] sizes) {
    /** More values than this come back in several jobs, unless they are of one bin. */
    static final int VALUES_PER_JOB = 1 << 21;

    static ValueBatch of(List<ValueTable.Found> found) {
        long[] sizes = found.stream().mapToLong(ValueTable.Found::size).toArray();
        return new ValueBatch(fits(sizes) ? ValueTable.decode(found) : List.of(), sizes);
    }

    static boolean fits(long[] sizes) {
        return sizes.length == 1 || Arrays.stream(sizes).sum() <= VALUES_PER_JOB;
    }

    ValueBatch plus(ValueBatch other) {
        List<ValueTable> both = answers.isEmpty() || other.answers.isEmpty()
                ? List.of()
                : Jobs.pairwise(answers, other.answers, ValueTable::plus);
        return new ValueBatch(
                fits(both.stream().mapToLong(ValueTable::size).toArray()) ? both : List.of(),
                FlatCounts.add(sizes, other.sizes));
    }
}
