package org.adit.server.net;

import io.netty.channel.ChannelOption;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.UnknownHostException;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.server.service.query.Arguments;
import org.adit.server.session.Host;

/** The text port. Event loops only read and write; each running statement has a thread of its own. */
public final class Server implements AutoCloseable {
    private final Listener listener;

    public Server(ServerSettings settings, Host host) {
        listener = new Listener(settings, settings.port(), "--port", (channel, statements, places) -> {
            channel.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
            channel.pipeline()
                    .addLast(
                            new LineBasedFrameDecoder(Limits.MAX_STATEMENT_BYTES, true, true),
                            new Connection(channel, settings, host, statements, places));
        });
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

    public int port() {
        return listener.address().getPort();
    }

    public String address() {
        return NetUtil.toSocketAddressString(listener.address());
    }

    /** Stops listening, cancels all work, and waits for the sessions to end. */
    @Override
    public void close() {
        listener.close();
    }
}
