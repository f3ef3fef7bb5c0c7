package org.adit.client;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableFiles;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.Request;
import org.adit.protocol.api.Snapshot;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.Expression;
import org.adit.protocol.wire.ReplyReader;
import org.adit.protocol.wire.ReplyWriter;
import org.adit.protocol.wire.Statement;

/**
 * One connection to a server, which frees its temporaries when it closes. One thread calls at a time, except for
 * {@link #cancel}.
 */
public final class AditClient implements Adit {
    private static final int UPLOAD_PART_BYTES = 384 << 10;
    private static final int UPLOAD_PARTS_IN_FLIGHT = 8;
    /** The server enforces the time-out; this is how much longer its answer may take. */
    private static final Duration GRACE = Duration.ofSeconds(2);

    private static final Duration FOREVER = Duration.ofDays(3650);

    private final LineChannel channel;
    private final Duration patience;
    private final Object sending = new Object();
    /** Replies to {@link #cancel} that follow the current statement's. */
    private int cancelsToSkip;

    private boolean running;
    private long temporaries;

    private AditClient(ClientOptions options) {
        channel = new LineChannel(options);
        patience = options.timeout().isZero() ? FOREVER : options.timeout().plus(GRACE);
    }

    public static AditClient connect(String host, int port) {
        return connect(ClientOptions.of(host, port));
    }

