package org.adit.server.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.client.ClientOptions;
import org.adit.protocol.Limits;
import org.adit.server.ingest.source.Database;
import org.adit.server.net.Server;
import org.adit.server.net.ServerSettings;
import org.adit.server.service.Resources;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Usage;
import org.adit.server.session.HostSettings;
import org.adit.server.storage.IoFailure;
import org.adit.server.web.ServerlessRequests;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

final class ServeProgram implements Program {
    private static final int MAX_CONNECTIONS = 65_535;

    private static final long MAX_SECONDS = 1_000_000_000;

    @Option(names = "--port", paramLabel = "N", order = 1, description = "Default: 7273. 0 takes a free one.")
    private int port = ClientOptions.DEFAULT_PORT;

    @Option(
            names = "--web-port",
            paramLabel = "N",
            order = 1,
            description = "For the workbench and the JSON route. Default: the next one up. 0 takes a free one.")
    private @Nullable Integer webPort;

    @Option(
            names = "--web-name",
            paramLabel = "NAME",
            order = 2,
            description =
                    "A host name that browsers use for this machine; repeat for more. Addresses and localhost need none.")
    private List<String> webNames = new ArrayList<>();

    @Option(names = "--no-web", order = 2, description = "Serve only the text protocol.")
    private boolean noWeb;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            order = 2,
            description = "Default: 127.0.0.1. Any address but loopback needs a token.")
    private String address = "127.0.0.1";

    @Option(
            names = "--import-dir",
            paramLabel = "DIR",
            order = 3,
            description = "The one folder whose files statements may read. Default: none.")
    private @Nullable Path importFolder;

    @Option(
            names = "--allow-db",
            paramLabel = "URL",
            order = 3,
            description =
                    "A database that statements may read; repeat for more. Its password is $ADIT_DB_PASSWORD, or $VAR if written as VAR=URL. Default: none.")
    private List<String> databases = new ArrayList<>();

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            order = 4,
            description = "Holds the token that clients must present. Default: $ADIT_TOKEN, or none.")
    private @Nullable Path tokenFile;

    @Option(
            names = "--tls-cert",
            paramLabel = "FILE",
            order = 5,
            description = "A PEM certificate chain, to accept only TLS.")
    private @Nullable Path certificate;

    @Option(
            names = "--tls-key",
            paramLabel = "FILE",
            order = 6,
            description = "Its private key, as unencrypted PKCS #8 PEM.")
    private @Nullable Path key;

    @Option(names = "--log", order = 7, description = "Write a line for each statement to standard error.")
    private boolean log;

    @Option(
            names = "--time-limit",
            paramLabel = "SECONDS",
            order = 8,
            description = "Stop a statement after this long. Default: 3600. 0 is never.")
    private long timeLimit = Serving.DEFAULT_SECONDS;

    @Option(
            names = "--idle-timeout",
            paramLabel = "SECONDS",
            order = 9,
            description = "Close a silent connection after this long. Default: 3600. 0 is never.")
    private long idleTimeout = Serving.DEFAULT_SECONDS;

    @Option(names = "--max-connections", paramLabel = "N", order = 10, description = "Default: 512.")
    private int maxConnections = Serving.DEFAULT_CONNECTIONS;

    @Option(
            names = "--max-upload",
            paramLabel = "SIZE",
            order = 11,
            description = "The largest file that a client may send. Default: 16G.")
    private String maxUpload = Serving.DEFAULT_UPLOAD;

    @Option(
            names = "--cache-size",
            paramLabel = "SIZE",
            order = 12,
            description = "The cache that outlives a restart. Default: 128M. 0 turns it off.")
    private String cacheSize = "128M";

    @Override
    public Usage usage() {
        return Usage.of(
                "serve",
                "Serve the stored tables to a browser, telnet, --connect and Java programs.",
                "adit serve --data /srv/adit --import-dir /srv/exports --log");
    }

    @Override
    public void declareOptions(CommandParser parser) {
        parser.addFields(this).addRecord(Resources.class);
    }

    @Override
    public void run(Invoked invoked) throws IOException {
        ServerSettings settings = serverSettings(invoked);
        Server.checkedAddress(settings);
        if (webPort != null) {
            Arguments.inRange("--web-port", webPort, 0, Serving.MAX_PORT);
        }
        Serving.run(
                settings,
                hostSettings(invoked),
                noWeb ? null : new Serving.Web(webPort, webNames, ServerlessRequests.NONE),
                invoked,
                page -> page);
    }

    private ServerSettings serverSettings(Invoked invoked) {
        if ((certificate == null) != (key == null)) {
            throw Arguments.bad("TLS needs both --tls-cert and --tls-key");
        }
        return new ServerSettings(
                address,
                (int) Arguments.inRange("--port", port, 0, Serving.MAX_PORT),
                tokenFile == null ? invoked.console().token().orElse(null) : readToken(tokenFile),
                certificate,
                key,
                (int) Arguments.inRange("--max-connections", maxConnections, 1, MAX_CONNECTIONS),
                Duration.ofSeconds(Arguments.inRange("--idle-timeout", idleTimeout, 0, MAX_SECONDS)),
                log ? invoked.reporter()::log : null);
    }

    private static String readToken(Path file) {
        try {
            String token = Files.readString(file).strip();
            if (token.isEmpty()) {
                throw Arguments.bad(file + " is empty; write the token into it");
            }
            return token;
        } catch (IOException e) {
            throw IoFailure.of("read", file.toString(), e);
        }
    }

    private HostSettings hostSettings(Invoked invoked) {
        if (importFolder != null && !Files.isDirectory(importFolder)) {
            throw Arguments.bad("--import-dir " + importFolder + " is no folder; check the path");
        }
        Resources resources = invoked.resources();
        return new HostSettings(
                invoked.common().dataFolder(invoked.console()),
                resources.threads(),
                resources.budget(),
                importFolder,
                databases.stream()
                        .map(allowed -> database(allowed, invoked.console().environment()))
                        .toList(),
                cacheSize.equals("0") ? 0 : Arguments.size("--cache-size", cacheSize, Limits.MIN_MEMORY_BYTES),
                Arguments.size("--max-upload", maxUpload, 1),
                Duration.ofSeconds(Arguments.inRange("--time-limit", timeLimit, 0, MAX_SECONDS)));
    }

    private static Database database(String allowed, Map<String, String> environment) {
        Matcher parts = Pattern.compile("(?s)(?:(\\w+)=)?(jdbc:.+)").matcher(allowed);
        if (!parts.matches()) {
            throw Arguments.bad("--allow-db takes an address that starts with jdbc:, or VAR= and one");
        }
        if (parts.group(1) != null && !environment.containsKey(parts.group(1))) {
            throw Arguments.bad(
                    "--allow-db names the variable " + parts.group(1) + ", which is not set; put the password in it");
        }
        return new Database(
                parts.group(2), Objects.requireNonNullElse(parts.group(1), Database.PASSWORD_VARIABLE), environment);
    }
}
