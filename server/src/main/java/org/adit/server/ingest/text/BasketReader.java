package org.adit.server.ingest.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.ingest.spill.CellBatch;
import org.adit.server.ingest.spill.ColumnChunkWriter;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;
import org.adit.server.runtime.Workers;

/**
 * Reads a file with one basket on each line, on all threads. Each item becomes a row, and a basket's number is that of
 * its line.
 */
public final class BasketReader {
    private static final int CHUNK_BYTES = 1 << 17;
    private static final int BATCH_ROWS = 1 << 16;
    private static final int MAX_DIGITS = 19;

    private final TextInput text;
    private final ReadOptions options;
    private final SpilledFile file;
    private final ChunkReader chunks;
    private final byte separator;
    private final boolean isFimi;
    private final int linesAbove;
    private final long lastBasket;
    private final Map<Integer, Parsed> parsed = new ConcurrentSkipListMap<>();
    private long linesRead;

    /** The lines of a chunk: those before it, the first and the last that hold a basket, and how many do. */
    private record Parsed(long origin, EncodingRepair repair, long first, long last, long filled, long remarks) {}

    private BasketReader(TextInput text, BasketGuess guess, ReadOptions options, SpilledFile file, long lastBasket) {
        this.text = text;
        this.options = options;
        this.file = file;
        this.separator = guess.separator();
        this.isFimi = guess.isFimi();
        this.linesAbove = guess.linesAbove();
        this.lastBasket = lastBasket;
        this.chunks = new ChunkReader(new byte[0], text.bytes(), separator, options);
    }

    /** Numbers the baskets on from the last one, and returns the new last one. */
    public static long read(TextInput text, BasketGuess guess, ReadOptions options, Spill spill, long lastBasket) {
        SpilledFile file = spill.startFile(text.name(), "baskets", "line");
        file.addColumn(new Heading(ItemColumns.BASKET, ColumnType.NUMBER, ColumnType.NUMBER));
        file.addColumn(new Heading(ItemColumns.ITEM, ColumnType.TEXT, ColumnType.TEXT));
        BasketReader reader = new BasketReader(text, guess, options, file, lastBasket);
        Workers workers = spill.context().workers();
        workers.forEach(workers.threads(), thread -> reader.parseChunks());
        return lastBasket + reader.report();
    }

    public static AditException empty(String name) {
        return new AditException(ErrorCode.BAD_INPUT, name + " is empty; it needs a line of items for each basket");
    }

    /** Says what was assumed, and returns the last line with a basket. */
    private long report() {
        if (file.rows() == 0) {
            throw empty(text.name());
        }
        file.detected(
                "separator", separator == ' ' ? "space" : separator == '\t' ? "tab" : Character.toString(separator));
        if (separator == ' '
                && !isFimi
                && options.separator() == null
                && !text.name().contains(".dat")) {
            file.warn(
                    "no line has a comma, so spaces are taken to separate the items; if names have spaces, give --separator ,");
        }
        EncodingRepair repairs = EncodingRepair.none();
        for (Parsed chunk : parsed.values()) {
            repairs = repairs.then(chunk.repair(), chunk.origin());
        }
        repairs.report(file, text.encoding());
        long first = parsed.values().stream().mapToLong(Parsed::first).min().orElseThrow();
        long last = parsed.values().stream().mapToLong(Parsed::last).max().orElseThrow();
        long blank = last
                - first
                + 1
                - parsed.values().stream().mapToLong(Parsed::filled).sum();
        long remarks = parsed.values().stream().mapToLong(Parsed::remarks).sum();
        if (remarks > 0) {
            file.warn("skipped " + Wording.count(remarks, "line")
                    + " of comments; if an item starts with '# ', put it in quotes");
        }
        if (blank > remarks) {
            file.warn("skipped " + Wording.count(blank - remarks, "blank line")
                    + "; for an empty basket that counts towards the support, write ? on its line");
        }
        return last;
    }

