package org.adit.protocol.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows that can write themselves as CSV much faster than cell by cell, and to the same text. */
public interface CsvLines extends Iterable<List<@Nullable Object>> {
    /** Blocks of whole lines. No cell may be one that a spreadsheet would run. */
    Iterable<char[]> lines();
}
