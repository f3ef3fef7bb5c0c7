package org.adit.server.net;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.timeout.IdleStateEvent;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.ReplyWriter;
import org.adit.server.runtime.Cancellation;
import org.adit.server.service.Failures;
import org.adit.server.session.Host;
import org.adit.server.session.Session;
import org.jspecify.annotations.Nullable;

/** One client: takes its lines in order and runs one at a time. All but {@link #run} is on the channel's event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which ends the connection.
final class Connection extends SimpleChannelInboundHandler<ByteBuf> {
    private static final int MAX_WAITING_CHARACTERS = 4 * Limits.MAX_STATEMENT_BYTES;
    private static final int AUTH_SECONDS = 10;
    private static final int PROBE_MILLISECONDS = 250;

    private final Channel channel;
    private final ServerSettings settings;
    private final Host host;
    private final ExecutorService statements;
    private final Semaphore places;
    private final Gate gate;
    private final Deque<Line> waiting = new ArrayDeque<>();
    private @Nullable Session session;
    private @Nullable Line running;
    private @Nullable Reply reply;
    private long waitingCharacters;
    private boolean inputEnded;
    /** What a client that may still send is told when the connection ends. */
    private @Nullable AditException farewell;

    private boolean probing;
    private boolean hungUp;

    Connection(Channel channel, ServerSettings settings, Host host, ExecutorService statements, Semaphore places) {
        this.channel = channel;
        this.settings = settings;
        this.host = host;
        this.statements = statements;
        this.places = places;
        this.gate = new Gate(settings, String.valueOf(channel.remoteAddress()));
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        if (!places.tryAcquire()) {
            hangUp(new AditException(
                    ErrorCode.LIMIT,
                    "the server has its " + Wording.count(settings.maxConnections(), "connection")
                            + "; try again later, or raise --max-connections"));
            return;
        }
        session = host.openSession();
        new Reply(channel, new Cancellation()).end(ReplyWriter.GREETING);
        channel.flush();
        if (!gate.isOpen()) {
            channel.eventLoop()
                    .schedule(
                            () -> {
                                if (!gate.isOpen()) {
                                    hangUp(Gate.refusal());
                                }
                            },
                            AUTH_SECONDS,
                            TimeUnit.SECONDS);
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
        accept(Line.of(bytes));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof TooLongFrameException) {
            accept(Line.tooLong());
        } else {
            channel.close();
        }
    }

    private void accept(Line line) {
        if (hungUp) {
            return;
        }
        if (line.isHttp()) {
            hungUp = true;
            channel.close();
            return;
        }
        if (line.isCancel()) {
            cancelAll("cancelled");
        }
        waiting.add(line);
        waitingCharacters += line.text.length();
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        advance();
    }

    /** Answers what needs no work, until a statement has to run or the client has to read first. */
    private void advance() {
        Session open = session;
        while (open != null && running == null && !hungUp && !waiting.isEmpty() && channel.isWritable()) {
            Line line = waiting.remove();
            waitingCharacters -= line.text.length();
            start(line, open);
        }
        channel.flush();
        channel.config()
                .setAutoRead(
                        waiting.size() < Limits.MAX_PIPELINED_STATEMENTS && waitingCharacters < MAX_WAITING_CHARACTERS);
        if (inputEnded && running == null && waiting.isEmpty()) {
            hangUp(farewell);
        }
        scheduleProbe();
    }

    private void start(Line line, Session open) {
        Reply answer = new Reply(channel, line.cancellation);
        boolean presentsToken =
                line.peek().filter(statement -> statement.calls("auth")).isPresent();
        if (presentsToken || !gate.isOpen()) {
            if (presentsToken && gate.admit(line.peek().orElseThrow())) {
                answer.end("OK 0 rows");
            } else {
                hangUp(Gate.refusal());
            }
            gate.log("auth", gate.isOpen() ? "OK" : "ERR UNAUTHORIZED", line.cancellation.elapsed());
            return;
        }
        Optional<Result> instant = line.peek().flatMap(open::answerInstantly);
        if (instant.isPresent()) {
            gate.log(line.loggable(), answer.write(instant.get(), open.isTyped()), line.cancellation.elapsed());
            answer.end(null);
            return;
        }
        running = line;
        reply = answer;
        line.cancellation.restartClock();
        statements.execute(() -> run(line, open, answer));
    }

    private void run(Line line, Session open, Reply answer) {
        String error = null;
        String status;
        try {
            status = line.statement()
                    .map(statement -> {
                        line.cancellation.check();
                        return open.execute(
                                statement, line.cancellation, answer, result -> answer.write(result, open.isTyped()));
                    })
                    .orElse(null);
        } catch (RuntimeException | Error e) {
            AditException failure = Failures.explain(e);
            error = ReplyWriter.error(failure);
            status = "ERR " + failure.code();
        }
        if (status != null) {
            gate.log(line.loggable(), status, line.cancellation.elapsed());
        }
        String lastLine = error;
        channel.eventLoop().execute(() -> {
            answer.end(lastLine);
            running = null;
            reply = null;
            if (channel.isActive()) {
                advance();
            } else {
                release();
            }
        });
    }

    /**
     * A client that has only finished sending, as nc does, looks like one that has left, and so does any client while
     * its lines are not being read. Writing to it tells them apart.
     */
    private void scheduleProbe() {
        if (!probing
                && running != null
                && channel.isActive()
                && (inputEnded || !channel.config().isAutoRead())) {
            probing = true;
            channel.eventLoop()
                    .schedule(
                            () -> {
                                probing = false;
                                if (reply != null) {
                                    reply.probe();
                                }
                                scheduleProbe();
                            },
                            PROBE_MILLISECONDS,
                            TimeUnit.MILLISECONDS);
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (reply != null) {
            reply.wake();
        } else if (channel.isWritable()) {
            channel.eventLoop().execute(this::advance);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof Listener.Stopping) {
            cancelAll(Listener.Stopping.REASON);
            if (!inputEnded) {
                farewell = new AditException(
                        ErrorCode.CONNECTION, Listener.Stopping.REASON + "; connect again when it is back");
            }
            inputEnded = true;
            advance();
        } else if (event instanceof ChannelInputShutdownEvent) {
            inputEnded = true;
            advance();
        } else if (event instanceof IdleStateEvent && (hungUp || !channel.isWritable())) {
            channel.close();
        } else if (event instanceof IdleStateEvent && running == null) {
            hangUp(new AditException(
                    ErrorCode.TIMEOUT,
                    "closed after " + Value.of(settings.idleTimeout().toMillis() / 1000.0)
                            + " s without a statement; connect again"));
        }
    }

    private void hangUp(@Nullable AditException reason) {
        if (!hungUp) {
            hungUp = true;
            new Reply(channel, new Cancellation()).end(reason == null ? null : ReplyWriter.error(reason));
            channel.writeAndFlush(channel.alloc().buffer(0)).addListener(ChannelFutureListener.CLOSE);
        }
    }

    private void cancelAll(String why) {
        waiting.forEach(line -> line.cancellation.cancel(why));
        if (running != null) {
            running.cancellation.cancel(why);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        hungUp = true;
        cancelAll("the client has left");
        waiting.clear();
        if (running == null) {
            release();
        }
    }

    /** Freeing temporaries deletes files and unmaps tables, so it is not done on the event loop. */
    private void release() {
        Session ended = session;
        session = null;
        if (ended != null) {
            statements.execute(() -> {
                try {
                    ended.close();
                } finally {
                    places.release();
                }
            });
        }
    }
}
