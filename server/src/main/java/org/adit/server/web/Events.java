package org.adit.server.web;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.adit.protocol.Reporter;
import org.adit.protocol.result.Result;
import org.adit.server.present.Format;
import org.adit.server.present.JsonOutput;
import org.adit.server.present.Preview;
import org.jspecify.annotations.Nullable;

/** What a verb reports while it runs, and then its result, as a JSON object on each line. Any thread may report. */
final class Events implements Reporter {
    /** The format in which an Arrow file follows the line of the result. */
    static final String WITH_ARROW = "events+arrow";

    private static final Duration PROGRESS_INTERVAL = Duration.ofMillis(100);
    private static final int ROWS_A_LINE = 1000;

    private final Exchange exchange;
    private final boolean isStreamed;
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private Duration nextProgress = PROGRESS_INTERVAL;
    private volatile boolean hasStartedArrow;

    /** Unless they are streamed, only the warnings are kept. */
    Events(Exchange exchange, boolean isStreamed) {
        this.exchange = exchange;
        this.isStreamed = isStreamed;
        if (isStreamed) {
            exchange.setType("application/x-ndjson");
        }
    }

    List<String> warnings() {
        return warnings;
    }

    @Override
    public synchronized void progress(String stage, long done, long total) {
        if (exchange.cancellation.elapsed().compareTo(nextProgress) > 0) {
            nextProgress = exchange.cancellation.elapsed().plus(PROGRESS_INTERVAL);
            send("progress", Map.of("stage", stage, "done", done, "total", total));
        }
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
        send("warning", message);
    }

    @Override
    public void trace(String line) {
        send("trace", line);
    }

    @Override
    public void interim(Map<String, Object> facts) {
        send("interim", facts);
    }

    private void send(String kind, Object content) {
        if (takesLines()) {
            exchange.writeLine(Map.of(kind, content));
            exchange.send();
        }
    }

    /** Whether a failure can still be sent as a line. */
    boolean takesLines() {
        return isStreamed && !hasStartedArrow;
    }

    void finishWithArrow(Result result, String command, Path temporaryFolder) throws IOException {
        Preview preview = new Preview(result);
        Format.ARROW.write(preview.watched(), exchange, temporaryFolder, () -> {
            Map<String, Object> layout = new TreeMap<>(JsonOutput.layoutOf(result, command));
            layout.put("preview", preview.layout());
            send("result", layout);
            hasStartedArrow = true;
        });
    }

    void finish(Result result, String command) {
        exchange.writeLine(Map.of("result", JsonOutput.layoutOf(result, command)));
        List<List<@Nullable Object>> rows = new ArrayList<>();
        long count = 0;
        for (List<@Nullable Object> row : result.rows()) {
            rows.add(JsonOutput.forPage(row));
            if (++count % ROWS_A_LINE == 0) {
                exchange.cancellation.check();
                exchange.writeLine(Map.of("rows", rows));
                rows.clear();
            }
        }
        exchange.writeLine(Map.of("rows", rows));
        exchange.writeLine(Map.of("end", count));
    }
}
