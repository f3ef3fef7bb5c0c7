package org.adit.server.mining.rules.search;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.adit.protocol.Reporter;
import org.adit.server.mining.rules.Rule;

/** Follows the searches of one command: their time, their hypotheses and their progress. */
public final class SearchMonitor {
    private final long started = System.nanoTime();
    private final Duration limit;
    private final Reporter reporter;
    private final Consumer<Level> listener;
    private final LongAdder hypotheses = new LongAdder();
    private Consumer<Beam> beams = beam -> {};
    private boolean stoppedEarly;

    /** The best rules of one level, in the direction of the sign. */
    public record Beam(int sign, int level, List<Rule> rules) {}

    /** What one level of a beam, or the whole of another search, took. */
    public record Level(int number, long parents, long hypotheses, Duration time) {}

    /** A limit of zero is none. */
    public SearchMonitor(Duration limit, Reporter reporter, Consumer<Level> listener) {
        this.limit = limit;
        this.reporter = reporter;
        this.listener = listener;
    }

    public static SearchMonitor silent() {
        return new SearchMonitor(Duration.ZERO, Reporter.SILENT, level -> {});
    }

    /** To be asked only before work that would otherwise be done. */
    public boolean mustStop() {
        stoppedEarly |= !limit.isZero() && System.nanoTime() - started > limit.toNanos();
        return stoppedEarly;
    }

    public boolean stoppedEarly() {
        return stoppedEarly;
    }

    /** Any thread may call. */
    void count(long tested) {
        hypotheses.add(tested);
    }

    /** The number of rules whose quality was computed. */
    public long hypotheses() {
        return hypotheses.sum();
    }

    public void progress(String stage, long done, long total) {
        reporter.progress(stage, done, total);
    }

    public void onBeam(Consumer<Beam> receiver) {
        beams = receiver;
    }

    void reached(Beam beam) {
        beams.accept(beam);
    }

    /** Runs a level, which returns the number of rules that it extended. */
    void level(int number, LongSupplier work) {
        long start = System.nanoTime();
        long testedBefore = hypotheses();
        long parents = work.getAsLong();
        listener.accept(
                new Level(number, parents, hypotheses() - testedBefore, Duration.ofNanos(System.nanoTime() - start)));
    }

    /** For searches that are not to be counted or shown, within the same time. */
    public SearchMonitor aside() {
        Duration left = Duration.ofNanos(Math.max(1, limit.toNanos() - (System.nanoTime() - started)));
        return new SearchMonitor(limit.isZero() ? limit : left, Reporter.SILENT, level -> {});
    }
}
