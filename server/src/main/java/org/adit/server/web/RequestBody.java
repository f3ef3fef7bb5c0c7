package org.adit.server.web;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.LastHttpContent;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.server.runtime.Cancellation;

/** Carries a request's body from the event loop to the thread that reads it, and stops the client while that is behind. */
final class RequestBody {
    private static final int MAX_WAITING_PARTS = 256;
    private static final byte[] END = {};

    private final Channel channel;
    private final Cancellation cancellation;
    private final BlockingQueue<byte[]> parts = new LinkedBlockingQueue<>();
    private volatile boolean isComplete;

    RequestBody(Channel channel, Cancellation cancellation) {
        this.channel = channel;
        this.cancellation = cancellation;
    }

    /** Call on the event loop. */
    void add(HttpContent content) {
        if (content.content().isReadable()) {
            parts.add(ByteBufUtil.getBytes(content.content()));
        }
        if (content instanceof LastHttpContent) {
            isComplete = true;
            parts.add(END);
        }
        regulate();
    }

    private void regulate() {
        channel.config().setAutoRead(isComplete || parts.size() < MAX_WAITING_PARTS);
    }

    boolean isComplete() {
        return isComplete;
    }

    void forEachPart(Consumer<byte[]> reader) {
        try {
            while (true) {
                cancellation.check();
                if (parts.isEmpty()) {
                    channel.eventLoop().execute(this::regulate);
                }
                byte[] part = parts.poll(100, TimeUnit.MILLISECONDS);
                if (part != null && part.length == 0) {
                    return;
                }
                if (part != null) {
                    reader.accept(part);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AditException(ErrorCode.CANCELLED, "interrupted", e);
        }
    }
}
