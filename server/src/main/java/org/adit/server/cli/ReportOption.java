package org.adit.server.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import org.adit.server.present.HtmlReport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Writes a verb's result as a page too. */
final class ReportOption {
    @Option(
            names = "--html",
            paramLabel = "FILE",
            order = 79,
            description = "Also write a report that opens in a browser without a network.")
    @Nullable
    Path file;

    void write(HtmlReport report, List<String> warnings) {
        Destination.write(requireNonNull(file), output -> report.write(warnings, output));
    }
}
