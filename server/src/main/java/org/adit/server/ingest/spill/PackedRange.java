package org.adit.server.ingest.spill;

import java.util.List;
import java.util.Optional;

/** The values of a column whose chunks are all packed, and which lie so close that a table can have a place for each. */
public record PackedRange(ValueForm form, long lowest, long highest) {
    /** Up to this many places for each row, a table is faster than sorting. A place takes four bytes. */
    private static final int MAX_PLACES_PER_ROW = 2;

    private static final int FREE_PLACES = 1 << 12;
    private static final int MAX_PLACES = 1 << 30;

    public static Optional<PackedRange> of(List<ColumnChunk> chunks) {
        ValueForm form = null;
        long lowest = Long.MAX_VALUE;
        long highest = Long.MIN_VALUE;
        long rows = 0;
        for (ColumnChunk chunk : chunks) {
            if (chunk.isPacked() && (form == null || form == chunk.form())) {
                form = chunk.form();
                lowest = Math.min(lowest, chunk.lowest());
                highest = Math.max(highest, chunk.value(chunk.entries() - 1));
                rows += chunk.rows();
            } else if (!chunk.isEmpty()) {
                return Optional.empty();
            }
        }
        long places = Math.min(MAX_PLACES, FREE_PLACES + MAX_PLACES_PER_ROW * rows);
        return form != null && Long.compareUnsigned(highest - lowest, places) < 0
                ? Optional.of(new PackedRange(form, lowest, highest))
                : Optional.empty();
    }
}
