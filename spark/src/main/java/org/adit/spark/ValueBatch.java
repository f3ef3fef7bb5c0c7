package org.adit.spark;

import java.util.Arrays;
import java.util.List;

/**
 * The answers of one job, unless they are too many to send, and how many values the partitions had for each request.
 *
 * @param limit the most values to send
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record ValueBatch(List<ValueTable> answers, long[] sizes, long limit) {
    private static final int MAX_GROUPS = 32;

    static ValueBatch of(List<ValueTable.Found> found, long limit) {
        long[] sizes = found.stream().mapToLong(ValueTable.Found::size).toArray();
        return new ValueBatch(Arrays.stream(sizes).sum() <= limit ? ValueTable.decode(found) : List.of(), sizes, limit);
    }

    ValueBatch plus(ValueBatch other) {
        List<ValueTable> both = answers.isEmpty() || other.answers.isEmpty()
                ? List.of()
                : Jobs.pairwise(answers, other.answers, ValueTable::plus);
        return new ValueBatch(
                both.stream().mapToLong(ValueTable::size).sum() <= limit ? both : List.of(),
                FlatCounts.add(sizes, other.sizes),
                limit);
    }

    /** Takes the requests from one index up to another. */
    interface Group {
        void take(int from, int to);
    }

    /** If the answers were too many, groups the requests so that each group has about so many values. */
    void regroup(long values, Group group) {
        // Partitions may share values, so the sizes can be far too high.
        long most = Math.max(values, Arrays.stream(sizes).sum() / MAX_GROUPS);
        for (int from = 0, to = 0; answers.isEmpty() && from < sizes.length; from = to) {
            for (long size = sizes[to++]; to < sizes.length && size + sizes[to] <= most; ) {
                size += sizes[to++];
            }
            group.take(from, to);
        }
    }
}
