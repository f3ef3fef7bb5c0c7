package org.adit.server.ingest.spill;

import org.jspecify.annotations.Nullable;

/** One column's part of a batch of rows, as a typed source delivers it. */
public sealed interface ColumnValues {
    /** No row has a value. */
    ColumnValues NONE = new None();

    record None() implements ColumnValues {}

    /** A batch with one column. */
    record Texts(CellBatch cells) implements ColumnValues {}

    /** Numbers, dates, timestamps or booleans. */
    final class Typed implements ColumnValues {
        final ValueForm form;
        final long[] values;
        private final long @Nullable [] present;

        /** {@code present} has a bit for each row that has a value, or is null if all have one. */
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
