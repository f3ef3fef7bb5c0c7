package org.adit.spark;

import java.util.Arrays;
import java.util.List;

/** The tallies unless they are too many to send, and how many the partitions have had for each request. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record Tallied(List<Tallies> answers, long[] sizes) {
    /** More values than this come back in several jobs, unless they are of one bin. */
    static final int VALUES_PER_JOB = 1 << 21;

    static Tallied of(List<Tallies.Found> found) {
        long[] sizes = found.stream().mapToLong(Tallies.Found::size).toArray();
        return new Tallied(fits(sizes) ? Tallies.decode(found) : List.of(), sizes);
    }

    static boolean fits(long[] sizes) {
        return sizes.length == 1 || Arrays.stream(sizes).sum() <= VALUES_PER_JOB;
    }

    Tallied plus(Tallied other) {
        List<Tallies> both = answers.isEmpty() || other.answers.isEmpty()
                ? List.of()
                : Jobs.pairwise(answers, other.answers, Tallies::plus);
        return new Tallied(
                fits(both.stream().mapToLong(Tallies::size).toArray()) ? both : List.of(),
                FlatCounts.add(sizes, other.sizes));
    }
}
