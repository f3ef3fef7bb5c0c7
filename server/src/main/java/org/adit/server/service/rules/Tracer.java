package org.adit.server.service.rules;

import java.util.Locale;
import java.util.function.Consumer;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Work;
import org.adit.server.mining.rules.search.SearchMonitor;

/** Words what each level of a search took. */
final class Tracer implements Consumer<SearchMonitor.Level> {
    private final Primitives data;
    private final Reporter reporter;
    private Work before;

    Tracer(Primitives data, Reporter reporter) {
        this.data = data;
        this.reporter = reporter;
        this.before = data.work();
    }

    @Override
    public void accept(SearchMonitor.Level level) {
        Work now = data.work();
        Work work = now.minus(before);
        before = now;
        reporter.trace(String.format(
                Locale.ROOT,
                "level %d: %s extended, %,d hypotheses tested, %s scanned, %s and %s reused, %.1f ms",
                level.number(),
                Wording.count(level.parents(), "rule"),
                level.hypotheses(),
                Wording.count(work.rowsScanned(), "row"),
                Wording.count(work.coversReused(), "cover"),
                Wording.count(work.histogramsReused(), "histogram"),
                level.time().toNanos() / 1e6));
    }
}
