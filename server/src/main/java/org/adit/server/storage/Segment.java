package org.adit.server.storage;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;

/** A run of a table's rows in one immutable mapped file, with dictionaries and bins of its own. Any thread may call. */
public final class Segment {
    private final int rows;
    private final List<Lazy<StoredColumn>> columns = new ArrayList<>();

    Segment(MemorySegment file, String fileName, Manifest.Entry entry) {
        if (file.byteSize() != entry.fileBytes()) {
            throw Frame.damaged(fileName, "it has " + file.byteSize() + " bytes instead of " + entry.fileBytes());
        }
        this.rows = entry.rows();
        for (Frame.Reference index : entry.columns()) {
            columns.add(new Lazy<>(() -> new StoredColumn(file, fileName, entry.rows(), index)));
        }
    }

    public int rows() {
        return rows;
    }

    public StoredColumn column(int position) {
        return columns.get(position).get();
    }
}
