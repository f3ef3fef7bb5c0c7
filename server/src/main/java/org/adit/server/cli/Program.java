package org.adit.server.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Result;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.present.Format;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.service.VerbParser;
import org.adit.server.service.Verbs;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.ResourceScope;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Disk;

/** Something to run from the command line: a verb, or a door of its own that no statement can ask for. */
interface Program {
    static List<Program> create() {
        return Stream.concat(
                        Verbs.create().stream().<Program>map(verb -> new VerbProgram(verb, null)),
                        Stream.of(
                                new OpenProgram(),
                                new ServeProgram(),
                                new ShellProgram(),
                                new RunProgram(),
                                new CompletionProgram()))
                .toList();
    }

    /** The object with the {@code Command} annotation. */
    default Object command() {
        return this;
    }

    /** The objects that hold its further options. */
    List<Object> mixins();

    /** Hears the command line as a request to a server. */
    default void parsed(Request request) {}

    void run(Invoked invoked) throws IOException;

    default VerbParser parser(CommonOptions common) {
        return new VerbParser(
                command(), Stream.concat(mixins().stream(), Stream.of(common)).toArray());
    }

    /** What the command line gives a program. */
    record Invoked(Console console, Disk disk, CommonOptions common, TerminalReporter reporter, Writer output) {
        /** For a verb that runs in this process. */
        Context context(Path dataFolder, Workers workers, MemoryBudget budget, ResourceScope holds) {
            return new Context(
                    disk,
                    new DataFolder(disk, dataFolder),
                    console.temporaryFolder(),
                    FileSource.local(console.input(), console.environment()),
                    workers,
                    budget,
                    EngineCache.forOneCommand(budget),
                    reporter,
                    holds,
                    null);
        }

        /** Prints a result, and returns it. */
        Result print(Result result, Format format, OutputOptions options) {
            try {
                format.write(result, output, options.csvStyle(console.outputIsTerminal()));
                return result;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
