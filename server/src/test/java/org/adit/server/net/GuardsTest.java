package org.adit.server.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.protocol.Limits;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.Telnet;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardsTest {
    private static final String LOAD = "load(\"pets.csv\", as: pets)";
    /** Runs for minutes, and sends nothing until it ends. */
    private static final String ENDLESS = "generate(agrawal, rows: 2000000000).count";

    @TempDir
    Path home;

    private TestServer server;

    @BeforeEach
    void create() {
        server = new TestServer(home);
    }

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void hangsUpOnHttp() throws IOException {
        try (Telnet owner = server.start().telnet();
                Telnet browser = server.telnet()) {
            owner.ask(LOAD);
            assertThat(browser.ask("POST / HTTP/1.1\r\nHost: localhost\r\n\r\ndrop(pets)"))
                    .isEmpty();
            assertThat(owner.ask("pets.age.count")).contains("= 6");
        }
    }

    @Test
    void readsFilesOnlyInsideTheImportFolder() throws IOException {
        Path secret = Files.writeString(home.resolve("secret.csv"), "a\n1\n");
        server.importFolder = Files.createDirectory(home.resolve("in"));
        Files.createSymbolicLink(server.importFolder.resolve("link.csv"), secret);
        Files.copy(secret, server.importFolder.resolve("open.csv"));
        try (Telnet telnet = server.start().telnet()) {
            for (String path :
                    List.of(secret.toString(), "../secret.csv", "link.csv", "../absent.csv", ".", "a\\u0000")) {
                assertThat(telnet.ask("describe(\"" + path + "\")")).startsWith("ERR FORBIDDEN");
            }
            assertThat(telnet.ask("load(\"open.csv\", as: \"../../out\")")).startsWith("ERR BAD_ARGUMENT");
            assertThat(telnet.ask("describe(\"open.csv\")")).endsWith("OK 1 rows\n");
        }
    }

    @Test
    void eachLimitGivesAnErrorAndTheConnectionGoesOn() throws IOException {
        server.maxUpload = 5;
        try (Telnet telnet = server.start().telnet()) {
            telnet.ask(LOAD);
            assertThat(telnet.ask("x".repeat(5_000_000))).startsWith("ERR LIMIT a line");
            assertThat(telnet.ask("count(".repeat(20_000))).startsWith("ERR LIMIT a statement can nest");
            assertThat(telnet.ask("pets" + ".count".repeat(20_000))).startsWith("ERR LIMIT a statement can nest");
            assertThat(telnet.ask("upload(\"f\", 0, \"MTIzNDU2\")")).startsWith("ERR LIMIT an upload");
            telnet.socket.getOutputStream().write(new byte[] {'"', (byte) 0xff, '"', '\n'});
            assertThat(telnet.reply()).startsWith("ERR SYNTAX the line is not UTF-8");
            String last = telnet.ask("a = pets.age.select(1)");
            for (int i = 0; i < 20 && last.startsWith("OK"); i++) {
                last = telnet.ask("a = union(a, difference(pets.age, a))");
            }
            assertThat(last).startsWith("ERR LIMIT a result can be built");
            for (int i = 1; i < Limits.MAX_TEMPORARIES_PER_CONNECTION; i++) {
                assertThat(telnet.ask("n" + i + " = 1")).startsWith("OK");
            }
            assertThat(telnet.ask("more = 1")).startsWith("ERR LIMIT a connection can hold");
            assertThat(telnet.ask("a = pets.age")).isEqualTo("OK 6 rows\n");
        }
    }

    @Test
    void connectionsAreLimitedAndIdleOnesClosed() throws IOException {
        server.maxConnections = 1;
        server.idleTimeout = Duration.ofMillis(700);
        try (Telnet first = server.start().telnet();
                Telnet second = server.telnet()) {
            assertThat(second.greeting).startsWith("ERR LIMIT");
            assertThat(first.reply()).startsWith("ERR TIMEOUT");
            assertThat(first.reply()).isEmpty();
        }
    }

    @Test
    void workStopsWhenCancelledOrLateOrLeft() throws Exception {
        try (Telnet telnet = server.start().telnet();
                AditClient other = server.client()) {
            telnet.send(ENDLESS);
            server.awaitStat("running", 1);
            assertThat(other.tables()).isEmpty();
            assertThat(telnet.ask("cancel")).startsWith("ERR CANCELLED");
            assertThat(telnet.reply()).startsWith("OK");

            telnet.send(ENDLESS);
            server.awaitStat("running", 1);
            other.stats().keySet().stream()
                    .filter(name -> name.startsWith("running_"))
                    .forEach(name -> other.execute("cancel(" + name.replaceAll("\\D", "") + ")"));
            assertThat(telnet.reply()).startsWith("ERR CANCELLED");

            telnet.ask("options(time_limit: 0.1)");
            assertThat(telnet.ask(ENDLESS)).startsWith("ERR TIMEOUT");

            telnet.ask("options(time_limit: 0)");
            telnet.send(ENDLESS);
            server.awaitStat("running", 1);
        }
        server.awaitStat("running", 0);
    }

    @Test
    void longSearchesLeaveRoomForShortStatements() throws Exception {
        List<Telnet> searchers = new ArrayList<>();
        try (AditClient client = server.start().client()) {
            // On the small example, a warm JVM can end one search before the last has started.
            Path file = home.resolve("many.csv");
            Run.of(home, "generate", "insurance", "--rows", 100_000, "--output", file);
            client.load(file, "t");
            for (int i = 0; i < 10; i++) {
                searchers.add(server.telnet());
                searchers
                        .getLast()
                        .send("rules(t, target: carprice, width: 10000, depth: 64, top: 100000, min_cover: 1)");
            }
            server.awaitStat("running", 10);
            assertThat(client.column("t", "gender").histogram()).hasSize(2);
            assertThat(client.stats()).containsEntry("running", 10L);
        }
        for (Telnet searcher : searchers) {
            searcher.close();
        }
        server.awaitStat("running", 0);
    }

    @Test
    void aClientThatNeverReadsHoldsOnlyItselfUp() throws Exception {
        try (Telnet deaf = server.start().telnet();
                Telnet other = server.telnet()) {
            deaf.send("generate(agrawal, rows: 2000000000)");
            server.awaitStat("running", 1);
            assertThat(other.ask(LOAD)).endsWith("OK 6 rows\n");
            // Without back-pressure its thread would go on generating.
            for (int tries = 0; !someStatementWaitsForItsClient(); tries++) {
                assertThat(tries).isLessThan(500);
                Thread.sleep(20);
            }
        }
        server.awaitStat("running", 0);
    }

    private static boolean someStatementWaitsForItsClient() {
        return Thread.getAllStackTraces().values().stream()
                .flatMap(Stream::of)
                .anyMatch(frame -> frame.getMethodName().equals("awaitRoom"));
    }

    @Test
    void aTokenIsCheckedAndNeverLogged() throws IOException {
        server.token = "s3cret \"token\"";
        try (Telnet without = server.start().telnet();
                Telnet wrong = server.telnet();
                AditClient right = server.client()) {
            assertThat(without.ask("tables\r\n" + LOAD)).startsWith("ERR UNAUTHORIZED");
            assertThat(without.reply()).isEmpty();
            assertThat(wrong.ask("auth(\"s3cret\")")).startsWith("ERR UNAUTHORIZED");
            assertThatThrownBy(() -> right.execute("x = auth(\"s3cret \\\"token\\\"\""))
                    .hasMessageNotContaining("s3cret");
            assertThat(right.tables()).isEmpty();
            assertThat(server.log).isNotEmpty().noneMatch(line -> line.contains("s3cret"));
        }
    }

    @Test
    void anyAddressButLoopbackNeedsAToken() {
        // Only the check runs, so nothing is bound.
        Function<String, ServerSettings> anyAddress =
                token -> new ServerSettings("0.0.0.0", 0, token, null, null, 1, Duration.ZERO, null);
        assertThatThrownBy(() -> Server.checkedAddress(anyAddress.apply(null))).hasMessageContaining("needs a token");
        assertThat(Server.checkedAddress(anyAddress.apply("t")).isAnyLocalAddress())
                .isTrue();
    }

    @Test
    void aServedFolderRefusesASecondWriter() {
        server.start();
        assertThat(Run.of(home, "load", Project.EXAMPLE, "--data", server.data).errors())
                .contains("another Adit is writing", "--connect");
    }

    @ParameterizedTest
    @CsvSource({"ip:127.0.0.1, true", "dns:other.invalid, false"})
    void theClientVerifiesTheCertificateAndItsName(String name, boolean matches) throws Exception {
        server.useCertificateFor(name);
        String address = "127.0.0.1:" + server.start().port();
        assertThat(Run.of(home, "tables", "--connect", address, "--tls").errors())
                .contains("no trusted TLS connection");
        Run trusting = Run.of(home, "describe", Project.EXAMPLE, "--connect", address, "--tls-ca", server.certificate);
        assertThat(matches ? trusting.output() : trusting.errors())
                .contains(matches ? "25,000 rows" : "no trusted TLS connection");
    }
}
