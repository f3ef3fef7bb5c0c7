package org.adit.server.load;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.server.storage.Disk;
import org.adit.server.storage.IoFailure;

/** Parses delimited text with a header on all threads, into pieces in a temporary file. */
public final class CsvReader {
    private static final int CHUNK_BYTES = 1 << 20;
    private static final int SAMPLE_BYTES = 1 << 16;
    /** A thread's buffers, as a multiple of its chunk, when cells are as short as they can be. */
    private static final int WORST_BUFFER_FACTOR = 24;

    private final Input input;
    private final Facilities facilities;
    private final Disk.Handle spill;
    private final ChunkReader chunks;
    private final byte separator;
    private final AtomicLong spilledBytes = new AtomicLong();
    private final AtomicLong parsedBytes = new AtomicLong();
    private final AtomicLong rows = new AtomicLong();
    private final Map<Integer, ParsedTable.Run> runs = new ConcurrentHashMap<>();
    private final Map<Integer, Integer> linesByChunk = new ConcurrentHashMap<>();
    private final Map<Integer, MalformedText> faults = new ConcurrentHashMap<>();

    private CsvReader(Input input, CsvOptions options, Facilities facilities, Disk.Handle spill) throws IOException {
        this.input = input;
        this.facilities = facilities;
        this.spill = spill;
        InputStream text = input.text(options.encoding());
        byte[] head = text.readNBytes(SAMPLE_BYTES);
        Character named = options.separator();
        this.separator = named != null ? (byte) named.charValue() : Separators.detect(head, head.length);
        this.chunks = new ChunkReader(head, text, separator);
    }

    public static ParsedTable read(Input input, CsvOptions options, Facilities facilities) {
        return read(input, options, facilities, CHUNK_BYTES);
    }

    static ParsedTable read(Input input, CsvOptions options, Facilities facilities, int chunkBytes) {
        try (Disk.Handle spill = facilities.disk().createTemporary(facilities.temporaryFolder())) {
            CsvReader reader = new CsvReader(input, options, facilities, spill);
            List<String> names = reader.parse(chunkBytes);
            List<ParsedTable.Run> runs = List.copyOf(new TreeMap<>(reader.runs).values());
            return new ParsedTable(names, runs, spill, new MissingMarkers(options.missing()), facilities);
        } catch (IOException e) {
            throw unreadable(input, e);
        }
    }

    private static AditException unreadable(Input input, IOException failure) {
        return failure instanceof CharacterCodingException
                ? new AditException(
                        ErrorCode.BAD_INPUT,
                        input.name() + " is not in the encoding it was read with; name the right --encoding",
                        failure)
                : IoFailure.of("read", input.name(), failure);
    }

    private List<String> parse(int chunkBytes) throws IOException {
        Parser first = new Parser();
        List<String> header = first.readHeader(chunkBytes);
        // Wide tables get longer chunks, so that a piece still holds many rows.
        int size = Math.clamp(header.size() * (chunkBytes / 512L), chunkBytes, 4 * chunkBytes);
        int threads = Math.clamp(
                facilities.budget().heapBytes() / WORST_BUFFER_FACTOR / size,
                1,
                facilities.workers().threads());
        facilities
                .workers()
                .forEach(threads, thread -> (thread == 0 ? first : new Parser()).parseAll(header.size(), size));
        if (!faults.isEmpty()) {
            int chunk = Collections.min(faults.keySet());
            throw requireNonNull(faults.get(chunk)).inFile(input.name(), linesBefore(chunk));
        }
        if (rows.get() == 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    input.name() + " has a header but no rows; add rows of data below the header line");
        }
        return ColumnNames.distinct(header, facilities.reporter());
    }

    private long linesBefore(int chunk) {
        return IntStream.range(0, chunk)
                .mapToLong(earlier -> requireNonNull(linesByChunk.get(earlier)))
                .sum();
    }

    /** One thread's buffers. */
    private final class Parser {
        private final Chunk chunk = new Chunk();
        private final Tokenizer tokenizer = new Tokenizer(separator);
        private final PieceWriter pieces = new PieceWriter();
        private boolean holdsHeader;

        List<String> readHeader(int size) throws IOException {
            while (chunks.read(chunk, size)) {
                try {
                    tokenizer.start(chunk);
                    List<String> header = tokenizer.readStrings();
                    if (!header.isEmpty()) {
                        holdsHeader = true;
                        return header;
                    }
                } catch (MalformedText fault) {
                    throw fault.inFile(input.name(), linesBefore(chunk.number));
                }
                linesByChunk.put(chunk.number, tokenizer.lines());
            }
            throw new AditException(
                    ErrorCode.BAD_INPUT, input.name() + " is empty; it needs a header line and rows of data");
        }

        void parseAll(int columns, int size) {
            try {
                if (holdsHeader) {
                    spillRows(columns);
                }
                while (chunks.read(chunk, size)) {
                    tokenizer.start(chunk);
                    spillRows(columns);
                }
            } catch (MalformedText fault) {
                faults.put(chunk.number, fault);
            } catch (IOException e) {
                throw unreadable(input, e);
            } finally {
                chunks.stop();
            }
        }

        private void spillRows(int columns) throws MalformedText {
            facilities.workers().cancellation().check();
            int count = tokenizer.readRows(columns);
            linesByChunk.put(chunk.number, tokenizer.lines());
            if (rows.addAndGet(count) > Limits.MAX_ROWS) {
                throw new AditException(
                        ErrorCode.LIMIT,
                        input.name() + " is past the limit of " + Wording.count(Limits.MAX_ROWS, "row") + "; split it");
            }
            if (count > 0) {
                int[] offsets = new int[columns];
                ByteBuffer bytes = pieces.write(tokenizer, count, offsets);
                long position = spilledBytes.getAndAdd(bytes.remaining());
                spill.write(position, bytes);
                runs.put(chunk.number, new ParsedTable.Run(position, offsets, count));
            }
            facilities.reporter().progress("Reading", parsedBytes.addAndGet(chunk.length), input.size());
        }
    }
}
