package org.adit.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.net.ServerSettings;
import org.adit.server.present.CommandText;
import org.adit.server.present.Format;
import org.adit.server.present.HtmlReport;
import org.adit.server.present.JsonOutput;
import org.adit.server.service.Failures;
import org.adit.server.service.Verbs;
import org.adit.server.service.query.Arguments;
import org.adit.server.session.Host;
import org.adit.server.session.Session;

/** Runs the verb that a request names, and writes its result in the format that it asks for. Any thread may call. */
record VerbRoute(ServerSettings settings, int textPort, Host host, HeldUploads uploads, ServerlessRequests serverless) {
    /** Returns the outcome for the log. */
    String run(String verb, String hostName, Exchange exchange) {
        JsonCall call = JsonCall.parse(verb, readBody(exchange));
        boolean isReport = call.format().equals("html");
        if (isReport && !HtmlReport.VERBS.contains(verb)) {
            throw Arguments.bad(verb + " has no report; ask for json or csv");
        }
        Request request = isReport ? call.request().withAll(Verbs.named(verb).optionsForHtml()) : call.request();
        String command = CommandText.of(
                serverless.of(call.request()).orElseGet(() -> call.request().withAll(connection(hostName))));
        Events events = new Events(exchange, call.format().startsWith("events"));
        Consumer<Session> work = session -> session.run(request, exchange.cancellation, events, result -> {
            try {
                write(result, call, command, events, exchange);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        try {
            if (call.upload() != null) {
                uploads.use(call.upload(), work);
            } else {
                try (Session session = host.openSession()) {
                    work.accept(session);
                }
            }
            return "OK";
        } catch (RuntimeException | Error e) {
            if (!events.takesLines()) {
                throw e;
            }
            AditException failure = Failures.explain(e);
            exchange.writeLine(Exchange.describe(failure));
            return "ERR " + failure.code();
        }
    }

    private static byte[] readBody(Exchange exchange) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        exchange.readBody(part -> {
            body.writeBytes(part);
            if (body.size() > Limits.MAX_STATEMENT_BYTES) {
                throw new AditException(
                        ErrorCode.LIMIT,
                        "a call can have " + Wording.count(Limits.MAX_STATEMENT_BYTES, "byte")
                                + "; send a file to /api/uploads");
            }
        });
        return body.toByteArray();
    }

    private Map<String, Object> connection(String hostName) {
        return textPort == 0
                ? Map.of()
                : new TreeMap<>(Map.of("connect", hostName + ":" + textPort, "tls", settings.certificate() != null));
    }

    private void write(Result result, JsonCall call, String command, Events events, Exchange exchange)
            throws IOException {
        // Nothing is sent while the rows of a binary format are computed, so only this notices a caller who has left.
        Result watched = result.withRows(Rows.map(result.rows(), row -> {
            exchange.cancellation.check();
            return row;
        }));
        switch (call.format()) {
            case "events" -> events.finish(result, command);
            case Events.WITH_ARROW -> events.finishWithArrow(watched, command, host.scratchFolder());
            case "arrow", "parquet" -> {
                boolean isArrow = call.format().equals("arrow");
                exchange.setBinaryType(
                        isArrow ? "application/vnd.apache.arrow.file" : "application/vnd.apache.parquet");
                (isArrow ? Format.ARROW : Format.PARQUET).write(watched, exchange, host.scratchFolder(), () -> {});
            }
            default -> writeText(result, call, command, events, exchange);
        }
    }

    private static void writeText(Result result, JsonCall call, String command, Events events, Exchange exchange)
            throws IOException {
        try (Writer output = new BufferedWriter(new OutputStreamWriter(exchange, UTF_8))) {
            switch (call.format()) {
                case "json" ->
                    JsonOutput.write(
                            result,
                            output,
                            () -> new TreeMap<>(
                                    Map.of("warnings", events.warnings(), "documents", result.documents())));
                case "html" -> {
                    exchange.setType("text/html");
                    HtmlReport report = new HtmlReport(call.request().verb(), command, result);
                    report.readRows();
                    report.write(events.warnings(), output);
                }
                case "csv" -> {
                    exchange.setType("text/csv");
                    Format.CSV.write(result, output);
                }
                case "markdown" -> {
                    exchange.setType("text/markdown");
                    Format.MARKDOWN.write(result, output);
                }
                default -> {
                    exchange.setType("text/plain");
                    Format.TABLE.write(result, output);
                }
            }
        }
    }
}
