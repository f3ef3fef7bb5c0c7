package org.adit.server.engine.rows;

import org.adit.protocol.condition.Cover;
import org.roaringbitmap.RoaringBitmap;

/** Finds the rows of a cover in one table, which is all that a {@link RowSelection} needs of an engine. */
public interface CoverEvaluator extends AutoCloseable {
    /** The rows of a cover in one segment, numbered from the segment's first. */
    RoaringBitmap rowsIn(int segment, Cover cover);

    /** Closes the table. */
    @Override
    void close();
}
