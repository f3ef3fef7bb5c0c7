package org.adit.server.ingest.spill;

import org.jspecify.annotations.Nullable;

/** One column's part of a batch of rows, as a typed source delivers it. */
public sealed interface ColumnValues {
    /** No row has a value. */
    ColumnValues NONE = new None();

    record None() implements ColumnValues {}

    /** A batch with one column. */
    record Texts(CellBatch cells) implements ColumnValues {}

    /** Values that rows refer to by number, as a source with a dictionary has them. */
    final class Indexed implements ColumnValues {
        final ColumnValues values;
        final int size;
        final int[] numberOfRow;
        final boolean hasMissing;

        /** A row has one of the {@code size} values, counted from 1, or 0 if it is missing. Each value has a row. */
        public Indexed(ColumnValues values, int size, int[] numberOfRow, boolean hasMissing) {
            this.values = values;
            this.size = size;
            this.numberOfRow = numberOfRow;
            this.hasMissing = hasMissing;
        }
    }

    /** Numbers, dates, timestamps or booleans. */
    final class Typed implements ColumnValues {
        final ValueForm form;
        final long[] values;
        final long @Nullable [] present;

        /** {@code present} has a bit for each row that has a value, or is null if all have one. The values may end with the last of those. */
        public Typed(ValueForm form, long[] values, long @Nullable [] present) {
            this.form = form;
            this.values = values;
            this.present = present;
        }

        boolean isPresent(int row) {
            return present == null || (present[row >>> 6] >>> row & 1) != 0;
        }
    }
}
