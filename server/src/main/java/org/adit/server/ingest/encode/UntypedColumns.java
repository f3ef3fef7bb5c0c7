package org.adit.server.ingest.encode;

import java.util.List;

/** The columns of a source that has been read but not yet typed. A verb can still ask that some stay text. */
public interface UntypedColumns {
    List<String> columnNames();

    /** Keeps a column's cells as they are written, unless its header or the user gives it a type. */
    void preferText(String column);
}
