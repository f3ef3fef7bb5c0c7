package org.adit.server.web;

import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.List;
import org.adit.protocol.Limits;
import org.adit.server.net.Listener;
import org.adit.server.net.ServerSettings;
import org.adit.server.session.Host;

/** Serves the page and the JSON route with the address, the token and the limits of the text port. */
public final class WebServer implements AutoCloseable {
    /** Cookies belong to a host and not to a port, so a browser sends those of all other local programs too. */
    private static final int MAX_HEADER_BYTES = 1 << 20;

    private final ServerSettings settings;
    private final HeldUploads uploads;
    private final Listener listener;

    /**
     * @param textPort where the commands that the page shows connect to, or 0 for a private engine, which has none
     * @param hostNames that requests may use, beside localhost, addresses and the one that is listened on
     */
    public WebServer(
            ServerSettings settings,
            int port,
            int textPort,
            List<String> hostNames,
            Host host,
            ServerlessRequests serverless) {
        this.settings = settings;
        // The only client of a private engine frees its own uploads.
        this.uploads = new HeldUploads(
                host, settings.idleTimeout(), textPort == 0 ? Integer.MAX_VALUE : Limits.MAX_HELD_UPLOADS);
        Routes routes = new Routes(
                new Guard(settings, hostNames),
                new VerbRoute(settings, textPort, host, uploads, serverless),
                uploads,
                settings);
        this.listener = new Listener(
                settings,
                port,
                "--web-port",
                (channel, threads, places) -> channel.pipeline()
                        .addLast(
                                new HttpServerCodec(new HttpDecoderConfig().setMaxHeaderSize(MAX_HEADER_BYTES)),
                                new HttpConnection(routes, threads, places, settings.maxConnections())));
    }

    public int port() {
        return listener.address().getPort();
    }

    public String address() {
        InetSocketAddress bound = listener.address();
        return (settings.certificate() == null ? "http://" : "https://")
                + (bound.getAddress().isAnyLocalAddress()
                        ? "localhost:" + port()
                        : NetUtil.toSocketAddressString(bound))
                + "/";
    }

    @Override
    public void close() {
        listener.close();
        uploads.close();
    }
}
