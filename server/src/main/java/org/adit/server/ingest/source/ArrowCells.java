package org.adit.server.ingest.source;

import java.util.List;
import java.util.Map;
import org.apache.arrow.flatbuf.DictionaryEncoding;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Int;
import org.jspecify.annotations.Nullable;

/** Where the values of some rows lie: for each row an array and an index in it, or no array if the value is missing. */
final class ArrowCells {
    final @Nullable ArrowArray[] arrays;
    final long[] indices;

    /** A run of an array's values. */
    ArrowCells(ArrowArray array, long from, int count) {
        arrays = new ArrowArray[count];
        indices = new long[count];
        for (int row = 0; row < count; row++) {
            place(row, array, from + row);
        }
    }

    private void place(int row, ArrowArray array, long index) {
        arrays[row] = array.isPresent(index) ? array : null;
        indices[row] = index;
    }

    int size() {
        return indices.length;
    }

    /** Moves from structs to one of their fields. */
    void enter(int child) {
        for (int row = 0; row < size(); row++) {
            ArrowArray struct = arrays[row];
            if (struct != null) {
                place(row, struct.children().get(child), indices[row]);
            }
        }
    }

    /**
     * Moves from indices to their values, if the field has a dictionary.
     *
     * @param dictionaries by id, each in the parts that have been sent
     */
    void lookUp(Field field, Map<Long, List<ArrowArray>> dictionaries) {
        DictionaryEncoding encoding = field.dictionary();
        if (encoding == null) {
            return;
        }
        Int type = encoding.indexType();
        int bits = type == null ? Integer.SIZE : type.bitWidth();
        boolean isSigned = type == null || type.isSigned();
        List<ArrowArray> parts = dictionaries.getOrDefault(encoding.id(), List.of());
        for (int row = 0; row < size(); row++) {
            ArrowArray codes = arrays[row];
            if (codes != null) {
                long index = codes.integer(indices[row], bits, isSigned);
                int part = 0;
                while (index >= parts.get(part).length()) {
                    index -= parts.get(part++).length();
                }
                place(row, parts.get(part), index);
            }
        }
    }
}
