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
import org.adit.server.service.Resources;
import org.adit.server.service.Verbs;
import org.adit.server.service.query.QueryBinder;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.ResourceScope;
import org.adit.server.service.verb.Usage;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Disk;

/** Something to run from the command line: a verb, or a program such as the server, which no statement can ask for. */
interface Program {
    static List<Program> create() {
        return Stream.concat(
                        Verbs.all().stream().<Program>map(verb -> new VerbProgram(verb, null)),
                        Stream.of(
                                new OpenProgram(),
                                new ServeProgram(),
                                new ShellProgram(),
                                new RunProgram(),
                                new CompletionProgram()))
                .toList();
    }

    /** The object with the {@code Command} annotation. */
    Usage usage();

    /** Adds its options and arguments to a parser. */
    void declareOptions(CommandParser parser);

    void run(Invoked invoked) throws IOException;

    default CommandParser parser(CommonOptions common) {
        CommandParser parser = new CommandParser(usage());
        declareOptions(parser);
        return parser.addFields(common);
    }

    /**
     * What the command line gives a program.
     *
     * @param request the values of the records that the program declared
     */
    record Invoked(
            Console console,
            Disk disk,
            CommonOptions common,
            Request request,
            TerminalReporter reporter,
            Writer output) {
        /** For a program that declares no other record. */
        Resources resources() {
            return QueryBinder.bind(request, Resources.class);
        }

        /** For a verb that runs in this process. */
        Context context(Path dataFolder, Workers workers, MemoryBudget budget, ResourceScope resources) {
            return new Context(
                    disk,
                    new DataFolder(disk, dataFolder),
                    console.temporaryFolder(),
                    FileSource.local(console.input(), console.environment()),
                    workers,
                    budget,
                    EngineCache.forOneCommand(budget),
                    reporter,
                    resources,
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
