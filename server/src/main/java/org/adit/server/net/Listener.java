package org.adit.server.net;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.jspecify.annotations.Nullable;

/** One port: its event loops, its TLS, the places for its connections, and the threads that work for them. */
public final class Listener implements AutoCloseable {
    private static final int SHUTDOWN_SECONDS = 20;
    /** How long connections get to tell their clients that their work was cancelled. */
    private static final int FAREWELL_SECONDS = 3;

    private final EventLoopGroup loops;
    private final ExecutorService statements = Executors.newCachedThreadPool(
            Thread.ofPlatform().name("adit-statement-", 1).daemon().factory());
    private final ChannelGroup connections;
    private final Semaphore places;
    private final int maxConnections;
    private final Channel channel;

    /** Adds the handlers of a new connection, which takes one of the places until its work has ended. */
    public interface Protocol {
        void open(Channel channel, ExecutorService statements, Semaphore places);
    }

    /** Asks a connection to cancel its work, to answer it, and to close. */
    public record Stopping() {
        public static final String REASON = "the server is stopping";
    }

    /** {@code option} is the one that sets the port. */
    public Listener(ServerSettings settings, int port, String option, Protocol protocol) {
        InetAddress address = Server.checkedAddress(settings);
        SslContext tls = tlsContext(settings);
        maxConnections = settings.maxConnections();
        places = new Semaphore(maxConnections);
        loops = new MultiThreadIoEventLoopGroup(
                Math.ceilDiv(Runtime.getRuntime().availableProcessors(), 4),
                new DefaultThreadFactory("adit-net", true),
                NioIoHandler.newFactory());
        connections = new DefaultChannelGroup(loops.next(), true);
        ChannelFuture binding = new ServerBootstrap()
                .group(loops)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel accepted) {
                        connections.add(accepted);
                        if (tls != null) {
                            accepted.pipeline().addLast(tls.newHandler(accepted.alloc()));
                        }
                        accepted.pipeline()
                                .addLast(new IdleStateHandler(
                                        0, 0, settings.idleTimeout().toMillis(), TimeUnit.MILLISECONDS));
                        protocol.open(accepted, statements, places);
                    }
                })
                .bind(address, port)
                .awaitUninterruptibly();
        channel = binding.channel();
        if (!binding.isSuccess()) {
            close();
            throw new AditException(
                    ErrorCode.IO,
                    "cannot listen on " + settings.host() + ":" + port + ": "
                            + binding.cause().getMessage() + "; choose another " + option + " or --host",
                    binding.cause());
        }
    }

    private static @Nullable SslContext tlsContext(ServerSettings settings) {
        if (settings.certificate() == null || settings.key() == null) {
            return null;
        }
        try {
            return SslContextBuilder.forServer(
                            settings.certificate().toFile(), settings.key().toFile())
                    .build();
        } catch (SSLException | IllegalArgumentException e) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "cannot set up TLS: " + e.getMessage() + "; give a PEM certificate and its unencrypted PKCS #8 key",
                    e);
        }
    }

    public InetSocketAddress address() {
        return (InetSocketAddress) channel.localAddress();
    }

    /** Stops listening, cancels all work, and waits for it to end. */
    @Override
    public void close() {
        channel.close().awaitUninterruptibly();
        connections.forEach(connection -> connection.pipeline().fireUserEventTriggered(new Stopping()));
        connections.newCloseFuture().awaitUninterruptibly(FAREWELL_SECONDS, TimeUnit.SECONDS);
        connections.close().awaitUninterruptibly();
        try {
            if (places.tryAcquire(maxConnections, SHUTDOWN_SECONDS, TimeUnit.SECONDS)) {
                places.release(maxConnections);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        statements.shutdown();
        loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}
