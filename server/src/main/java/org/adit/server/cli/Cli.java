package org.adit.server.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.FileSystems;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.api.Request;
import org.adit.server.present.Utf8Writer;
import org.adit.server.service.Failures;
import org.adit.server.service.Verbs;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Cluster;
import org.adit.server.service.verb.FileSource;
import org.adit.server.storage.Disk;
import org.jspecify.annotations.Nullable;

/** Runs one command line: picks the program, fills in its options, and turns any failure into one message. */
public final class Cli {
    private static final int FAILURE = 1;
    private static final int WRONG_USAGE = 2;
    /** What a shell reports for a program that SIGPIPE ended. */
    private static final int BROKEN_PIPE = 141;

    private final Console console;
    private final Disk disk;
    private final Writer output;
    private final @Nullable ClusterLauncher launcher;

    public Cli(Console console, Disk disk) {
        this(console, disk, null);
    }

    public Cli(Console console, Disk disk, @Nullable ClusterLauncher launcher) {
        this.launcher = launcher;
        this.console = console;
        this.disk = disk;
        this.output = new Utf8Writer(console.output());
    }

    /** Returns the exit status. */
    public int run(List<String> arguments) {
        try (TerminalReporter reporter = new TerminalReporter(console)) {
            try {
                dispatch(arguments, reporter);
                output.flush();
                return 0;
            } catch (IOException | UncheckedIOException e) {
                String reason = requireNonNull(e instanceof UncheckedIOException ? e.getCause() : e)
                        .getMessage();
                if ("Broken pipe".equals(reason) || "The pipe is being closed".equals(reason)) {
                    return BROKEN_PIPE;
                }
                reporter.error("cannot write the result: " + reason + "; free some space, or send it elsewhere");
                return FAILURE;
            } catch (RuntimeException | OutOfMemoryError | InternalError e) {
                AditException failure = Failures.explain(e);
                if (failure.code() == ErrorCode.INTERNAL
                        && console.environment().containsKey("ADIT_DEBUG")) {
                    throw e;
                }
                String message = requireNonNull(failure.getMessage());
                reporter.error(
                        launcher == null ? message : message.replace("see adit ", "see " + launcher.command() + " "));
                return failure.code() == ErrorCode.BAD_ARGUMENT || failure.code() == ErrorCode.SYNTAX
                        ? WRONG_USAGE
                        : FAILURE;
            }
        }
    }

    private void dispatch(List<String> arguments, TerminalReporter reporter) throws IOException {
        String first = arguments.isEmpty() ? "help" : arguments.getFirst();
        List<String> rest = arguments.stream().skip(1).toList();
        switch (first) {
            case "help", "--help", "-h" ->
                help(rest.isEmpty() ? overview() : helpOf(named(rest.getFirst()).parser(new CommonOptions())));
            case "--version" ->
                output.write("adit "
                        + Objects.requireNonNullElse(Cli.class.getPackage().getImplementationVersion(), "unpackaged")
                        + "\n");
            default -> run(named(first), rest, reporter);
        }
    }

    private List<Program> programs() {
        return launcher == null
                ? Program.create()
                : Cluster.VERBS.stream()
                        .<Program>map(name -> new VerbProgram(Verbs.named(name), launcher))
                        .toList();
    }

    private Program named(String name) {
        List<Program> programs = programs();
        if (launcher != null && Verbs.names().contains(name) && !Cluster.VERBS.contains(name)) {
            throw Arguments.bad(
                    name + " does not run on a cluster; use adit, or one of " + String.join(", ", Cluster.VERBS));
        }
        List<String> names =
                programs.stream().map(program -> program.usage().name()).toList();
        if (!names.contains(name)) {
            throw Verbs.unknown(name, names);
        }
        return programs.get(names.indexOf(name));
    }

    private void run(Program program, List<String> arguments, TerminalReporter reporter) throws IOException {
        CommonOptions common = new CommonOptions();
        CommandParser parser = program.parser(common);
        Request typed = parser.parse(arguments);
        Request request = new Request(
                typed.verb(),
                typed.arguments().stream()
                        .map(name -> FileSource.withSlashes(name, FileSystems.getDefault()))
                        .toList(),
                typed.options(),
                typed.file());
        if (common.wantsHelp()) {
            help(helpOf(parser));
        } else {
            program.run(new Program.Invoked(console, disk, common, request, reporter, output));
        }
    }

    private String overview() {
        StringBuilder text = new StringBuilder(
                "Adit finds the parts of a table that behave differently.\n\nUsage: adit VERB [SOURCE] [options]\n\n");
        for (Program program : programs()) {
            text.append(String.format(
                    Locale.ROOT,
                    "  %-14s%s\n",
                    program.usage().name(),
                    program.usage().purpose()));
        }
        return text
                + "\nExample:\n  adit rules examples/insurance.csv --target accident=yes\n\nEach verb explains its options: adit VERB --help\n";
    }

    private String helpOf(CommandParser parser) {
        return launcher == null ? parser.help() : parser.helpOnCluster();
    }

    private void help(String text) throws IOException {
        output.write(launcher == null ? text : text.replaceAll("(?<= )adit(?= )", launcher.command()));
    }
}
