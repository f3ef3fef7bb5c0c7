package org.adit.server.net;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.timeout.IdleStateHandler;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.server.command.Arguments;
import org.adit.server.session.Host;
import org.jspecify.annotations.Nullable;

/** Accepts connections. Event loops only read and write; each running statement has a thread of its own. */
public final class Server implements AutoCloseable {
    private static final int SHUTDOWN_SECONDS = 20;

    private final EventLoopGroup loops;
    private final ExecutorService statements = Executors.newCachedThreadPool(
            Thread.ofPlatform().name("adit-statement-", 1).daemon().factory());
    private final ChannelGroup connections;
    private final Semaphore places;
    private final int maxConnections;
    private final Channel listener;

    public Server(ServerSettings settings, Host host) {
        InetAddress address = checkedAddress(settings);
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
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        connections.add(channel);
                        if (tls != null) {
                            channel.pipeline().addLast(tls.newHandler(channel.alloc()));
                        }
                        channel.pipeline()
                                .addLast(
                                        new IdleStateHandler(
                                                0, 0, settings.idleTimeout().toMillis(), TimeUnit.MILLISECONDS),
                                        new LineBasedFrameDecoder(Limits.MAX_STATEMENT_BYTES, true, true),
                                        new Connection(channel, settings, host, statements, places));
                    }
                })
                .bind(address, settings.port())
                .awaitUninterruptibly();
        listener = binding.channel();
        if (!binding.isSuccess()) {
            close();
            throw new AditException(
                    ErrorCode.IO,
                    "cannot listen on " + settings + ": " + binding.cause().getMessage()
                            + "; choose another --port or --host",
                    binding.cause());
        }
    }

    /** Refuses to face a network without a token. */
    public static InetAddress checkedAddress(ServerSettings settings) {
        InetAddress address;
        try {
            address = InetAddress.getByName(settings.host());
        } catch (UnknownHostException e) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "--host " + settings.host() + " is no known address; give one of this machine",
                    e);
        }
        if (!address.isLoopbackAddress() && settings.token() == null) {
            throw Arguments.bad("other machines could reach " + settings.host()
                    + ", so it needs a token; set ADIT_TOKEN, or give --token-file");
        }
        return address;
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

    public int port() {
        return ((InetSocketAddress) listener.localAddress()).getPort();
    }

    public String address() {
        return NetUtil.toSocketAddressString((InetSocketAddress) listener.localAddress());
    }

    /** Stops listening, cancels all work, and waits for the sessions to end. */
    @Override
    public void close() {
        listener.close().awaitUninterruptibly();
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
