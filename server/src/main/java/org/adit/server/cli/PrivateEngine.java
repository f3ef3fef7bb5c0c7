package org.adit.server.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import org.adit.server.net.ServerSettings;
import org.adit.server.service.Resources;
import org.adit.server.service.query.QueryBinder;
import org.adit.server.session.Host;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Disk;
import org.adit.server.web.ServerlessRequests;
import org.adit.server.web.WebServer;

/**
 * The engine of one program, such as a Python interpreter. It serves the JSON route and the workbench on loopback, reads
 * any file, and locks the data folder only to change it. It prints its port, and ends when its standard input is closed,
 * which the system does however that program ends.
 */
public final class PrivateEngine {
    private PrivateEngine() {}

    public static void main(String[] arguments) throws IOException {
        Console console = Console.ofProcess();
        if (console.token().isEmpty()) {
            System.err.println("adit: a private engine reads any file, so it needs a token; set ADIT_TOKEN");
            System.exit(2);
        }
        try (Host host = host(console);
                WebServer server = serve(console, host)) {
            System.out.println(server.port());
            console.input().transferTo(OutputStream.nullOutputStream());
            // Nobody waits for what is running, and a change that is cut short leaves the old version.
            System.exit(0);
        }
    }

    static Host host(Console console) {
        Resources resources = QueryBinder.defaults(Resources.class);
        return Host.embedded(
                DataFolder.usualRoot(console.environment()),
                resources.threads(),
                resources.budget(),
                Disk.LOCAL,
                console.temporaryFolder());
    }

    static WebServer serve(Console console, Host host) {
        ServerSettings settings = new ServerSettings(
                "127.0.0.1",
                0,
                console.token().orElse(null),
                null,
                null,
                Serving.DEFAULT_CONNECTIONS,
                Duration.ZERO,
                null);
        return new WebServer(settings, 0, 0, List.of(), host, ServerlessRequests.NONE);
    }
}
