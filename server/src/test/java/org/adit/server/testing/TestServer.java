package org.adit.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import org.adit.client.AditClient;
import org.adit.client.ClientOptions;
import org.adit.server.ingest.source.Database;
import org.adit.server.net.Server;
import org.adit.server.net.ServerSettings;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.session.Host;
import org.adit.server.session.HostSettings;
import org.adit.server.storage.Disk;
import org.adit.server.web.ServerlessRequests;
import org.adit.server.web.WebServer;

/** A real server on a free loopback port. Set the fields, and then start it. */
public final class TestServer implements AutoCloseable {
    public static final Path IMPORTS = Path.of("src/test/resources/import");

    public final List<String> log = Collections.synchronizedList(new ArrayList<>());
    public final Path data;
    public Path importFolder = IMPORTS;
    public List<Database> databases = List.of();
    public long memory = 1 << 28;
    public long cacheBytes;
    public long maxUpload = 1 << 30;
    public int maxConnections = 64;
    public Duration timeLimit = Duration.ofMinutes(1);
    public Duration idleTimeout = Duration.ZERO;
    public String token;
    public Path certificate;
    public Path key;

    private Host host;
    private Server server;
    private WebServer web;
    private int webPort;

    public TestServer(Path home) {
        data = home.resolve("served");
    }

    public TestServer start() {
        host = Host.serving(
                new HostSettings(
                        data, 2, new MemoryBudget(memory), importFolder, databases, cacheBytes, maxUpload, timeLimit),
                Disk.LOCAL,
                log::add);
        ServerSettings settings =
                new ServerSettings("127.0.0.1", 0, token, certificate, key, maxConnections, idleTimeout, log::add);
        server = new Server(settings, host);
        web = new WebServer(settings, webPort, server.port(), List.of("adit.example"), host, ServerlessRequests.NONE);
        return this;
    }

    /** Makes a certificate that nobody has signed, for a name such as {@code ip:127.0.0.1}. */
    public void useCertificateFor(String name) throws Exception {
        Path store = data.resolveSibling("keys.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        List<String> command = new ArrayList<>(List.of(keytool, "-keystore", store.toString(), "-ext", "san=" + name));
        command.addAll(List.of("-genkeypair -alias a -keyalg EC -dname CN=test -storepass changeit".split(" ", -1)));
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), "changeit".toCharArray());
        certificate = pem("CERTIFICATE", keys.getCertificate("a").getEncoded());
        key = pem("PRIVATE KEY", keys.getKey("a", "changeit".toCharArray()).getEncoded());
    }

    private Path pem(String kind, byte[] der) throws IOException {
        return Files.writeString(
                data.resolveSibling(kind + ".pem"),
                "-----BEGIN " + kind + "-----\n" + Base64.getMimeEncoder().encodeToString(der) + "\n-----END " + kind
                        + "-----\n");
    }

    public int port() {
        return server.port();
    }

    /** The workbench's address, which a restart then keeps. */
    public String page() {
        webPort = web.port();
        return web.address();
    }

    public AditClient client() {
        return AditClient.connect(ClientOptions.of("127.0.0.1", port()).withToken(token));
    }

    public Telnet telnet() throws IOException {
        return new Telnet(port());
    }

    /** Waits for one of the server's counters to reach a value. */
    public void awaitStat(String name, long expected) throws InterruptedException {
        try (AditClient client = client()) {
            for (int tries = 0; tries < 500 && client.stats().get(name) != expected; tries++) {
                Thread.sleep(20);
            }
            assertThat(client.stats()).containsEntry(name, expected);
        }
    }

    public void restart() {
        close();
        start();
    }

    @Override
    public void close() {
        if (server != null) {
            web.close();
            server.close();
            host.close();
            server = null;
        }
    }
}
