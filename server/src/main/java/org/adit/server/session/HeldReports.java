package org.adit.server.session;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.adit.protocol.Reporter;

/** Keeps what a trial run says until it is known whether the run counts. Any thread may call. */
final class HeldReports implements Reporter {
    private final Queue<Consumer<Reporter>> reports = new ConcurrentLinkedQueue<>();

    @Override
    public void progress(String stage, long done, long total) {}

    @Override
    public void warn(String message) {
        reports.add(reporter -> reporter.warn(message));
    }

    @Override
    public void trace(String line) {
        reports.add(reporter -> reporter.trace(line));
    }

    void sendTo(Reporter reporter) {
        reports.forEach(report -> report.accept(reporter));
    }
}
