package org.adit.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.adit.client.AditClient;
import org.adit.client.ClientOptions;
import org.adit.client.Temporary;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.wire.Fields;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The client, with a server that lets it in, gives some replies, and then neither reads nor ends an answer. */
@Timeout(30)
class StalledServerTest {
    private ServerSocket listener;
    private Socket accepted;

    private AditClient connect(Duration timeout, String replies) throws Exception {
        listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        FutureTask<Socket> accepting = new FutureTask<>(() -> {
            Socket socket = listener.accept();
            socket.getOutputStream().write(("ADIT 1\r\nOK 0 rows\nOK 0 rows\n" + replies).getBytes(UTF_8));
            return socket;
        });
        Thread.ofVirtual().start(accepting);
        AditClient client = AditClient.connect(
                ClientOptions.of("127.0.0.1", listener.getLocalPort()).withTimeout(timeout));
        accepted = accepting.get();
        return client;
    }

    @AfterEach
    void stop() throws IOException {
        accepted.close();
        listener.close();
    }

    private static void assertFails(ErrorCode code, Runnable call) {
        assertThatThrownBy(call::run)
                .isInstanceOfSatisfying(
                        AditException.class, e -> assertThat(e.code()).isEqualTo(code));
    }

    @Test
    void anUploadThatIsNotReadEndsAtTheTimeOut() throws Exception {
        // The replies let the client send more than the sockets can hold.
        try (AditClient client = connect(Duration.ofMillis(500), "OK 0 rows\n".repeat(40))) {
            byte[] content = new byte[30 << 20];
            assertFails(
                    ErrorCode.TIMEOUT,
                    () -> client.upload("big.csv", new ByteArrayInputStream(content), Reporter.SILENT, content.length));
            assertFails(ErrorCode.CONNECTION, () -> client.execute("tables"));
        }
    }

    /** It sends more often than the client polls: one endless line, or endless lines of progress. */
    @ParameterizedTest
    @ValueSource(strings = {"x", "~ progress\tMining\t1\t2\n"})
    void aReplyThatNeverEndsStopsAtTheTimeOut(String piece) throws Exception {
        try (AditClient client = connect(Duration.ofMillis(100), "")) {
            Thread.ofPlatform().daemon().start(() -> {
                try {
                    while (true) {
                        accepted.getOutputStream().write(piece.getBytes(UTF_8));
                        LockSupport.parkNanos(2_000_000);
                    }
                } catch (IOException hungUp) {
                    // The client has given up, as it should.
                }
            });

            assertFails(ErrorCode.TIMEOUT, () -> client.execute("tables"));
            assertFails(ErrorCode.CONNECTION, () -> client.execute("tables"));
        }
    }

    @Test
    void anInterruptEndsTheWait() throws Exception {
        try (AditClient client = connect(Duration.ZERO, "")) {
            Thread waiting = Thread.currentThread();
            Thread.ofVirtual().start(() -> {
                LockSupport.parkNanos(100_000_000);
                waiting.interrupt();
            });
            assertFails(ErrorCode.CANCELLED, () -> client.execute("tables"));
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void aTemporaryClosesQuietlyOnceTheServerHasHungUp() throws Exception {
        try (AditClient client = connect(Duration.ZERO, "~ summary\trows\t" + Fields.typed(3L) + "\nOK 3 rows\n")) {
            Temporary kept = client.column("t", "a").keep();
            assertThat(kept.rows()).isEqualTo(3);
            accepted.close();
            kept.close();
            assertFails(ErrorCode.CONNECTION, () -> client.execute("tables"));
        }
    }
}
