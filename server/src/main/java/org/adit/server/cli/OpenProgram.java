package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.api.Request;
import org.adit.server.runtime.Workers;
import org.adit.server.service.PreparedVerb;
import org.adit.server.service.Resources;
import org.adit.server.service.Verbs;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.ResourceScope;
import org.adit.server.service.verb.Usage;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.TableName;
import org.adit.server.web.ServerlessRequests;
import picocli.CommandLine.Option;

final class OpenProgram implements Program {
    @Option(names = "--web-port", paramLabel = "N", order = 2, description = "Default: a free one.")
    private int webPort;

    @Option(names = "--no-browser", order = 3, description = "Only print the page's address.")
    private boolean noBrowser;

    @Override
    public Usage usage() {
        return Usage.of(
                        "open",
                        "Show a file or a stored table in the workbench, in a browser.",
                        "adit open examples/insurance.csv")
                .withNote("Without --data, a file is held only until Ctrl-C.");
    }

    @Override
    public void declareOptions(CommandParser parser) {
        parser.addFields(this).addRecord(Verbs.named("load").queryType()).addRecord(Resources.class);
    }

    @Override
    public void run(Invoked invoked) throws IOException {
        Arguments.inRange("--web-port", webPort, 0, Serving.MAX_PORT);
        Path folder = invoked.common().dataFolder(invoked.console());
        List<String> sources = invoked.request().arguments();
        String first = sources.getFirst();
        if (sources.size() == 1
                && TableName.isValid(first)
                && !Files.isRegularFile(Path.of(first))
                && new DataFolder(invoked.disk(), folder).contains(new TableName(first))) {
            serve(folder, first, LastingRequests.inFolder(folder), invoked);
        } else if (invoked.common().namesDataFolder()) {
            serve(folder, load(folder, invoked), LastingRequests.inFolder(folder), invoked);
        } else {
            Path temporary = Files.createTempDirectory(invoked.console().temporaryFolder(), "adit-open-");
            Thread cleaner = new Thread(() -> delete(temporary));
            Runtime.getRuntime().addShutdownHook(cleaner);
            try {
                String table = load(temporary, invoked);
                serve(
                        temporary,
                        table,
                        LastingRequests.onFilesOf(
                                invoked.request(), new DataFolder(invoked.disk(), temporary), new TableName(table)),
                        invoked);
            } finally {
                delete(temporary);
            }
        }
    }

    private static void delete(Path folder) {
        try (Stream<Path> all = Files.walk(folder)) {
            all.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
        } catch (IOException | UncheckedIOException gone) {
            // Whichever of the hook and the program comes second finds nothing.
        }
    }

    /** The source and its options are those of load. */
    private static PreparedVerb<?, ?> loading(Invoked invoked) {
        return PreparedVerb.of(new Request(
                "load", invoked.request().arguments(), invoked.request().options(), null));
    }

    private static String load(Path folder, Invoked invoked) {
        PreparedVerb<?, ?> load = loading(invoked);
        Resources resources = load.resources();
        try (Workers workers = new Workers(resources.threads());
                ResourceScope scope = new ResourceScope()) {
            return String.valueOf(load.run(invoked.context(folder, workers, resources.budget(), scope))
                    .summary()
                    .get("table"));
        } finally {
            invoked.reporter().hideProgress();
        }
    }

    private void serve(Path folder, String table, ServerlessRequests serverless, Invoked invoked) throws IOException {
        Serving.run(
                Serving.onLoopback(invoked.console()),
                Serving.briefly(folder, loading(invoked).resources()),
                new Serving.Web(webPort, List.of(), serverless),
                invoked,
                page -> {
                    String address = page + "#view=columns&table=" + URLEncoder.encode(table, UTF_8);
                    if (!noBrowser) {
                        showInBrowser(address, invoked.console());
                    }
                    return address;
                });
    }

    /** Without a browser, the printed address will do. */
    private static void showInBrowser(String address, Console console) {
        boolean isMac = System.getProperty("os.name").startsWith("Mac");
        Map<String, String> environment = console.environment();
        if (environment.containsKey("BROWSER")
                || (console.outputIsTerminal()
                        && (isMac
                                || Console.IS_WINDOWS
                                || environment.containsKey("DISPLAY")
                                || environment.containsKey("WAYLAND_DISPLAY")))) {
            try {
                new ProcessBuilder(
                                Console.IS_WINDOWS && !environment.containsKey("BROWSER")
                                        ? List.of("rundll32", "url.dll,FileProtocolHandler", address)
                                        : List.of(
                                                environment.getOrDefault("BROWSER", isMac ? "open" : "xdg-open"),
                                                address))
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start();
            } catch (IOException absent) {
                // The address is printed anyway.
            }
        }
    }
}
