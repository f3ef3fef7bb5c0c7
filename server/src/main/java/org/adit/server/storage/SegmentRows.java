package org.adit.server.storage;

import java.util.ArrayList;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/** Rows of a segment, numbered from its first. */
public record SegmentRows(Segment segment, RoaringBitmap rows) {
    public static SegmentRows whole(Segment segment) {
        return new SegmentRows(segment, RoaringBitmap.bitmapOfRange(0, segment.rows()));
    }

    public static List<SegmentRows> allOf(Table table) {
        return table.segments().stream().map(SegmentRows::whole).toList();
    }

    /** Of rows of each of a table's segments, those in a range of the table's rows. Empty parts are left out. */
    public static List<SegmentRows> between(List<SegmentRows> ofEachSegment, long from, long to) {
        List<SegmentRows> parts = new ArrayList<>();
        long first = 0;
        for (SegmentRows part : ofEachSegment) {
            int size = part.segment.rows();
            RoaringBitmap rows = RoaringBitmap.and(
                    part.rows,
                    RoaringBitmap.bitmapOfRange(Math.clamp(from - first, 0, size), Math.clamp(to - first, 0, size)));
            if (!rows.isEmpty()) {
                parts.add(new SegmentRows(part.segment, rows));
            }
            first += size;
        }
        return parts;
    }

    public static int count(List<SegmentRows> parts) {
        return Math.toIntExact(parts.stream().mapToLong(SegmentRows::count).sum());
    }

    public int count() {
        return rows.getCardinality();
    }
}
