package org.adit.server.runtime;

import java.time.Duration;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.jspecify.annotations.Nullable;

/** Lets work be stopped from outside or by a time limit. Work polls it; no thread is interrupted. Any thread may call. */
public final class Cancellation {
    private volatile long started = System.nanoTime();
    private volatile Duration limit = Duration.ZERO;
    private volatile @Nullable String reason;

    /** Zero is no limit. */
    public void limitTo(Duration time) {
        limit = time;
    }

    /** For work that has waited its turn, which does not count. */
    public void restartClock() {
        started = System.nanoTime();
    }

    public void cancel(String why) {
        reason = why;
    }

    public Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - started);
    }

    /** Throws if the work is to stop. */
    public void check() {
        String why = reason;
        if (why != null) {
            throw new AditException(ErrorCode.CANCELLED, why);
        }
        Duration time = limit;
        if (!time.isZero() && elapsed().compareTo(time) > 0) {
            throw new AditException(
                    ErrorCode.TIMEOUT,
                    "stopped at the time limit of " + Value.of(time.toMillis() / 1000.0)
                            + " s; ask for less, or raise the limit");
        }
    }
}
