package org.adit.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;

/** A statement's round trip beside that of a Netty server that only echoes, both from a blocking socket. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write shows as a read that fails.
final class RoundTrips {
    private static final int TRIPS = 1000;

    private RoundTrips() {}

    static void compare(int port, Comparison comparison) throws IOException {
        EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
        Channel echo = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        channel.pipeline().addLast(new ChannelInboundHandlerAdapter() {
                            @Override
                            public void channelRead(ChannelHandlerContext context, Object bytes) {
                                context.writeAndFlush(bytes);
                            }
                        });
                    }
                })
                .bind(InetAddress.getLoopbackAddress(), 0)
                .syncUninterruptibly()
                .channel();
        try (Socket toAdit = new Socket(InetAddress.getLoopbackAddress(), port);
                Socket toEcho = new Socket(
                        InetAddress.getLoopbackAddress(), ((InetSocketAddress) echo.localAddress()).getPort())) {
            for (String statement : List.of("t.n16.count", "t.n16.max")) {
                var times = Timing.<Integer>sideBySide(
                        List.of(() -> trips(toAdit, statement, " rows\n"), () -> trips(toEcho, statement, "\n")));
                comparison.add(
                        "1,000 round trips of " + statement,
                        "netty-echo",
                        times.get(0),
                        times.get(1),
                        null,
                        statement.endsWith("count")
                                ? "trivial: answered on the event loop"
                                : "runs on a thread of its own");
            }
        } finally {
            loop.shutdownGracefully();
        }
    }

    private static int trips(Socket socket, String statement, String ending) {
        byte[] request = (statement + "\n").getBytes(UTF_8);
        byte[] buffer = new byte[1024];
        try {
            for (int trip = 0; trip < TRIPS; trip++) {
                socket.getOutputStream().write(request);
                for (int length = 0; !new String(buffer, 0, length, UTF_8).endsWith(ending); ) {
                    length += socket.getInputStream().read(buffer, length, buffer.length - length);
                }
            }
            return TRIPS;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
