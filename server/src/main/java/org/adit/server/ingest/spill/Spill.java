package org.adit.server.ingest.spill;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.Arena;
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

/** The temporary file that takes the cells of one table, from however many files. */
public final class Spill implements AutoCloseable {
    /** Where the piece lies that stands for any number of empty cells. */
    static final long EMPTY_PIECE = 0;

    private final IngestContext facilities;
    private final Disk.Handle file;
    private final List<SpilledFile> parts = new ArrayList<>();
    private final AtomicLong bytes = new AtomicLong();
    private final AtomicLong rows = new AtomicLong();
    private boolean keepsBlankColumns;

    public Spill(IngestContext facilities) {
        this.facilities = facilities;
        this.file = facilities.disk().createTemporary(facilities.temporaryFolder());
    }

    public IngestContext facilities() {
        return facilities;
    }

    /** Starts the rows of the next file. {@code unit} is what its positions are called, such as "line". */
    public SpilledFile startFile(String name, String format, String unit) {
        if (parts.isEmpty()) {
            writeConstant("");
        }
        if (parts.size() == Limits.MAX_FILES) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    name + " is past the limit of " + Wording.count(Limits.MAX_FILES, "file")
                            + "; load some and append the rest");
        }
        parts.add(new SpilledFile(this, name, unit));
        parts.getLast().detected("format", format);
        return parts.getLast();
    }

    /** For a part of a file, whose columns without a name may have their values in other parts. */
    public void keepBlankColumns() {
        keepsBlankColumns = true;
    }

    public boolean hasRows() {
        return rows.get() > 0;
    }

    /** The parts so far. */
    public List<SpilledFile> parts() {
        return parts;
    }

    /** Any thread may call. Returns where the bytes went. */
    long write(ByteBuffer content) {
        long position = bytes.getAndAdd(content.remaining());
        file.write(position, content);
        return position;
    }

    /** Writes a piece that stands for any number of cells with this text. */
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
        facilities.workers().cancellation().check();
        if (rows.addAndGet(added) > Limits.MAX_ROWS) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    name + " is past the limit of " + Wording.count(Limits.MAX_ROWS, "row") + "; split it");
        }
    }

    /** Joins the files into one table, which can be read for as long as the arena is open. */
    public SpilledTable finish(String name, Arena arena) {
        List<SpilledFile> filled =
                parts.stream().filter(part -> part.rows() > 0).toList();
        if (filled.isEmpty()) {
            boolean headed = parts.stream().anyMatch(part -> part.columns() > 0);
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    name
                            + (headed
                                    ? " has a header but no rows; add rows of data below the header line"
                                    : " is empty; it needs a header line and rows of data"));
        }
        List<String> empty = parts.stream()
                .filter(part -> part.rows() == 0)
                .map(SpilledFile::name)
                .toList();
        if (!empty.isEmpty()) {
            facilities.reporter().warn("there are no rows in " + Wording.list(empty, empty.size()));
        }
        return new SpilledTable(filled, file.map(arena), keepsBlankColumns, facilities.reporter());
    }

    @Override
    public void close() {
        file.close();
    }
}
