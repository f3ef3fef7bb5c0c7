package org.adit.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.server.net.BackPressure;
import org.adit.server.present.JsonOutput;
import org.adit.server.runtime.Cancellation;

/** One request and its answer. The status is sent with the first bytes, so a failure before them can still set it. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which cancels the work.
final class Exchange extends OutputStream {
    static final String JSON = "application/json";
    private static final int CHUNK_BYTES = 64 << 10;
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    final HttpRequest request;
    final RequestBody body;
    final Cancellation cancellation = new Cancellation();

    private final Channel channel;
    private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
    private final BackPressure pressure = new BackPressure();
    private final HttpResponse head = new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
    private boolean started;
    private boolean broken;
    private volatile boolean endsByClosing;

    Exchange(Channel channel, HttpRequest request) {
        this.channel = channel;
        this.request = request;
        this.body = new RequestBody(channel, cancellation);
        head.headers()
                .set("Content-Security-Policy", POLICY)
                .set("X-Content-Type-Options", "nosniff")
                .set("Referrer-Policy", "same-origin")
                .set("Cross-Origin-Resource-Policy", "same-origin")
                .set("Cache-Control", "no-store");
        setType(JSON);
    }

    String client() {
        return String.valueOf(channel.remoteAddress());
    }

    void setType(String type) {
        setBinaryType(type + "; charset=utf-8");
    }

    void setBinaryType(String type) {
        head.headers().set("Content-Type", type);
    }

    void readBody(Consumer<byte[]> reader) {
        if (HttpUtil.is100ContinueExpected(request)) {
            channel.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
        }
        body.forEachPart(reader);
    }

    @Override
    public void write(int octet) {
        write(new byte[] {(byte) octet}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
        pending.write(bytes, offset, length);
        if (pending.size() >= CHUNK_BYTES) {
            pressure.awaitRoom(channel, cancellation);
            send();
        }
    }

    void writeLine(Map<String, ?> object) {
        byte[] line = JsonOutput.line(object).getBytes(UTF_8);
        write(line, 0, line.length);
    }

    void wake() {
        pressure.wake();
    }

    /** Sends what has been written, without waiting for the client. */
    synchronized void send() {
        if (!started) {
            started = true;
            // HTTP/1.0 has no chunks, so closing the connection ends the answer.
            endsByClosing = request.protocolVersion().equals(HttpVersion.HTTP_1_0);
            HttpUtil.setTransferEncodingChunked(head, !endsByClosing);
            HttpUtil.setKeepAlive(head, !endsByClosing);
            channel.write(head);
        }
        channel.writeAndFlush(new DefaultHttpContent(Unpooled.wrappedBuffer(pending.toByteArray())));
        pending.reset();
    }

    static Map<String, Object> describe(AditException failure) {
        return Map.of(
                "error",
                new TreeMap<>(Map.of("code", failure.code().name(), "message", String.valueOf(failure.getMessage()))));
    }

    /** An answer that has started is cut off, so that no client takes it for whole. */
    synchronized void fail(AditException failure) {
        broken = started;
        pending.reset();
        if (!started) {
            head.setStatus(statusOf(failure.code()));
            if (failure.code() == ErrorCode.UNAUTHORIZED) {
                head.headers().set("WWW-Authenticate", "Bearer");
            }
            setType(JSON);
            writeLine(describe(failure));
        }
    }

    private static HttpResponseStatus statusOf(ErrorCode code) {
        return switch (code) {
            case UNAUTHORIZED -> HttpResponseStatus.UNAUTHORIZED;
            case FORBIDDEN -> HttpResponseStatus.FORBIDDEN;
            case UNKNOWN_FUNCTION, UNKNOWN_NAME, UNKNOWN_TABLE -> HttpResponseStatus.NOT_FOUND;
            case LOCKED, CANCELLED, TIMEOUT, OUT_OF_MEMORY -> HttpResponseStatus.SERVICE_UNAVAILABLE;
            case CORRUPT, DISK_FULL, IO, INTERNAL -> HttpResponseStatus.INTERNAL_SERVER_ERROR;
            default -> HttpResponseStatus.BAD_REQUEST;
        };
    }

    boolean keepsConnection() {
        return !endsByClosing
                && body.isComplete()
                && HttpUtil.isKeepAlive(request)
                && request.decoderResult().isSuccess();
    }

    /** Call on the event loop, once nothing more is written. */
    synchronized ChannelFuture end() {
        if (broken) {
            if (endsByClosing) {
                // Only a reset tells such a client that the answer is not whole.
                channel.config().setOption(ChannelOption.SO_LINGER, 0);
            }
            return channel.close();
        }
        if (!started) {
            HttpUtil.setContentLength(head, pending.size());
            HttpUtil.setKeepAlive(head.headers(), request.protocolVersion(), keepsConnection());
            channel.write(head);
        }
        return channel.writeAndFlush(new DefaultLastHttpContent(Unpooled.wrappedBuffer(pending.toByteArray())));
    }
}