    public static AditClient connect(ClientOptions options) {
        AditClient client = new AditClient(options);
        try {
            String greeting = client.channel.receive(
                    System.nanoTime() + client.channel.connectTimeout().toNanos());
            if (greeting.startsWith("ERR ")) {
                throw ReplyReader.failure(greeting);
            }
            if (!greeting.equals(ReplyWriter.GREETING)) {
                throw new AditException(
                        ErrorCode.CONNECTION, options + " does not speak " + ReplyWriter.GREETING + "; check the port");
            }
            if (options.token() != null) {
                client.call(Expression.call("auth", options.token()));
            }
            client.call(Request.of("options")
                    .with("typed", true)
                    .with("time-limit", options.timeout().toNanos() / 1e9)
                    .toCall());
            client.askForTimeType();
            return client;
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
    }

    /** Runs a statement as it would be typed. Prefer the typed methods for anything that holds a user's text. */
    public Result execute(String statement) {
        return execute(statement, Reporter.SILENT, Result::inMemory);
    }

    /** Runs a statement and hands its result to the reader. The rows arrive as they are read, and only once. */
    public <T> T execute(String statement, Reporter reporter, Function<Result, T> reader) {
        if (statement.indexOf('\n') >= 0 || statement.indexOf('\r') >= 0) {
            throw new AditException(ErrorCode.SYNTAX, "a statement is one line; write a line end in a string as \\n");
        }
        if (statement.isBlank() || statement.stripLeading().startsWith("#")) {
            throw new AditException(ErrorCode.SYNTAX, "a blank line or a comment gets no reply; send a statement");
        }
        synchronized (sending) {
            channel.send(statement);
            running = true;
        }
        ReplyReader reply = nextReply(reporter);
        try {
            return reader.apply(reply.start());
        } finally {
            finish(reply);
        }
    }

    private ReplyReader nextReply(Reporter reporter) {
        long deadline = System.nanoTime() + patience.toNanos();
        return new ReplyReader(() -> channel.receive(deadline), reporter);
    }

    /** Reads to the end of a reply that its reader left, so that the next one can be told from it. */
    private void finish(ReplyReader reply) {
        if (!reply.hasEnded() && channel.isOpen()) {
            cancel();
            skip(reply);
        }
        int cancels;
        synchronized (sending) {
            running = false;
            cancels = cancelsToSkip;
            cancelsToSkip = 0;
        }
        for (int i = 0; i < cancels; i++) {
            skip(nextReply(Reporter.SILENT));
        }
    }

    private void skip(ReplyReader reply) {
        try {
            reply.forEachRemaining(row -> {});
        } catch (AditException unwanted) {
            if (!reply.hasEnded()) {
                close();
            }
        }
    }

    /** Stops the running statement, which then fails with the code {@code CANCELLED}. Any thread may call. */
    public void cancel() {
        synchronized (sending) {
            if (running) {
                channel.send("cancel");
                cancelsToSkip++;
            }
        }
    }

    Result call(Expression expression) {
        return execute(expression.toString());
    }

    /** Sends a stream that the next statement can read as the file of this name. */
    public void upload(String name, InputStream content, Reporter reporter, long size) {
        int inFlight = 0;
        try {
            long sent = 0;
            byte[] part;
            do {
                part = content.readNBytes(UPLOAD_PART_BYTES);
                channel.send("upload(" + Expression.of(name) + ", " + sent + ", \""
                        + Base64.getEncoder().encodeToString(part) + "\")");
                sent += part.length;
                reporter.progress("Sending", sent, size);
                for (inFlight++; inFlight >= (part.length == UPLOAD_PART_BYTES ? UPLOAD_PARTS_IN_FLIGHT : 1); ) {
                    inFlight--;
                    nextReply(reporter).start();
                }
            } while (part.length == UPLOAD_PART_BYTES);
        } catch (IOException e) {
            throw unreadable(name, e);
        } finally {
            for (; inFlight > 0; inFlight--) {
                skip(nextReply(reporter));
            }
        }
    }

    private static AditException unreadable(String name, IOException cause) {
        String problem = cause instanceof NoSuchFileException
                ? "no file " + name
                : "cannot read " + name + " (" + cause.getMessage() + ")";
        return new AditException(ErrorCode.BAD_INPUT, problem + "; check the path", cause);
    }

    @Override
    public Result run(Request request, Reporter reporter) {
        return run(request, reporter, Result::inMemory);
    }

    /** Runs a verb, and streams its rows as {@link #execute(String, Reporter, Function)} does. */
    public <T> T run(Request request, Reporter reporter, Function<Result, T> reader) {
        String statement = request.toCall().toString();
        Path file = request.file();
        if (file != null) {
            String given = request.arguments().get(request.arguments().size() - 1);
            for (String name : TableFiles.expand(given, file, reporter)) {
                Path path = name.equals(given)
                        ? file
                        : file.resolve(name.substring(TableFiles.prefixOf(given).length()));
                try (InputStream content = Files.newInputStream(path)) {
                    upload(name, content, reporter, Files.size(path));
                } catch (IOException e) {
                    throw unreadable(path.toString(), e);
                }
            }
        }
        return execute(statement, reporter, reader);
    }

    @Override
    public Snapshot open(String table) {
        return new RemotePrimitives(this, keep(Expression.call("table", table)));
    }

    /** All rows of a stored table's column: the start of an expression. Nothing is sent until it is asked a question. */
    public Column column(String table, String column) {
        return new Column(this, new Expression.Member(Expression.call("table", table), column, true));
    }

    Temporary keep(Expression expression) {
        String name = "_" + ++temporaries;
        return new Temporary(
                this,
                new Expression.Name(name),
                execute(new Statement(name, expression).toString()).summaryCount("rows"));
    }

    /** The server's counters by name. */
    public Map<String, Long> stats() {
        Map<String, Long> stats = new LinkedHashMap<>();
        call(Expression.call("stats")).map(row -> row).forEach(row -> stats.put(row.text(0), row.integer(1)));
        return stats;
    }

    boolean isOpen() {
        return channel.isOpen();
    }

    @Override
    public void close() {
        channel.close();
    }

    private void askForTimeType() {
        try {
            call(Request.of("options").with("time-type", true).toCall());
        } catch (AditException refusal) {
            // A server that does not know the option has no such columns either.
            if (refusal.code() != ErrorCode.BAD_ARGUMENT) {
                throw refusal;
            }
        }
    }
}
