package org.adit.server.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import org.adit.client.AditClient;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Result;
import org.adit.server.present.CommandText;
import org.adit.server.present.Format;
import org.adit.server.present.HtmlReport;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.service.PreparedVerb;
import org.adit.server.service.Resources;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.ResourceScope;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.DataFolder;
import org.jspecify.annotations.Nullable;

/** Runs a verb here or on a server, and prints its result in the same way. */
final class VerbProgram implements Program {
    private static final int SHOWN_BESIDE_REPORT = 200;

    private final Verb<?, ?> verb;
    private final @Nullable ClusterLauncher launcher;

    private final OutputOptions options = new OutputOptions();
    private final Destination destination = new Destination();
    private final ReportOption report = new ReportOption();

    VerbProgram(Verb<?, ?> verb, @Nullable ClusterLauncher launcher) {
        this.launcher = launcher;
        this.verb = verb;
    }

    @Override
    public Usage usage() {
        return verb.usage();
    }

    @Override
    public void declareOptions(CommandParser parser) {
        parser.addRecord(verb.queryType())
                .addRecord(Resources.class)
                .addFields(options)
                .addFields(destination);
        if (HtmlReport.VERBS.contains(usage().name())) {
            parser.addFields(report);
        }
        if (launcher != null) {
            parser.addFields(launcher);
        }
    }

    @Override
    public void run(Invoked invoked) throws IOException {
        Console console = invoked.console();
        FileSource files = FileSource.local(console.input(), console.environment());
        PreparedVerb<?, ?> typed = PreparedVerb.of(invoked.request());
        MemoryBudget budget = typed.resources().budget();
        Format format = options.format(destination.format().orElse(typed.producesData() ? Format.CSV : Format.TABLE));
        if (launcher != null && options.connects()) {
            throw Arguments.bad("give --connect to adit; " + launcher.command() + " runs on a cluster");
        }
        if (format.isBinary() && destination.file() == null && console.outputIsTerminal()) {
            throw Arguments.bad(
                    "--format " + format + " is not for a terminal; give --output FILE." + format + ", or a pipe");
        }
        destination.check(typed, invoked.request().arguments(), report.file);
        Map<String, Object> added = report.file != null
                ? verb.optionsForHtml()
                : isForTerminal(format, console) ? typed.optionsForTerminal() : Map.of();
        Request request = invoked.request().withAll(added);
        PreparedVerb<?, ?> prepared = added.isEmpty() ? typed : PreparedVerb.of(request);
        try (Workers workers = new Workers(prepared.resources().threads());
                ResourceScope resources = new ResourceScope();
                AditClient client = options.connect(console, invoked.common()).orElse(null)) {
            String command = commandToRepeat(invoked, client);
            if (client == null) {
                print(
                        prepared.run(invoked.context(invoked.common().dataFolder(console), workers, budget, resources)
                                .on(launcher == null ? null : launcher.start(resources::onClose))),
                        command,
                        prepared,
                        format,
                        invoked);
                return;
            }
            Uploads.send(verb, request.arguments(), prepared.otherSources(), files, client, invoked.reporter());
            client.run(request, invoked.reporter(), result -> print(result, command, prepared, format, invoked));
        }
    }

    private boolean isForTerminal(Format format, Console console) {
        return format == Format.TABLE && console.outputIsTerminal() && destination.file() == null;
    }

    private Result print(Result result, String command, PreparedVerb<?, ?> prepared, Format format, Invoked invoked) {
        if (report.file == null) {
            return printRows(result, prepared, format, invoked);
        }
        HtmlReport page = new HtmlReport(usage().name(), command, result);
        page.readRows();
        // First, because whoever reads standard output may close it early.
        report.write(page, invoked.reporter().warnings());
        printRows(
                isForTerminal(format, invoked.console()) ? page.firstRows(SHOWN_BESIDE_REPORT) : page.allRows(),
                prepared,
                format,
                invoked);
        return result;
    }

    /** The command that a report shows, or nothing if there is no report. */
    private String commandToRepeat(Invoked invoked, @Nullable AditClient client) {
        if (report.file == null) {
            return "";
        }
        return CommandText.of(
                client != null
                        ? LastingRequests.withWholePaths(
                                        invoked.request(),
                                        name -> client.tables().contains(name))
                                .withAll(options.connection())
                        : LastingRequests.local(
                                invoked.request(),
                                new DataFolder(invoked.disk(), invoked.common().dataFolder(invoked.console()))));
    }

    private Result printRows(Result result, PreparedVerb<?, ?> prepared, Format format, Invoked invoked) {
        prepared.documentFiles()
                .forEach((name, target) -> Destination.write(
                        Path.of(target),
                        output -> output.write(requireNonNull(result.documents().get(name)))));
        Path file = destination.file();
        if (file != null) {
            Destination.write(file, output -> {
                if (format.isBinary()) {
                    format.write(result, output.bytes(), invoked.console().temporaryFolder(), () -> {});
                } else {
                    format.write(result, output, options.csvStyle(false));
                }
            });
            return result;
        }
        if (!prepared.producesData() || invoked.console().outputIsTerminal()) {
            invoked.reporter().hideProgress();
        }
        if (!format.isBinary()) {
            return invoked.print(result, format, options);
        }
        try {
            format.write(result, invoked.console().output(), invoked.console().temporaryFolder(), () -> {});
            return result;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
