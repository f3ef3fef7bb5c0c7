package org.adit.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLException;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;

/** Lines to and from a socket. It stops reading while the caller is behind. Any thread may send. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which the reader notices.
final class LineChannel implements AutoCloseable {
    private static final EventLoopGroup LOOP = new MultiThreadIoEventLoopGroup(
            1, new DefaultThreadFactory("adit-client", true), NioIoHandler.newFactory());
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);
    private static final long MAX_WAITING_CHARACTERS = 1 << 20;

    private final ClientOptions server;
    /** Lines, and last the failure that ended them. */
    private final BlockingQueue<Object> received = new LinkedBlockingQueue<>();

    private final AtomicLong waitingCharacters = new AtomicLong();
    private final Channel channel;

    LineChannel(ClientOptions server) {
        this.server = server;
        SslContext tls = server.tls() ? tlsContext(server) : null;
        ChannelFuture connecting = new Bootstrap()
                .group(LOOP)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int)
                        connectTimeout().toMillis())
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel opened) {
                        if (tls != null) {
                            opened.pipeline().addLast(tls.newHandler(opened.alloc(), server.host(), server.port()));
                        }
                        opened.pipeline()
                                .addLast(
                                        new LineBasedFrameDecoder(Limits.MAX_REPLY_LINE_BYTES, true, true),
                                        new Receiver());
                    }
                })
                .connect(server.host(), server.port())
                .awaitUninterruptibly();
        if (!connecting.isSuccess()) {
            throw failure(
                    "cannot connect to " + server,
                    connecting.cause(),
                    "check the address, and that adit serve runs there");
        }
        channel = connecting.channel();
    }

    Duration connectTimeout() {
        return server.timeout().isZero() || server.timeout().compareTo(CONNECT_TIMEOUT) > 0
                ? CONNECT_TIMEOUT
                : server.timeout();
    }

    private static SslContext tlsContext(ClientOptions server) {
        try {
            SslContextBuilder builder = SslContextBuilder.forClient().endpointIdentificationAlgorithm("HTTPS");
            return (server.trusted() == null
                            ? builder
                            : builder.trustManager(server.trusted().toFile()))
                    .build();
        } catch (SSLException | IllegalArgumentException e) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "cannot read certificates from " + server.trusted() + "; name a PEM file",
                    e);
        }
    }

    private static AditException failure(String problem, Throwable cause, String remedy) {
        Throwable root = cause;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return new AditException(
                ErrorCode.CONNECTION,
                problem + ": " + Wording.shorten(String.valueOf(root.getMessage())) + "; " + remedy,
                cause);
    }

    void send(String line) {
        channel.writeAndFlush(ByteBufUtil.writeUtf8(channel.alloc(), line + "\n"));
    }

    /** The next line. If none comes by the deadline, in {@link System#nanoTime}, the channel is closed. */
    String receive(long deadline) {
        Object next;
        try {
            next = received.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            close();
            Thread.currentThread().interrupt();
            throw new AditException(
                    ErrorCode.CANCELLED, "interrupted while waiting for " + server + "; the connection is closed", e);
        }
        if (next instanceof String line) {
            if (waitingCharacters.addAndGet(-line.length()) < MAX_WAITING_CHARACTERS / 2
                    && !channel.config().isAutoRead()) {
                channel.eventLoop().execute(this::pace);
            }
            return line;
        }
        close();
        if (next instanceof AditException ended) {
            received.add(ended);
            throw new AditException(ended.code(), String.valueOf(ended.getMessage()), ended);
        }
        throw new AditException(
                ErrorCode.TIMEOUT,
                server + " did not answer in time; check that it is an Adit server, and whether it uses TLS");
    }

    private void pace() {
        channel.config().setAutoRead(waitingCharacters.get() < MAX_WAITING_CHARACTERS);
    }

    boolean isOpen() {
        return channel.isActive();
    }

    @Override
    public void close() {
        channel.close().awaitUninterruptibly();
    }

    private final class Receiver extends SimpleChannelInboundHandler<ByteBuf> {
        /** Handed over when a read ends, so that the caller is woken once and not for each line. */
        private final List<String> lines = new ArrayList<>();

        @Override
        public void channelReadComplete(ChannelHandlerContext context) {
            handOver();
        }

        private void handOver() {
            received.addAll(lines);
            lines.clear();
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
            String line = bytes.toString(UTF_8);
            // Stop before the line is visible, so that whoever takes it sees that reading must start again.
            if (waitingCharacters.addAndGet(line.length()) >= MAX_WAITING_CHARACTERS) {
                context.channel().config().setAutoRead(false);
            }
            lines.add(line);
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            handOver();
            boolean tls = cause instanceof SSLException || cause.getCause() instanceof SSLException;
            received.add(
                    tls
                            ? failure(
                                    "no trusted TLS connection to " + server,
                                    cause,
                                    "check that it uses TLS, and name its certificate's issuer")
                            : failure("lost the connection to " + server, cause, "connect again"));
            context.close();
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            handOver();
            received.add(new AditException(
                    ErrorCode.CONNECTION, "the connection to " + server + " is closed; connect again"));
        }
    }
}
