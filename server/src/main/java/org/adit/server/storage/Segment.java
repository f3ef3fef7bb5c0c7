package org.adit.server.storage;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;

/**
 * A run of a table's rows in one immutable mapped file, with dictionaries and bins of its own. The versions of a table
 * share it. Any thread may call.
 */
public final class Segment {
    final Manifest.Entry entry;
    final SharedCount holders;
    final MemorySegment file;

    private final String fileName;
    private final List<Lazy<StoredColumn>> columns = new ArrayList<>();

    private Segment(MemorySegment file, String fileName, Manifest.Entry entry, Arena arena) {
        if (file.byteSize() != entry.fileBytes()) {
            throw Frame.damaged(fileName, "it has " + file.byteSize() + " bytes instead of " + entry.fileBytes());
        }
        this.entry = entry;
        this.file = file;
        this.fileName = fileName;
        this.holders = new SharedCount(arena::close);
        for (Frame.Reference index : entry.columns()) {
            columns.add(new Lazy<>(() -> new StoredColumn(file, fileName, entry.rows(), index)));
        }
    }

    /** The columns of one segment, and then those of another with as many rows. It holds both. */
    Segment(Segment own, Segment added) {
        this.entry = own.entry;
        this.file = own.file;
        this.fileName = own.fileName;
        own.holders.retain();
        added.holders.retain();
        this.holders = new SharedCount(() -> {
            own.holders.release();
            added.holders.release();
        });
        columns.addAll(own.columns);
        columns.addAll(added.columns);
    }

    @SuppressWarnings("MustBeClosedChecker") // The segment's last holder closes the arena.
    static Segment map(Disk.Handle file, String fileName, Manifest.Entry entry) {
        if (ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
            throw new AditException(ErrorCode.LIMIT, "Adit needs a little-endian processor, such as x86-64 or ARM64");
        }
        Arena arena = Arena.ofShared();
        try {
            return new Segment(file.map(arena), fileName, entry, arena);
        } catch (RuntimeException failure) {
            arena.close();
            throw failure;
        }
    }

    public int rows() {
        return entry.rows();
    }

    public StoredColumn column(int position) {
        return columns.get(position).get();
    }

    /** The content of a file that holds a table's attachment instead of rows. */
    byte[] attachment() {
        return Frame.readWhole(file, fileName, Frame.Kind.ATTACHMENT).toArray(JAVA_BYTE);
    }
}
