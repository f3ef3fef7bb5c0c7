package org.adit.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.jspecify.annotations.Nullable;

/**
 * Lines to and from a socket. One thread receives, and any thread may send or close.
 *
 * <p>It is a plain blocking socket, because starting Netty would take half of a command's time.
 */
final class LineChannel implements AutoCloseable {
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);
    /** A blocking read ignores interrupts, so it stops this often to look for one. */
    private static final int POLL_MILLISECONDS = 50;
    /** A line up to this length fits the socket's buffer, so writing it never waits for the server. */
    private static final int MAX_DIRECT_BYTES = 8 << 10;

    private final ClientOptions server;
    private final Socket connection = new Socket(Proxy.NO_PROXY);
    /** The connection itself, or TLS over it. */
    private final Socket socket;

    private final byte[] buffer = new byte[1 << 16];
    private int position;
    private int limit;
    private CompletableFuture<?> lastWrite = CompletableFuture.completedFuture(true);
    private @Nullable AditException ended;

    LineChannel(ClientOptions server) {
        this.server = server;
        SSLSocketFactory tls = server.tls() ? Tls.trusting(server.trusted()) : null;
        int patience = (int) Math.max(1, connectTimeout().toMillis());
        try {
            connection.setTcpNoDelay(true);
            connection.connect(new InetSocketAddress(server.host(), server.port()), patience);
            connection.setSoTimeout(patience);
        } catch (IOException e) {
            close();
            throw failure("cannot connect to " + server, e, "check the address, and that adit serve runs there");
        }
        try {
            socket = tls == null ? connection : Tls.over(connection, tls, server);
            socket.setSoTimeout(POLL_MILLISECONDS);
        } catch (IOException e) {
            throw end(explain(e));
        }
    }

    Duration connectTimeout() {
        return server.timeout().isZero() || server.timeout().compareTo(CONNECT_TIMEOUT) > 0
                ? CONNECT_TIMEOUT
                : server.timeout();
    }

    private AditException explain(IOException cause) {
        if (cause instanceof SocketTimeoutException) {
            return new AditException(
                    ErrorCode.TIMEOUT,
                    server + " did not answer in time; check that it is an Adit server, and whether it uses TLS");
        }
        if (!isOpen()) {
            return closed();
        }
        return cause instanceof SSLException
                ? failure(
                        "no trusted TLS connection to " + server,
                        cause,
                        "check that it uses TLS, and name its certificate's issuer")
                : failure("lost the connection to " + server, cause, "connect again");
    }

    private AditException closed() {
        return new AditException(ErrorCode.CONNECTION, "the connection to " + server + " is closed; connect again");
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

    /** Never waits: a long line is written by another thread, so that a deadline also holds for a server that does not read. */
    synchronized void send(String line) {
        byte[] bytes = (line + "\n").getBytes(UTF_8);
        if (bytes.length <= MAX_DIRECT_BYTES && lastWrite.isDone()) {
            write(bytes);
        } else {
            lastWrite = lastWrite.thenRunAsync(() -> write(bytes), LineChannel::inBackground);
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "adit-client");
        thread.setDaemon(true);
        thread.start();
    }

    private void write(byte[] bytes) {
        try {
            socket.getOutputStream().write(bytes);
        } catch (IOException lost) {
            // The reader notices too, and first gets the server's last lines, which may give the reason.
        }
    }

    /** The next line. If none comes by the deadline, in {@link System#nanoTime}, the channel is closed. */
    String receive(long deadline) {
        if (ended != null) {
            throw new AditException(ended.code(), String.valueOf(ended.getMessage()), ended);
        }
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        while (true) {
            if (position == limit) {
                fill(deadline);
            }
            int start = position;
            while (position < limit && buffer[position] != '\n') {
                position++;
            }
            line.write(buffer, start, position - start);
            if (line.size() > Limits.MAX_REPLY_LINE_BYTES) {
                throw end(explain(new IOException("a line of its reply is too long")));
            }
            if (position < limit) {
                position++;
                String text = line.toString(UTF_8);
                return text.endsWith("\r") ? text.substring(0, text.length() - 1) : text;
            }
        }
    }

    private void fill(long deadline) {
        while (!Thread.currentThread().isInterrupted()) {
            try {
                // A caller that is late may still take what has arrived.
                if (System.nanoTime() - deadline >= 0
                        && socket.getInputStream().available() == 0
                        && connection.getInputStream().available() == 0) {
                    throw new SocketTimeoutException();
                }
                int read = socket.getInputStream().read(buffer);
                if (read < 0) {
                    throw end(closed());
                }
                position = 0;
                limit = read;
                return;
            } catch (IOException e) {
                if (!(e instanceof SocketTimeoutException) || System.nanoTime() - deadline >= 0) {
                    throw end(explain(e));
                }
            }
        }
        throw end(new AditException(
                ErrorCode.CANCELLED, "interrupted while waiting for " + server + "; the connection is closed"));
    }

    private AditException end(AditException reason) {
        close();
        ended = reason.code() == ErrorCode.CONNECTION ? reason : closed();
        return reason;
    }

    boolean isOpen() {
        return !connection.isClosed();
    }

    /** Closes beneath TLS, whose own closing would wait for a write that is stuck. */
    @Override
    public void close() {
        try {
            connection.close();
        } catch (IOException gone) {
            // Nothing is left to release.
        }
    }
}
