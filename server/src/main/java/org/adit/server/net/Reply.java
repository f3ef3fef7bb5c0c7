package org.adit.server.net;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import java.time.Duration;
import org.adit.protocol.Reporter;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.ReplyWriter;
import org.adit.server.runtime.Cancellation;
import org.jspecify.annotations.Nullable;

/** The lines of one reply. A statement's thread waits here while its client is behind. Any thread may report. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which cancels the statement.
final class Reply implements Reporter {
    private static final int CHUNK_CHARACTERS = 32 << 10;
    private static final Duration PROGRESS_INTERVAL = Duration.ofMillis(250);

    private final Channel channel;
    private final Cancellation cancellation;
    private final StringBuilder pending = new StringBuilder();
    private final BackPressure pressure = new BackPressure();
    private Duration nextProgress = PROGRESS_INTERVAL;

    Reply(Channel channel, Cancellation cancellation) {
        this.channel = channel;
        this.cancellation = cancellation;
    }

    /** Writes a result and returns its status line, which is not sent before {@link #end}. */
    String write(Result result, boolean typed) {
        return "OK " + ReplyWriter.write(result, typed, this::add) + " rows";
    }

    private void add(String line) {
        // Before the line and not after it, so that the last one always goes out with end().
        if (!channel.eventLoop().inEventLoop() && isFull()) {
            pressure.awaitRoom(channel, cancellation);
            cancellation.check();
            send();
        }
        synchronized (this) {
            pending.append(line).append('\n');
        }
    }

    private synchronized boolean isFull() {
        return pending.length() >= CHUNK_CHARACTERS;
    }

    void wake() {
        pressure.wake();
    }

    private synchronized void send() {
        channel.writeAndFlush(ByteBufUtil.writeUtf8(channel.alloc(), pending));
        pending.setLength(0);
    }

    /** Writes what is left, and then a last line if there is one. Call on the event loop, and flush. */
    synchronized void end(@Nullable String lastLine) {
        channel.write(ByteBufUtil.writeUtf8(
                channel.alloc(),
                lastLine == null ? pending : pending.append(lastLine).append('\n')));
    }

    /** Sends a line that says nothing, to learn whether anyone is there. Call on the event loop. */
    void probe() {
        if (channel.isWritable()) {
            channel.writeAndFlush(ByteBufUtil.writeUtf8(channel.alloc(), "~ working\n"));
        }
    }

    @Override
    public synchronized void progress(String stage, long done, long total) {
        if (cancellation.elapsed().compareTo(nextProgress) > 0 && channel.isWritable()) {
            nextProgress = cancellation.elapsed().plus(PROGRESS_INTERVAL);
            report(ReplyWriter.progress(stage, done, total));
        }
    }

    @Override
    public void warn(String message) {
        report(ReplyWriter.note("warning", message));
    }

    @Override
    public void trace(String line) {
        report(ReplyWriter.note("trace", line));
    }

    private synchronized void report(String line) {
        pending.append(line).append('\n');
        send();
    }
}
