package org.adit.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adit.protocol.Reporter;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.cli.Cli;
import org.adit.server.cli.Console;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.source.TableReader;
import org.adit.server.present.Format;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.service.PreparedVerb;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.ResourceScope;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Disk;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableChange;
import org.adit.server.storage.TableName;

/** The settings of a run, and a folder for its data that is removed afterwards. */
final class Bench implements AutoCloseable {
    final int threads;
    final Workers workers;
    final Path folder;

    private final DataFolder data;
    private final double scale;
    private final boolean verbose;

    Bench(int threads, double scale, boolean verbose) throws IOException {
        this.threads = threads;
        this.workers = new Workers(threads);
        this.scale = scale;
        this.verbose = verbose;
        this.folder = Files.createTempDirectory("adit-bench");
        this.data = new DataFolder(Disk.LOCAL, folder);
    }

    long scaled(long rows) {
        return Math.max(1, Math.round(rows * scale));
    }

    void log(String what, double milliseconds) {
        if (verbose) {
            System.err.printf(Locale.ROOT, "%s: %,.1f ms%n", what, milliseconds);
        }
    }

    /** The command that runs Adit on this folder in a new JVM, which has this one's options and some more. */
    List<String> adit(List<String> javaOptions, String... arguments) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(javaOptions);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), "org.adit.server.cli.Main"));
        command.addAll(onThisFolder(arguments));
        return command;
    }

    /** The checkout's own launcher on this folder, with the JVM options that users get. */
    List<String> launcher(Object... arguments) {
        return Stream.concat(Stream.of("./adit"), onThisFolder(arguments).stream())
                .toList();
    }

    private List<String> onThisFolder(Object[] arguments) {
        return Stream.concat(Stream.of(arguments), Stream.of("--data", folder, "--threads", threads))
                .map(Object::toString)
                .toList();
    }

    /** Runs the command of {@link #adit} to its end. */
    ProcessRun run(List<String> javaOptions, String... arguments) {
        return ProcessRun.of(
                new ProcessBuilder(adit(javaOptions, arguments)).redirectError(ProcessBuilder.Redirect.INHERIT));
    }

    /** Runs a command line on this folder in this JVM. */
    void runHere(OutputStream output, Object... arguments) {
        List<String> words = onThisFolder(arguments);
        if (new Cli(
                                new Console(
                                        InputStream.nullInputStream(),
                                        output,
                                        System.err,
                                        false,
                                        false,
                                        false,
                                        Map.of()),
                                Disk.LOCAL)
                        .run(words)
                != 0) {
            throw new IllegalStateException("failed: " + words);
        }
    }

    /** Answers a request on this folder's stored tables, with nothing kept from an earlier one. */
    Result answer(Request request) {
        MemoryBudget budget = MemoryBudget.standard();
        try (ResourceScope resources = new ResourceScope()) {
            return PreparedVerb.of(request)
                    .run(new Context(
                            Disk.LOCAL,
                            data,
                            folder,
                            FileSource.local(InputStream.nullInputStream(), Map.of()),
                            workers,
                            budget,
                            EngineCache.forOneCommand(budget),
                            Reporter.SILENT,
                            resources,
                            null))
                    .inMemory();
        }
    }

    Path writeLines(String name, String header, long count, Supplier<String> line) throws IOException {
        Path file = folder.resolve(name);
        try (Writer output = Files.newBufferedWriter(file)) {
            for (long written = 0; written <= count; written++) {
                output.write((written == 0 ? header : line.get()) + "\n");
            }
        }
        return file;
    }

    Path write(Workload workload, long rows) throws IOException {
        Path file = folder.resolve(workload + "-" + rows + ".csv");
        Result.Builder table = Result.builder();
        workload.columns().forEach(column -> table.field(column, Field.Style.VALUE));
        try (Writer output = Files.newBufferedWriter(file)) {
            Format.CSV.write(table.build(workload.rows(rows)), output);
        }
        return file;
    }

    ParsedTable parse(Path csv, Workers threads) {
        try (Input input = Input.ofFile(csv.toString(), csv)) {
            return TableReader.read(
                    input,
                    ReadOptions.DETECT,
                    new IngestContext(Disk.LOCAL, folder, threads, MemoryBudget.standard(), Reporter.SILENT));
        }
    }

    /** Stores the file as {@code adit load} does, and opens the table. */
    Table load(Path csv) {

        TableName name = new TableName(TableName.suggestFor(csv.toString()));
        try (ParsedTable parsed = parse(csv, workers);
                TableChange change = data.change(name)) {
            change.replace(segment -> parsed.writeTo(segment, ColumnPlan.alone(parsed.columnNames())));
        }
        return data.open(name);
    }

    Table load(Workload workload, long rows) throws IOException {
        Path csv = write(workload, rows);
        Table table = load(csv);
        Files.delete(csv);
        return table;
    }

    @Override
    public void close() throws IOException {
        workers.close();
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).forEach(Disk.LOCAL::delete);
        }
    }
}
