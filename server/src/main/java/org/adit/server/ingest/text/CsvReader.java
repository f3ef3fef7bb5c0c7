package org.adit.server.ingest.text;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.layout.FooterNotes;
import org.adit.server.ingest.layout.TableLayout;
import org.adit.server.ingest.spill.ColumnChunkWriter;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;

/**
 * Reads delimited text on all threads.
 *
 * <p>A {@link CsvSniffer} first finds the separator and the header. Then each thread repeats these steps:
 *
 * <ol>
 *   <li>Take the next chunk, of about a megabyte, from the {@link ChunkReader}. Only this step is sequential.
 *   <li>Make it valid UTF-8, with {@link EncodingRepair}.
 *   <li>Split it into cells, with a {@link CsvTokenizer}, and into rows, with {@link CsvRows}.
 *   <li>Write the cells to the spill. The chunk's number gives the rows their order.
 * </ol>
 *
 * <p>A thread does not know on which line of the file its chunk starts. So faults and warnings count lines from the
 * start of their chunk, and get their true line numbers once all threads are done. The first fault in the file is the
 * one reported, whichever thread met one first.
 */
public final class CsvReader {
    private static final int CHUNK_BYTES = 1 << 20;
    /** A thread's buffers, as a multiple of its chunk, when cells are as short as they can be. */
    private static final int WORST_BUFFER_FACTOR = 28;
    /** A chunk's rows are spilled in up to 2^20 batches. */
    private static final int BATCH_BITS = 20;

    private final TextInput text;
    private final ReadOptions options;
    private final SpilledFile file;
    private final IngestContext context;
    private final ChunkReader chunks;
    private final byte separator;
    private final boolean hasHeader;
    private final boolean dropsBareNa;
    private final Optional<FooterNotes> footer;
    private final RaggedRows ragged;
    private final Map<Integer, Parsed> parsed = new ConcurrentHashMap<>();
    private final Map<Integer, MalformedText> faults = new ConcurrentHashMap<>();

    private record Parsed(int lines, EncodingRepair repair, RaggedRows ragged, Optional<FooterCut> cut) {}

    private CsvReader(
            TextInput text,
            SpilledFile file,
            CsvSniffer sniffer,
            TableLayout layout,
            ReadOptions options,
            IngestContext context) {
        this.text = text;
        this.options = options;
        this.file = file;
        this.context = context;
        this.separator = sniffer.separator();
        this.hasHeader = layout.hasHeader();
        this.dropsBareNa = sniffer.quotesAllText(layout);
        this.footer = sniffer.footer(layout);
        this.ragged = new RaggedRows(file.columns(), sniffer.cellsInUse(layout), options.badRows(), separator);
        this.chunks = new ChunkReader(sniffer.bytes(), text.bytes(), separator, options);
    }

    public static void read(TextInput text, ReadOptions options, Spill spill) throws IOException {
        read(
                options.quotes() == ReadOptions.Quotes.BACKSLASH
                        ? text.withBytes(new BackslashQuotes(text.bytes()))
                        : text,
                options,
                spill,
                CHUNK_BYTES);
    }

    static void read(TextInput text, ReadOptions options, Spill spill, int chunkBytes) throws IOException {
        SpilledFile file = spill.startFile(text.name(), "csv", "line");
        file.detected("encoding", "");
        CsvSniffer sniffer = new CsvSniffer(text, options);
        Optional<TableLayout> layout = sniffer.applyTo(file);
        if (layout.isPresent()) {
            long linesBefore = sniffer.lineOf(layout.get()) - 1;
            sniffer.dropLines(linesBefore);
            new CsvReader(text, file, sniffer, layout.get(), options, spill.context()).parse(chunkBytes, linesBefore);
        }
    }

    private void parse(int chunkBytes, long linesBefore) {
        // Wide tables get longer chunks, so that a chunk still holds many rows.
        int size = Math.clamp(ragged.columns * (chunkBytes / 512L), chunkBytes, 4 * chunkBytes);
        int threads = Math.clamp(
                context.budget().heapBytes() / WORST_BUFFER_FACTOR / size,
                1,
                context.workers().threads());
        context.workers().forEach(threads, thread -> parseChunks(size));
        long[] origins = new long[parsed.size() + 1];
        origins[0] = linesBefore;
        EncodingRepair repairs = EncodingRepair.none();
        for (int number = 0; number < parsed.size() + faults.size(); number++) {
            MalformedText fault = faults.get(number);
            if (fault != null) {
                throw fault.inFile(text.name(), origins[number]);
            }
            Parsed chunk = requireNonNull(parsed.get(number));
            repairs = repairs.then(chunk.repair(), origins[number]);
            ragged.add(chunk.ragged(), origins[number]);
            long origin = origins[number];
            chunk.cut()
                    .ifPresent(cut ->
                            FooterNotes.report(file, cut.notes(), origin + cut.linesBefore() + 1, cut.firstText()));
            origins[number + 1] = origins[number] + chunk.lines();
        }
        file.setLineOrigins(order -> origins[(int) (order >> BATCH_BITS)] + 1);
        ragged.report(file);
        repairs.report(file, text.encoding());
    }

    private void parseChunks(int size) {
        TextChunk chunk = new TextChunk();
        CsvTokenizer tokenizer = new CsvTokenizer(separator, options);
        if (dropsBareNa) {
            tokenizer.dropBareNa();
        }
        CsvRows table = new CsvRows(tokenizer);
        ColumnChunkWriter chunkWriter = new ColumnChunkWriter();
        try {
            while (chunks.read(chunk, size)) {
                if (chunk.overlong) {
                    throw CsvTokenizer.overlong();
                }
                EncodingRepair repair = EncodingRepair.of(chunk, separator, text.isNamed());
                RaggedRows rows = ragged.emptyCopy();
                Optional<FooterCut> cut = footer.filter(notes -> chunk.isLast)
                        .flatMap(notes -> FooterCut.from(chunk, notes, separator, options));
                tokenizer.start(chunk);
                if (chunk.number == 0 && hasHeader && tokenizer.skipBlankLines()) {
                    tokenizer.readStrings(new BitSet());
                }
                long order = (long) chunk.number << BATCH_BITS;
                do {
                    file.add(order++, table.read(rows, size, repair.isAscii()), chunkWriter);
                } while (tokenizer.skipBlankLines());
                parsed.put(chunk.number, new Parsed(tokenizer.lines(), repair, rows, cut));
            }
        } catch (MalformedText fault) {
            faults.put(chunk.number, fault);
        } catch (IOException e) {
            throw TextInput.unreadable(text.name(), e);
        } finally {
            chunks.stop();
        }
    }
}
