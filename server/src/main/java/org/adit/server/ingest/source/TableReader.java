package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.TableFiles;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.ingest.text.BasketReader;
import org.adit.server.ingest.text.CspadeReader;
import org.adit.server.ingest.text.CsvReader;
import org.adit.server.ingest.text.SpmfReader;
import org.adit.server.ingest.text.TextInput;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * Reads files of any format, archives of them and database queries as one table.
 *
 * <p>A caller adds each source and then calls {@link #finish}. A file is recognised by its first bytes. An archive is
 * unpacked, and its entries are recognised in the same way. The reader of each format writes its rows to one shared
 * {@link Spill}. One thread uses an instance.
 */
public final class TableReader implements AutoCloseable {
    private static final int SNIFFED_BYTES = 1 << 16;
    private static final Pattern ARFF = Pattern.compile("(?i)(?:\\s++|%[^\\r\\n]*+)*+@relation\\s");
    private static final Pattern JSON =
            Pattern.compile("(?:\\s++|//[^\\r\\n]*+)*+(?:\\[\\s*+)?\\{\\s*+(?:}|\"(?:[^\"\\\\]++|\\\\.)*+\"\\s*+:)");
    private final ReadOptions options;
    private final IngestContext context;
    private final Spill spill;
    private BasketGuess.Expectation expectation = BasketGuess.Expectation.IF_PLAIN;
    private long lastBasket;

    public TableReader(ReadOptions options, IngestContext context) {
        this.options = options;
        this.context = context;
        this.spill = new Spill(context);
    }

    /** Says how readily text is taken for baskets, and after which number those are counted on. */
    public void expectBaskets(BasketGuess.Expectation readiness, long lastNumber) {
        expectation = readiness;
        lastBasket = lastNumber;
    }

    /** See {@link Spill#keepBlankColumns}. */
    public void keepBlankColumns() {
        spill.keepBlankColumns();
    }

    /** One file as a table. */
    public static ParsedTable read(Input input, ReadOptions options, IngestContext context) {
        try (TableReader reader = new TableReader(options, context)) {
            reader.add(input, "");
            return reader.finish(input.name());
        }
    }

    /** Adds a file's rows. Its path inside the folder that was named, if any, may hold columns such as year=2024. */
    public void add(Input input, String pathInFolder) {
        Unpacker unpacker = new Unpacker(input, context);
        add(unpacker.start(), pathInFolder, unpacker, 0);
    }

    public void add(Database database, String query) {
        DatabaseReader.read(database, query, spill);
    }

    /** See {@link Spill#allowNoRows}. */
    public void allowNoRows() {
        spill.allowNoRows();
    }

    public boolean hasRows() {
        return spill.hasRows();
    }

    public ParsedTable finish(String name) {
        if (options.sheet() != null
                && spill.files().stream().noneMatch(file -> file.format().equals(WorkbookReader.FORMAT))) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT, "--sheet applies to a workbook, and " + name + " is none; leave it out");
        }
        if (options.skipLast() > 0) {
            warnUnlessAmong("--skip-last", List.of("csv", "baskets", WorkbookReader.FORMAT));
        }
        if (requireNonNullElse(options.skip(), 0) > 0) {
            warnUnlessAmong("--skip", List.of("csv", "baskets", "spmf", CspadeReader.FORMAT, WorkbookReader.FORMAT));
        }
        if (holdsOnlyEmptyBasketFiles()) {
            throw BasketReader.empty(name);
        }
        return ParsedTable.of(name, spill, options);
    }

    /** An empty file has only its name to tell what it was meant to be. */
    private boolean holdsOnlyEmptyBasketFiles() {
        return options.format() == null
                && expectation != BasketGuess.Expectation.NEVER
                && !spill.files().isEmpty()
                && spill.files().stream()
                        .allMatch(file -> file.columns() == 0 && BasketGuess.isNamedAsBaskets(file.name()));
    }

    private void warnUnlessAmong(String option, List<String> formats) {
        spill.files().stream()
                .filter(file -> !formats.contains(file.format()))
                .findFirst()
                .ifPresent(file -> context.reporter()
                        .warn(option + " does not apply to the format of " + file.name()
                                + ", so it skipped nothing there"));
    }

    private void add(Input input, String pathInFolder, Unpacker unpacker, int nesting) {
        if (nesting > Limits.MAX_ARCHIVE_NESTING) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    input.name() + " lies in more than " + Limits.MAX_ARCHIVE_NESTING
                            + " archives, which is the limit; unpack it yourself");
        }
        int firstFile = spill.files().size();
        try {
            PushbackInputStream bytes = new PushbackInputStream(input.bytes(), FileSignature.SAMPLE_BYTES);
            byte[] head = peek(bytes, FileSignature.SAMPLE_BYTES);
            dispatch(new Input(input.name(), bytes, input.size(), input.file()), head, unpacker, nesting);
        } catch (IOException e) {
            throw TextInput.unreadable(input.name(), e);
        }
        List<SpilledFile> added = spill.files().subList(firstFile, spill.files().size());
        TablePart.forEachValue(pathInFolder, (column, value) -> added.forEach(file -> file.addConstant(column, value)));
    }

    private static byte[] peek(PushbackInputStream input, int count) throws IOException {
        byte[] head = input.readNBytes(count);
        input.unread(head);
        return head;
    }

    private void dispatch(Input input, byte[] head, Unpacker unpacker, int nesting) throws IOException {
        String name = input.name();
        ReadOptions.Format format = options.format();
        FileSignature signature = FileSignature.of(name, head, nesting > 0 && input.size() == 0);
        switch (signature) {
            case GZIP, ZSTD, BZIP2, BROTLI -> {
                try (InputStream content = unpacker.decompress(input, signature)) {
                    InputStream limited = unpacker.limited(name, content);
                    add(new Input(name, limited, 0), "", unpacker, nesting + 1);
                    // The checksum comes last, and a reader may stop before it.
                    limited.transferTo(OutputStream.nullOutputStream());
                }
            }
            case ZIP -> readZip(input, unpacker, nesting);
            case TAR -> readTar(input, unpacker, nesting);
            case PARQUET -> ParquetReader.read(name, unpacker.map(input), spill);
            case ARROW -> ArrowReader.read(name, unpacker.map(input), spill, unpacker);
            default -> {
                if (format == null && head.length > 0 && name.matches("(?is).*\\.(xlsx|parquet|arrows?|feather|zip)")) {
                    throw new AditException(
                            ErrorCode.BAD_INPUT,
                            name + " is broken, or is not what its name says; if it is text, give --input-format csv");
                }
                readText(TextInput.open(name, input.bytes(), options.encoding()));
            }
        }
    }

    private void readText(TextInput text) throws IOException {
        PushbackInputStream bytes = new PushbackInputStream(text.bytes(), SNIFFED_BYTES);
        String head = new String(peek(bytes, SNIFFED_BYTES), ISO_8859_1);
        BasketGuess baskets = new BasketGuess(text.name(), head, head.length() < SNIFFED_BYTES, options);
        ReadOptions.Format format = options.format();
        switch (format != null ? format : guessFormat(text.name(), head, baskets)) {
            case BASKETS ->
                lastBasket = baskets.namesItems()
                        ? SpmfReader.readBaskets(text.withBytes(bytes), options, spill, lastBasket)
                        : BasketReader.read(text.withBytes(bytes), baskets, options, spill, lastBasket);
            case SPMF -> lastBasket = SpmfReader.read(text.withBytes(bytes), options, spill, lastBasket);
            case CSPADE -> CspadeReader.read(text.withBytes(bytes), options, spill);
            case CSV -> CsvReader.read(text.withBytes(bytes), options, spill);
            case ARFF -> ArffReader.read(text.withBytes(bytes), spill);
            case JSON -> JsonReader.read(text.withBytes(bytes), spill);
        }
    }

    private ReadOptions.Format guessFormat(String name, String head, BasketGuess baskets) {
        if (ARFF.matcher(head).lookingAt() || name.matches("(?is).*\\.arff(\\.gz)?")) {
            return ReadOptions.Format.ARFF;
        }
        return JSON.matcher(head).lookingAt() || name.matches("(?is).*\\.(json|jsonl|ndjson)(\\.gz)?")
                ? ReadOptions.Format.JSON
                : baskets.format(expectation);
    }

    private void readZip(Input input, Unpacker unpacker, int nesting) throws IOException {
        MemorySegment bytes = unpacker.map(input);
        try (ZipFile zip = unpacker.openZip(input.name(), bytes)) {
            if (WorkbookReader.isDocument(zip)) {
                WorkbookReader.read(
                        input,
                        bytes,
                        zip,
                        WorkbookCheck.run(input.name(), zip, unpacker),
                        expectation == BasketGuess.Expectation.ALWAYS ? options.expectingNoHeader() : options,
                        spill);
                return;
            }
            Map<String, ZipArchiveEntry> entries = new HashMap<>();
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                if (!entry.isDirectory() && entries.put(entry.getName(), entry) != null) {
                    throw Unpacker.broken(input.name(), new ZipException("it holds " + entry.getName() + " twice"));
                }
            }
            List<String> tables = TableFiles.choose(input.name(), List.copyOf(entries.keySet()), context.reporter());
            unpacker.announce(tables.stream()
                    .map(path -> requireNonNull(entries.get(path)))
                    .toList());
            Function<String, Input> open = path -> {
                String name = input.name() + "/" + path;
                ZipArchiveEntry entry = requireNonNull(entries.get(path));
                return new Input(name, unpacker.open(name, zip, entry), entry.getSize());
            };
            for (TablePart part : TablePart.among(input.name(), tables, open, context)) {
                add(open.apply(part.path()), part.partitions(), unpacker, nesting + 1);
            }
        }
    }

    private void readTar(Input input, Unpacker unpacker, int nesting) {
        List<String> paths = new ArrayList<>();
        try (TarArchiveInputStream tar = new TarArchiveInputStream(input.bytes(), UTF_8.name())) {
            for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
                String path = entry.getName();
                TableFiles.refuseUnknownLog(input.name(), path);
                if (TableFiles.deltaTableOf(path).isPresent()) {
                    throw new AditException(
                            ErrorCode.BAD_INPUT,
                            input.name()
                                    + " holds a Delta Lake table, whose log must be read before its files; unpack it, and name the folder");
                }
                if (entry.isFile() && !entry.isLink() && !entry.isSymbolicLink() && !TableFiles.isBookkeeping(path)) {
                    paths.add(path);
                    String name = input.name() + "/" + path;
                    if (TableFiles.isTable(path)) {
                        add(new Input(name, unpacker.limited(name, tar), entry.getSize()), path, unpacker, nesting + 1);
                    }
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            throw Unpacker.broken(input.name(), e);
        }
        // This is called only to warn of files that are no tables, or to fail if there were no others.
        TableFiles.choose(
                input.name(), paths.stream().anyMatch(TableFiles::isTable) ? paths : List.of(), context.reporter());
    }

    @Override
    public void close() {
        spill.close();
    }
}
