package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.result.Result;
import org.adit.server.command.Context;
import org.adit.server.command.Verb;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Disk;

/** Runs one command line: picks the verb, fills in its options, and prints its result or one message. */
public final class Cli {
    private static final int FAILURE = 1;
    private static final int WRONG_USAGE = 2;
    /** What a shell reports for a program that SIGPIPE ended. */
    private static final int BROKEN_PIPE = 141;

    private final Console console;
    private final Disk disk;
    private final Writer output;

    public Cli(Console console, Disk disk) {
        this.console = console;
        this.disk = disk;
        this.output = new BufferedWriter(new OutputStreamWriter(console.output(), UTF_8), 1 << 16);
    }

    /** Returns the exit status. */
    public int run(List<String> arguments) {
        try (TerminalReporter reporter = new TerminalReporter(console)) {
            try {
                dispatch(arguments, reporter);
                output.flush();
                return 0;
            } catch (AditException e) {
                reporter.error(requireNonNull(e.getMessage()));
                return e.code() == ErrorCode.BAD_ARGUMENT || e.code() == ErrorCode.SYNTAX ? WRONG_USAGE : FAILURE;
            } catch (IOException e) {
                if ("Broken pipe".equals(e.getMessage())) {
                    return BROKEN_PIPE;
                }
                reporter.error(
                        "cannot write the result: " + e.getMessage() + "; free some space, or send it elsewhere");
            } catch (OutOfMemoryError e) {
                reporter.error(
                        "out of memory; lower --memory or --threads, or raise the heap, as in ADIT_JAVA_OPTS=-Xmx8g");
            } catch (RuntimeException | InternalError e) {
                if (console.environment().containsKey("ADIT_DEBUG")) {
                    throw e;
                }
                reporter.error(
                        "unexpected failure: " + e + "; run again with ADIT_DEBUG=1 and report what that prints");
            }
            return FAILURE;
        }
    }

    private void dispatch(List<String> arguments, TerminalReporter reporter) throws IOException {
        String first = arguments.isEmpty() ? "help" : arguments.getFirst();
        List<String> rest = arguments.stream().skip(1).toList();
        switch (first) {
            case "help", "--help", "-h" ->
                output.write(
                        rest.isEmpty()
                                ? Usage.overview()
                                : new Usage(Usage.verbNamed(rest.getFirst()), new CommonOptions()).help());
            case "--version" ->
                output.write("adit "
                        + Objects.requireNonNullElse(Cli.class.getPackage().getImplementationVersion(), "unpackaged")
                        + "\n");
            default -> runVerb(Usage.verbNamed(first), rest, reporter);
        }
    }

    private void runVerb(Verb verb, List<String> arguments, TerminalReporter reporter) throws IOException {
        CommonOptions options = new CommonOptions();
        Usage usage = new Usage(verb, options);
        usage.parse(arguments);
        if (options.wantsHelp()) {
            output.write(usage.help());
            return;
        }
        Path temporary = console.folder("TMPDIR").orElseGet(() -> Path.of(System.getProperty("java.io.tmpdir")));
        try (Workers workers = new Workers(options.threads())) {
            Result result = verb.run(new Context(
                    disk,
                    options.dataFolder(console),
                    temporary,
                    console.input(),
                    workers,
                    options.budget(),
                    reporter));
            if (!verb.producesData() || console.outputIsTerminal()) {
                reporter.hideProgress();
            }
            options.format(verb).write(result, output);
        }
    }
}
