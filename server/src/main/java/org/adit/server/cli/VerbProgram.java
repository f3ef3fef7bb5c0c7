package org.adit.server.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Result;
import org.adit.server.present.CommandText;
import org.adit.server.present.Format;
import org.adit.server.present.HtmlReport;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.service.Resources;
import org.adit.server.service.Verbs;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.ResourceScope;
import org.adit.server.service.verb.Verb;
import org.jspecify.annotations.Nullable;

/** Runs a verb here or on a server, and prints its result in the same way. */
final class VerbProgram implements Program {
    private static final int SHOWN_BESIDE_REPORT = 200;

    private final Verb verb;
    private final @Nullable ClusterDoor door;
    private final Resources resources = new Resources();
    private final OutputOptions options = new OutputOptions();
    private final Destination destination = new Destination();
    private final ReportOption report = new ReportOption();
    private Request request;

    VerbProgram(Verb verb, @Nullable ClusterDoor door) {
        this.door = door;
        this.verb = verb;
        this.request = Request.of(Verbs.nameOf(verb));
    }

    @Override
    public Object command() {
        return verb;
    }

    @Override
    public List<Object> mixins() {
        return Stream.of(
                        resources,
                        options,
                        destination,
                        HtmlReport.VERBS.contains(Verbs.nameOf(verb)) ? report : null,
                        door)
                .flatMap(Stream::ofNullable)
                .toList();
    }

    @Override
    public void parsed(Request request) {
        this.request = request;
    }

    @Override
    public void run(Invoked invoked) throws IOException {
        Console console = invoked.console();
        FileSource files = FileSource.local(console.input(), console.environment());
        MemoryBudget budget = resources.budget();
        Format format = options.format(destination.format().orElse(verb.producesData() ? Format.CSV : Format.TABLE));
        if (door != null && options.connects()) {
            throw Arguments.bad("give --connect to adit; " + door.command() + " runs on a cluster");
        }
        destination.check(verb, request.arguments(), report.file);
        if (report.file != null) {
            request = request.withAll(verb.adaptToReport());
        } else if (isForTerminal(format, console)) {
            request = request.withAll(verb.adaptToTerminal());
        }
        try (Workers workers = new Workers(resources.threads());
                ResourceScope holds = new ResourceScope();
                AditClient client = options.connect(console, invoked.common()).orElse(null)) {
            if (client == null) {
                print(
                        verb.run(invoked.context(invoked.common().dataFolder(console), workers, budget, holds)
                                .on(door == null ? null : door.start(holds::onClose))),
                        format,
                        invoked);
                return;
            }
            Uploads.send(verb, request.arguments(), files, client, invoked.reporter());
            client.run(request, invoked.reporter(), result -> print(result, format, invoked));
        }
    }

    private boolean isForTerminal(Format format, Console console) {
        return format == Format.TABLE && console.outputIsTerminal() && destination.file() == null;
    }

    private Result print(Result result, Format format, Invoked invoked) {
        if (report.file == null) {
            return printRows(result, format, invoked);
        }
        HtmlReport page = new HtmlReport(request.verb(), CommandText.of(request), result);
        if (isForTerminal(format, invoked.console())) {
            page.readRows();
            printRows(page.firstRows(SHOWN_BESIDE_REPORT), format, invoked);
        } else {
            printRows(page.watched(), format, invoked);
        }
        report.write(page, invoked.reporter().warnings());
        return result;
    }

    private Result printRows(Result result, Format format, Invoked invoked) {
        verb.documentFiles()
                .forEach((name, target) -> Destination.write(
                        Path.of(target),
                        output -> output.write(requireNonNull(result.documents().get(name)))));
        Path file = destination.file();
        if (file != null) {
            Destination.write(file, output -> format.write(result, output, options.csvStyle(false)));
            return result;
        }
        if (!verb.producesData() || invoked.console().outputIsTerminal()) {
            invoked.reporter().hideProgress();
        }
        return invoked.print(result, format, options);
    }
}
