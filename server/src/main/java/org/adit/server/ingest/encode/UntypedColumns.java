package org.adit.server.ingest.encode;

import java.util.List;

/** A source that has been read but not typed. */
public interface UntypedColumns {
    List<String> columnNames();

    /** Keeps a column's cells as they are written, unless its header or the user gives it a type. */
    void preferText(String column);
}
