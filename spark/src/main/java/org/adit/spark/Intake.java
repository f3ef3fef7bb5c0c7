package org.adit.spark;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/** How many values the driver may take in one job, and the most that it has taken. */
final class Intake {
    private static final int USUAL_LIMIT = 1 << 21;
    private static final int MIN_LIMIT = 16;
    private static final int MAX_LIMIT = 1 << 30;

    final int limit;
    private long most;

    Intake(JavaRDD<?> any) {
        limit = Math.clamp(any.context().conf().getLong("spark.adit.valuesPerJob", USUAL_LIMIT), MIN_LIMIT, MAX_LIMIT);
    }

    /** Notes what one job has brought. */
    void record(long values) {
        most = Math.max(most, values);
    }

    void record(List<ValueTable> answers) {
        record(answers.stream().mapToLong(ValueTable::size).sum());
    }

    long most() {
        return most;
    }
}
