package org.adit.spark;

import java.util.function.Consumer;
import org.adit.protocol.Reporter;

/** Hears only warnings. */
record Warnings(Consumer<String> listener) implements Reporter {
    @Override
    public void progress(String stage, long done, long total) {}

    @Override
    public void warn(String message) {
        listener.accept(message);
    }

    @Override
    public void trace(String line) {}
}
