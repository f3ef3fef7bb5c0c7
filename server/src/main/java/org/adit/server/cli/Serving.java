package org.adit.server.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.UnaryOperator;
import org.adit.protocol.AditException;
import org.adit.protocol.Reporter;
import org.adit.server.net.Server;
import org.adit.server.net.ServerSettings;
import org.adit.server.service.Resources;
import org.adit.server.service.query.Arguments;
import org.adit.server.session.Host;
import org.adit.server.session.HostSettings;
import org.adit.server.web.ServerlessRequests;
import org.adit.server.web.WebServer;
import org.jline.utils.Signals;
import org.jspecify.annotations.Nullable;

/** Runs a server's two ports until a signal ends it. */
final class Serving {
    static final int MAX_PORT = 65_535;
    static final int DEFAULT_SECONDS = 3600;
    static final int DEFAULT_CONNECTIONS = 512;
    static final String DEFAULT_UPLOAD = "16G";

    private Serving() {}

    /** A port of null is the one after the text port, or any if that is taken. */
    record Web(@Nullable Integer port, List<String> names, ServerlessRequests serverless) {}

    static ServerSettings onLoopback(Console console) {
        return new ServerSettings(
                "127.0.0.1",
                0,
                console.token().orElse(null),
                null,
                null,
                DEFAULT_CONNECTIONS,
                Duration.ofSeconds(DEFAULT_SECONDS),
                null);
    }

    /** With no cache on disk. */
    static HostSettings briefly(Path folder, Resources resources) {
        return new HostSettings(
                folder,
                resources.threads(),
                resources.budget(),
                null,
                List.of(),
                0,
                Arguments.size("--max-upload", DEFAULT_UPLOAD, 1),
                Duration.ofSeconds(DEFAULT_SECONDS));
    }

    /** {@code onReady} turns the page's address into the one to print. */
    static void run(
            ServerSettings settings,
            HostSettings hostSettings,
            @Nullable Web web,
            Program.Invoked invoked,
            UnaryOperator<String> onReady)
            throws IOException {
        Semaphore stop = new Semaphore(0);
        try (Host host = Host.serving(hostSettings, invoked.disk(), invoked.reporter()::warn);
                Server server = new Server(settings, host);
                WebServer pages = web == null ? null : start(settings, web, server.port(), host, invoked.reporter())) {
            // Not a shutdown hook: that would race with the hooks of the cache's library.
            (Console.IS_WINDOWS ? List.of("TERM", "INT") : List.of("TERM", "INT", "HUP"))
                    .forEach(signal -> Signals.register(signal, stop::release));
            invoked.output()
                    .append("listening on " + server.address() + "\n"
                            + (pages == null ? "" : "the workbench is at " + onReady.apply(pages.address()) + "\n"))
                    .flush();
            stop.acquireUninterruptibly();
        }
    }

    private static WebServer start(ServerSettings settings, Web web, int textPort, Host host, Reporter reporter) {
        int next = settings.port() == 0 || textPort == MAX_PORT ? 0 : textPort + 1;
        try {
            return new WebServer(
                    settings, requireNonNullElse(web.port(), next), textPort, web.names(), host, web.serverless());
        } catch (AditException taken) {
            if (web.port() != null) {
                throw taken;
            }
            reporter.warn("port " + next + " is taken, so the workbench is on a free one; choose one with --web-port");
            return new WebServer(settings, 0, textPort, web.names(), host, web.serverless());
        }
    }
}
