package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.adit.protocol.Reporter;
import org.adit.protocol.condition.Quoting;
import org.adit.server.present.CellFormatter;

/** Writes messages to standard error and, on a terminal, a progress bar once work has taken a moment. Any thread may call. */
final class TerminalReporter implements Reporter, AutoCloseable {
    private static final Duration QUIET_START = Duration.ofMillis(700);
    private static final Duration REDRAW = Duration.ofMillis(100);
    private static final int BAR_WIDTH = 30;
    private static final String ERASE_LINE = "\r\033[K";

    private final PrintStream errors;
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private String stage = "";
    private long done;
    private long total;
    private boolean drawn;
    private boolean closed;

    TerminalReporter(Console console) {
        errors = new PrintStream(console.errors(), true, UTF_8);
        if (console.showsProgress()) {
            Thread.ofPlatform().name("adit-progress").daemon().start(this::drawUntilClosed);
            // Ctrl-C must not leave half a bar in front of the prompt.
            Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        }
    }

    @Override
    public synchronized void progress(String stage, long done, long total) {
        this.stage = stage;
        this.done = done;
        this.total = total;
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
        print("adit: warning: " + message);
    }

    List<String> warnings() {
        return warnings;
    }

    @Override
    public void trace(String line) {
        print(line);
    }

    /** Takes the bar away until more progress is reported. */
    synchronized void endStage() {
        erase();
        stage = "";
    }

    /** Prints a line that is already safe, tabs and all. */
    synchronized void log(String line) {
        errors.print(line + "\n");
    }

    void error(String message) {
        print("adit: " + message);
    }

    private synchronized void print(String line) {
        erase();
        errors.print(Quoting.escapeControls(line) + "\n");
    }

    private void drawUntilClosed() {
        try {
            Thread.sleep(QUIET_START);
            while (draw()) {
                Thread.sleep(REDRAW);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean draw() {
        if (!closed && !stage.isEmpty()) {
            errors.print(ERASE_LINE + stage + " "
                    + (total == 0 ? CellFormatter.bytes(done) : bar(Math.min(1, (double) done / total))));
            drawn = true;
        }
        return !closed;
    }

    private static String bar(double share) {
        int filled = (int) (share * BAR_WIDTH);
        return "[" + "#".repeat(filled) + " ".repeat(BAR_WIDTH - filled) + "] " + (int) (share * 100) + "%";
    }

    private void erase() {
        if (drawn) {
            errors.print(ERASE_LINE);
            drawn = false;
        }
    }

    /** Removes the bar for good. Messages can still be printed. */
    synchronized void hideProgress() {
        erase();
        closed = true;
    }

    @Override
    public void close() {
        hideProgress();
    }
}
