package org.adit.server.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.client.AditClient;
import org.adit.client.ClientOptions;
import org.adit.server.present.CsvStyle;
import org.adit.server.present.Format;
import org.adit.server.service.query.Arguments;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where work is done, and how its results are printed. */
final class OutputOptions {
    private static final Pattern ADDRESS = Pattern.compile("(?:\\[(.+)]|([^:]+))(?::(\\d{1,5}))?");

    @Option(
            names = "--format",
            paramLabel = "FORM",
            order = 80,
            description = "table, markdown, csv, json, arrow or parquet.")
    private @Nullable Format format;

    @Option(
            names = "--connect",
            paramLabel = "HOST:PORT",
            order = 90,
            description = "Run on a server, with the token in $ADIT_TOKEN if it needs one. A local file is uploaded.")
    private @Nullable String address;

    @Option(names = "--tls", order = 91, description = "Connect with TLS, and verify the server's certificate.")
    private boolean tls;

    @Option(
            names = "--tls-ca",
            paramLabel = "FILE",
            order = 92,
            description = "Connect with TLS, and trust the certificates in this PEM file.")
    private @Nullable Path trusted;

    @Option(
            names = "--raw-csv",
            order = 80,
            description = "In CSV, put no apostrophe before text that a spreadsheet would run as a formula.")
    private boolean rawCsv;

    CsvStyle csvStyle(boolean toTerminal) {
        return new CsvStyle(!rawCsv, toTerminal);
    }

    Format format(Format usual) {
        return format != null ? format : usual;
    }

    boolean connects() {
        return address != null;
    }

    /** The options that name the server. */
    Map<String, Object> connection() {
        Map<String, Object> given = new TreeMap<>(Map.of("connect", requireNonNull(address), "tls", tls));
        if (trusted != null) {
            given.put("tls-ca", LastingRequests.wholePath(trusted));
        }
        return given;
    }

    /** A connection, if one was asked for. */
    Optional<AditClient> connect(Console console, CommonOptions common) {
        if (address == null) {
            return Optional.empty();
        }
        if (common.namesDataFolder()) {
            throw Arguments.bad("a server has its own data folder; give --connect or --data, not both");
        }
        Matcher parts = ADDRESS.matcher(address);
        if (!parts.matches()) {
            throw Arguments.bad("--connect must be HOST:PORT, such as localhost:7273, not '" + address + "'");
        }
        int port = parts.group(3) == null
                ? ClientOptions.DEFAULT_PORT
                : (int) Arguments.inRange("the port of --connect", Long.parseLong(parts.group(3)), 1, Serving.MAX_PORT);
        ClientOptions options = ClientOptions.of(parts.group(1) != null ? parts.group(1) : parts.group(2), port)
                .withToken(console.token().orElse(null));
        return Optional.of(AditClient.connect(tls || trusted != null ? options.withTls(trusted) : options));
    }
}
