package org.adit.bench;

import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.jspecify.annotations.Nullable;

/** The rows that every side-by-side suite prints. */
final class Comparison {
    private final Result.Builder result = Result.builder()
            .field("workload", Style.TEXT)
            .field("peer", Style.TEXT)
            .field("adit_ms", Style.MEASURE)
            .field("peer_ms", Style.MEASURE)
            .field("ratio", Style.RATIO)
            .field("same_result", Style.TEXT)
            .field("setup", Style.TEXT);

    Comparison(Bench bench) {
        result.summary("threads", bench.threads);
    }

    /**
     * {@code sameResult} is null where the two sides do not answer the same question.
     *
     * @throws Disagreement if it is false
     */
    void add(
            String workload, String peer, Timing<?> adit, Timing<?> other, @Nullable Boolean sameResult, String setup) {
        Disagreement.throwUnless(sameResult == null || sameResult, workload, peer);
        result.row(
                workload,
                peer,
                adit.milliseconds(),
                other.milliseconds(),
                other.milliseconds() / adit.milliseconds(),
                sameResult,
                setup);
    }

    /** A figure that is no comparison. */
    void note(String name, Number value) {
        result.summary(name, value).footnote(name + ": " + value);
    }

    void note(String name, ResidentMemory memory) {
        note(name + "_resident_mb", memory.totalMb());
        note(name + "_anonymous_mb", memory.anonymousMb());
    }

    /**
     * Whether two trees that were grown by different methods are about equally good on the same fresh rows. They may
     * differ by one point, and by what chance adds on so many rows.
     */
    static boolean similarAccuracy(double one, double other, long rows) {
        return Math.abs(one - other) <= 0.01 + 1 / Math.sqrt((double) rows);
    }

    Result build() {
        return result.build();
    }
}
