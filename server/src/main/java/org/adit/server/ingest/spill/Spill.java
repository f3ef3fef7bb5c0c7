package org.adit.server.ingest.spill;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.server.ingest.IngestContext;
import org.adit.server.storage.Disk;

/**
 * The temporary file that holds the cells of one table, from any number of source files, until they are encoded.
 *
 * <p>A column's type and dictionary depend on all of its cells, and a source may be read only once and be larger than
 * memory. So readers write the cells here, already split by column and typed if the source types them. Each column is read back on its own
 * afterwards.
 *
 * <p>The rows of each {@link SpilledFile} are written in row groups, and a row group has one {@link ColumnChunk} for
 * each column:
 *
 * <pre>
 * offset 0     a chunk with one empty entry, which stands for any column that a row group lacks
 * row group    chunk of column 0 | chunk of column 1 | ...
 * row group    ...
 * </pre>
 *
 * <p>Row groups lie in the order in which threads finished them. Between them lie the line numbers of row groups whose
 * lines are not consecutive, and the chunks of constant columns. The file has no index: each {@link SpilledFile} keeps
 * the positions and the true order of its row groups on the heap.
 *
 * <p>One thread starts the files and finishes the spill. Any thread may add rows, as each write first reserves its own
 * range of the file.
 */
public final class Spill implements AutoCloseable {
    /** The position of the chunk that stands for any number of empty cells. */
    static final long EMPTY_CHUNK = 0;

    private final IngestContext context;
    private final Disk.Handle handle;
    private final List<SpilledFile> files = new ArrayList<>();
    private final AtomicLong bytes = new AtomicLong();
    private final AtomicLong rows = new AtomicLong();
    private boolean keepsBlankColumns;
    private boolean allowsNoRows;

    public Spill(IngestContext context) {
        this.context = context;
        this.handle = context.disk().createTemporary(context.temporaryFolder());
    }

    public IngestContext context() {
        return context;
    }

    /** Starts the rows of the next file. {@code unit} is what its positions are called, such as "line". */
    public SpilledFile startFile(String name, String format, String unit) {
        if (files.isEmpty()) {
            writeConstant("");
        }
        if (files.size() == Limits.MAX_FILES) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    name + " is past the limit of " + Wording.count(Limits.MAX_FILES, "file")
                            + "; load some and append the rest");
        }
        files.add(new SpilledFile(this, name, unit));
        files.getLast().detected("format", format);
        return files.getLast();
    }

    /**
     * Keeps columns that have neither a name nor a value. In one partition of a file, they may have their values in
     * another.
     */
    public void keepBlankColumns() {
        keepsBlankColumns = true;
    }

    /** Lets a source with a header and no rows make a table. It cannot be encoded. */
    public void allowNoRows() {
        allowsNoRows = true;
    }

    public boolean hasRows() {
        return rows.get() > 0;
    }

    /** The files that have been started. */
    public List<SpilledFile> files() {
        return files;
    }

    /** Appends the bytes and returns their position. Any thread may call. */
    long write(ByteBuffer content) {
        long position = bytes.getAndAdd(content.remaining());
        handle.write(position, content);
        return position;
    }

    /** Writes a chunk that stands for any number of cells with this text. */
    long writeConstant(String cell) {
        byte[] text = cell.getBytes(UTF_8);
        return write(ByteBuffer.allocate(2 * Integer.BYTES + text.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(1)
                .putInt(text.length)
                .put(text)
                .flip());
    }

    void count(String name, int added) {
        context.workers().cancellation().check();
        if (rows.addAndGet(added) > Limits.MAX_ROWS) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    name + " is past the limit of " + Wording.count(Limits.MAX_ROWS, "row") + "; split it");
        }
    }

    /** Joins the files into one table, which outlives this object. The caller closes it. */
    public SpilledTable finish(String name) {
        List<SpilledFile> filled =
                files.stream().filter(file -> file.rows() > 0).toList();
        if (filled.isEmpty()) {
            List<SpilledFile> headers =
                    files.stream().filter(file -> file.columns() > 0).toList();
            boolean headed = !headers.isEmpty();
            if (headed && allowsNoRows) {
                return new SpilledTable(headers, handle, keepsBlankColumns, context.reporter());
            }
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    name
                            + (headed
                                    ? " has a header but no rows; add rows of data below the header line"
                                    : " is empty; it needs a header line and rows of data"));
        }
        List<String> empty = files.stream()
                .filter(file -> file.rows() == 0)
                .map(SpilledFile::name)
                .toList();
        if (!empty.isEmpty()) {
            context.reporter().warn("there are no rows in " + Wording.list(empty, empty.size()));
        }
        return new SpilledTable(filled, handle, keepsBlankColumns, context.reporter());
    }

    @Override
    public void close() {
        handle.close();
    }
}