    private void parseChunks() {
        TextChunk chunk = new TextChunk();
        Batch batch = new Batch(chunk);
        CsvTokenizer tokenizer = new CsvTokenizer(separator, options);
        long origin = 0;
        try {
            while ((origin = next(chunk)) >= 0) {
                if (chunk.overlong) {
                    throw CsvTokenizer.overlong();
                }
                parse(chunk, origin, tokenizer, batch);
            }
        } catch (MalformedText fault) {
            throw fault.inFile(text.name(), origin);
        } catch (IOException e) {
            throw TextInput.unreadable(text.name(), e);
        } finally {
            chunks.stop();
        }
    }

    /** Fills the chunk and returns the lines before it, or -1 at the end. */
    private synchronized long next(TextChunk chunk) throws IOException {
        if (!chunks.read(chunk, CHUNK_BYTES)) {
            return -1;
        }
        long origin = linesRead;
        linesRead += ByteScanner.countLines(chunk.bytes, 0, chunk.length);
        return origin;
    }

    private void parse(TextChunk chunk, long origin, CsvTokenizer tokenizer, Batch batch) throws MalformedText {
        EncodingRepair repair = EncodingRepair.of(chunk, separator, text.isNamed());
        batch.start(repair.isAscii());
        for (int at = 0;
                isFimi && (at = ByteScanner.find(chunk.bytes, at, chunk.length, (byte) '\t')) < chunk.length; ) {
            chunk.bytes[at] = ' ';
        }
        tokenizer.start(chunk);
        long first = Long.MAX_VALUE;
        long last = 0;
        long filled = 0;
        long remarks = 0;
        while (tokenizer.skipBlankLines()) {
            long line = origin + tokenizer.lines() + 1;
            if (line <= linesAbove) {
                tokenizer.skipLine();
                continue;
            }
            if (tokenizer.startsRemark()) {
                remarks++;
                tokenizer.skipLine();
                continue;
            }
            int cells = tokenizer.readCells();
            if (batch.add(line, tokenizer.bounds(), cells)) {
                first = Math.min(first, line);
                last = Math.max(line, origin + tokenizer.lines());
                filled += last - line + 1;
            }
        }
        batch.flush();
        parsed.put(chunk.number, new Parsed(origin, repair, first, last, filled, remarks));
    }

    /**
     * Collects rows for the spill. Cells must be ranges of one array, so the baskets' numbers are written after the
     * chunk's text.
     */
    private final class Batch {
        private final TextChunk chunk;
        private final ColumnChunkWriter chunkWriter = new ColumnChunkWriter();
        private int[] bounds = new int[0];
        private int[] lines = new int[0];
        private int rows;
        private int end;
        private long order;
        private boolean ascii;

        Batch(TextChunk chunk) {
            this.chunk = chunk;
        }

        void start(boolean isAscii) {
            ascii = isAscii;
            order = (long) chunk.number << Integer.SIZE;
            end = chunk.length;
            chunk.reserve(end + 2 * CHUNK_BYTES + MAX_DIGITS);
        }

        /** Adds a line's items, and returns whether it has any. */
        boolean add(long line, int[] cells, int count) {
            if (rows >= BATCH_ROWS || end > chunk.length + 2 * CHUNK_BYTES) {
                flush();
            }
            if (rows + count > lines.length) {
                lines = Arrays.copyOf(lines, 2 * (rows + count));
                bounds = Arrays.copyOf(bounds, 4 * lines.length);
            }
            int numberStart = end;
            for (byte digit : Long.toString(lastBasket + line).getBytes(ISO_8859_1)) {
                chunk.bytes[end++] = digit;
            }
            int firstRow = rows;
            for (int cell = 0; cell < count; cell++) {
                int from = cells[2 * cell];
                int to = cells[2 * cell + 1];
                if (from < to) {
                    bounds[4 * rows] = numberStart;
                    bounds[4 * rows + 1] = end;
                    bounds[4 * rows + 2] = from;
                    bounds[4 * rows + 3] =
                            to == from + 1 && chunk.bytes[from] == '?' && options.missing() == null ? from : to;
                    lines[rows++] = (int) line;
                }
            }
            return rows > firstRow;
        }

        void flush() {
            file.add(order++, new CellBatch(chunk.bytes, bounds, lines, rows, 2, ascii, true), chunkWriter);
            rows = 0;
            end = chunk.length;
        }
    }
}
