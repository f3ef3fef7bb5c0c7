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
    private volatile Duration trialEnd = Duration.ZERO;
    private volatile Duration waited = Duration.ZERO;
    private volatile @Nullable Stop stop;

    private record Stop(ErrorCode code, String why) {}

    /** Zero is no limit. */
    public void limitTo(Duration time) {
        limit = time;
    }

    /** For work that has waited its turn, which does not count. */
    public void restartClock() {
        started = System.nanoTime();
    }

    public void cancel(String why) {
        fail(ErrorCode.CANCELLED, why);
    }

    public void fail(ErrorCode code, String why) {
        stop = new Stop(code, why);
    }

    /** Notes time spent in a queue, which the message at the time limit names. Only the statement's own thread calls. */
    @SuppressWarnings("NonAtomicVolatileUpdate")
    public void addWaiting(Duration time) {
        waited = waited.plus(time);
    }

    /** Cancels the work after this long, unless {@link #endTrial} comes first. After that call it can run again. */
    public void startTrial(Duration time) {
        trialEnd = elapsed().plus(time);
    }

    public boolean isTrialOver() {
        Duration end = trialEnd;
        return !end.isZero() && elapsed().compareTo(end) > 0;
    }

    public void endTrial() {
        trialEnd = Duration.ZERO;
    }

    public static Value seconds(Duration time) {
        return Value.of(Math.round(time.toMillis() / 100.0) / 10.0);
    }

    public Duration elapsed() {
        return Duration.ofNanos(System.nanoTime() - started);
    }

    /** Throws if the work is to stop. */
    public void check() {
        Stop given = stop;
        if (given != null) {
            throw new AditException(given.code(), given.why());
        }
        Duration time = limit;
        if (!time.isZero() && elapsed().compareTo(time) > 0) {
            throw new AditException(
                    ErrorCode.TIMEOUT,
                    "stopped at the time limit of " + Value.of(time.toMillis() / 1000.0)
                            + (waited.multipliedBy(10).compareTo(time) > 0
                                    ? " s, of which it waited " + seconds(waited)
                                            + " s in the queue behind other statements; try again later, or raise the limit"
                                    : " s; ask for less, or raise the limit"));
        }
        if (isTrialOver()) {
            throw new AditException(ErrorCode.CANCELLED, "the trial is over");
        }
    }
}
