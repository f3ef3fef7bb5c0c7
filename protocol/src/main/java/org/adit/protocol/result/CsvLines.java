package org.adit.protocol.result;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that can write themselves as CSV much faster than cell by cell, and to the same text. */
public interface CsvLines extends Iterable<List<@Nullable Object>> {
    /** Whole lines in UTF-8, in buffers with an array, each valid until the next is taken. No cell may be one that a spreadsheet would run. */
    Iterable<ByteBuffer> lines();
}
