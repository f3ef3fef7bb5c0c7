package org.adit.server.web;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.timeout.IdleStateEvent;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.server.net.Listener;
import org.jspecify.annotations.Nullable;

/** Hands one client's requests to a thread, one at a time. All its methods run on the channel's event loop. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing follows from a close or a timer.
final class HttpConnection extends SimpleChannelInboundHandler<HttpObject> {
    /** How long a connection keeps its place between requests, and one that is refused may go on sending. */
    private static final int WAIT_SECONDS = 30;

    private static final int DRAIN_SECONDS = 2;

    private final Routes routes;
    private final ExecutorService threads;
    private final Semaphore places;
    private final int maxConnections;
    private @Nullable Exchange current;
    private @Nullable Future<?> timer;
    private boolean hasPlace;
    private boolean closing;

    HttpConnection(Routes routes, ExecutorService threads, Semaphore places, int maxConnections) {
        this.routes = routes;
        this.threads = threads;
        this.places = places;
        this.maxConnections = maxConnections;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        hasPlace = places.tryAcquire();
        closeAfter(context.channel(), hasPlace ? WAIT_SECONDS : DRAIN_SECONDS);
    }

    private void closeAfter(Channel channel, int seconds) {
        stopTimer();
        timer = channel.eventLoop()
                .schedule(
                        () -> {
                            channel.close();
                        },
                        seconds,
                        TimeUnit.SECONDS);
    }

    private void stopTimer() {
        if (timer != null) {
            timer.cancel(false);
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject message) {
        if (closing) {
            return;
        }
        if (message instanceof HttpRequest request) {
            start(context.channel(), request);
        }
        if (message instanceof HttpContent content && current != null) {
            if (content.decoderResult().isSuccess()) {
                current.body.add(content);
            } else if (!(message instanceof HttpRequest)) {
                context.close();
            }
        }
    }

    private void start(Channel channel, HttpRequest request) {
        if (current != null) {
            // Pipelining, which no browser does.
            closing = true;
            channel.close();
            return;
        }
        Exchange exchange = new Exchange(channel, request);
        if (!hasPlace) {
            closing = true;
            exchange.fail(new AditException(
                    ErrorCode.LIMIT,
                    "the server has its " + Wording.count(maxConnections, "connection")
                            + "; try again later, or raise --max-connections"));
            exchange.end().addListener(ChannelFutureListener.CLOSE);
            return;
        }
        stopTimer();
        current = exchange;
        threads.execute(() -> {
            try {
                routes.answer(exchange);
            } finally {
                channel.eventLoop().execute(() -> finish(channel, exchange));
            }
        });
    }

    private void finish(Channel channel, Exchange exchange) {
        current = null;
        if (!channel.isActive()) {
            leave();
            return;
        }
        closing |= !exchange.keepsConnection();
        ChannelFuture sent = exchange.end();
        channel.config().setAutoRead(true);
        // Closing with unread input would reset the connection, and could lose the answer.
        sent.addListener(done -> {
            if (current == null) {
                closeAfter(channel, !closing ? WAIT_SECONDS : exchange.body.isComplete() ? 0 : DRAIN_SECONDS);
            }
        });
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (current != null) {
            current.wake();
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof Listener.Stopping) {
            closing = true;
            if (current == null) {
                context.close();
            } else {
                current.cancellation.cancel(Listener.Stopping.REASON);
            }
        } else if (event instanceof IdleStateEvent
                && (current == null
                        || !current.body.isComplete()
                        || !context.channel().isWritable())) {
            context.close();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        context.close();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        stopTimer();
        if (current != null) {
            current.cancellation.cancel("the client has left");
        } else {
            leave();
        }
    }

    private void leave() {
        places.release(hasPlace ? 1 : 0);
        hasPlace = false;
    }
}
