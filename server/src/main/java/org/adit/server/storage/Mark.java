package org.adit.server.storage;

import java.util.List;
import java.util.stream.Stream;
import org.roaringbitmap.RoaringBitmap;

/**
 * What has become of the rows of an earlier version of a table.
 *
 * @param survivors how many are left. They are the table's first rows, and all after them have been appended since
 * @param removed those that have been deleted
 */
public record Mark(String version, long survivors, List<SegmentRows> removed) {
    /** After deleting some more, which are the first rows of this segment. */
    public Mark without(Segment deleted, int rows) {
        return rows == 0
                ? this
                : new Mark(
                        version,
                        survivors - rows,
                        Stream.concat(
                                        removed.stream(),
                                        Stream.of(new SegmentRows(deleted, RoaringBitmap.bitmapOfRange(0, rows))))
                                .toList());
    }
}
