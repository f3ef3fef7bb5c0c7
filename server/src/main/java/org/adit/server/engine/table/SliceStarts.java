package org.adit.server.engine.table;

import java.util.Arrays;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.Bins;
import org.adit.server.storage.StoredColumn;
import org.jspecify.annotations.Nullable;

/** Cuts bins into slices of equal width. Only the table's bins decide where, so all segments agree. */
final class SliceStarts {
    private SliceStarts() {}

    /** The first code of each slice of each of a segment's bins. */
    static int[] of(TableColumn column, int segment) {
        StoredColumn stored = column.segment(segment);
        int[] starts = new int[stored.layout().size() * Bins.SLICES];
        Arrays.setAll(starts, at -> {
            int bin = column.tableBin(segment, at / Bins.SLICES);
            Value start = bin == Bins.MISSING ? null : within(column.bins().range(bin), at % Bins.SLICES);
            return start == null ? Integer.MAX_VALUE : stored.dictionary().ceiling(start);
        });
        return starts;
    }

    /**
     * The value at which a slice starts. Null for a bin without a finite width, whose rows are all in its first slice.
     */
    private static @Nullable Value within(Bins.Range range, int slice) {
        double low = position(range.low());
        double width = position(range.high()) - low;
        if (!Double.isFinite(width) || width == 0) {
            return null;
        }
        double start = low + width / Bins.SLICES * slice;
        return switch (range.low()) {
            case Value.Date date -> new Value.Date((long) start);
            case Value.Timestamp time -> new Value.Timestamp((long) start);
            default -> Value.of(start);
        };
    }

    private static double position(Value value) {
        return switch (value) {
            case Value.Numeric number -> number.toDouble();
            case Value.Date date -> (double) date.epochDay();
            case Value.Timestamp time -> (double) time.epochMicros();
            case Value.Text text -> 0;
        };
    }
}
