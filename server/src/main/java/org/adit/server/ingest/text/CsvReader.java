package org.adit.server.ingest.text;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.layout.TableLayout;
import org.adit.server.ingest.spill.ColumnChunkWriter;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;

/** Parses delimited text on all threads. */
public final class CsvReader {
    private static final int CHUNK_BYTES = 1 << 20;
    /** A thread's buffers, as a multiple of its chunk, when cells are as short as they can be. */
    private static final int WORST_BUFFER_FACTOR = 28;
    /** A chunk's rows are spilled in up to 2^20 batches. */
    private static final int BATCH_BITS = 20;

    private final TextInput text;
    private final ReadOptions options;
    private final SpilledFile part;
    private final IngestContext facilities;
    private final ChunkReader chunks;
    private final byte separator;
    private final boolean hasHeader;
    private final RaggedRows shape;
    private final Map<Integer, Parsed> parsed = new ConcurrentHashMap<>();
    private final Map<Integer, MalformedText> faults = new ConcurrentHashMap<>();

    private record Parsed(int lines, EncodingRepair repair, RaggedRows shape) {}

    private CsvReader(
            TextInput text,
            SpilledFile part,
            CsvSniffer head,
            TableLayout layout,
            ReadOptions options,
            IngestContext facilities) {
        this.text = text;
        this.options = options;
        this.part = part;
        this.facilities = facilities;
        this.separator = head.separator();
        this.hasHeader = layout.hasHeader();
        this.shape = new RaggedRows(part.columns(), head.cellsInUse(layout), options.badRows(), separator);
        this.chunks = new ChunkReader(head.bytes(), text.bytes(), separator, options);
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
        SpilledFile part = spill.startFile(text.name(), "csv", "line");
        part.detected("encoding", "");
        CsvSniffer head = new CsvSniffer(text, options);
        Optional<TableLayout> layout = head.applyTo(part);
        if (layout.isPresent()) {
            long linesBefore = head.lineOf(layout.get()) - 1;
            head.dropLines(linesBefore);
            new CsvReader(text, part, head, layout.get(), options, spill.facilities()).parse(chunkBytes, linesBefore);
        }
    }

    private void parse(int chunkBytes, long linesBefore) {
        // Wide tables get longer chunks, so that a piece still holds many rows.
        int size = Math.clamp(shape.columns * (chunkBytes / 512L), chunkBytes, 4 * chunkBytes);
        int threads = Math.clamp(
                facilities.budget().heapBytes() / WORST_BUFFER_FACTOR / size,
                1,
                facilities.workers().threads());
        facilities.workers().forEach(threads, thread -> parseChunks(size));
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
            shape.add(chunk.shape(), origins[number]);
            origins[number + 1] = origins[number] + chunk.lines();
        }
        part.setLineOrigins(order -> origins[(int) (order >> BATCH_BITS)] + 1);
        shape.report(part);
        repairs.report(part, text.encoding());
    }

    private void parseChunks(int size) {
        TextChunk chunk = new TextChunk();
        CsvTokenizer tokenizer = new CsvTokenizer(separator, options);
        ColumnChunkWriter pieces = new ColumnChunkWriter();
        try {
            while (chunks.read(chunk, size)) {
                if (chunk.overlong) {
                    throw CsvTokenizer.overlong();
                }
                EncodingRepair repair = EncodingRepair.of(chunk, separator, text.isNamed());
                RaggedRows rows = shape.fresh();
                tokenizer.start(chunk);
                if (chunk.number == 0 && hasHeader && tokenizer.skipBlankLines()) {
                    tokenizer.readStrings();
                }
                long order = (long) chunk.number << BATCH_BITS;
                do {
                    part.add(order++, tokenizer.readRows(rows, size, repair.isAscii()), pieces);
                } while (tokenizer.skipBlankLines());
                parsed.put(chunk.number, new Parsed(tokenizer.lines(), repair, rows));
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
