package org.adit.server.ingest.dictionary;

import org.adit.server.ingest.spill.EntryRows;
import org.adit.server.kernel.Memory;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;

/** A column's dictionary, with an int for the code of each entry and one for the number of rows of each code. */
public record RankedEntries(Dictionary dictionary, Memory codeOfEntry, Memory rowsByCode) {
    private static final int BATCH_BYTES = 1024;

    /** Counts the rows of each code. */
    public static RankedEntries of(Dictionary dictionary, Memory codeOfEntry, EntryRows rows, Scratch scratch) {
        Memory rowsByCode = new Memory(scratch.allocate((dictionary.size() + 1L) * Integer.BYTES));
        try (Scratch working = scratch.nested()) {
            Memory rowsByEntry = rows.count(working);
            for (long from = 0; from < rowsByEntry.size(); from += BATCH_BYTES) {
                add(rowsByEntry, codeOfEntry, from, Math.min(rowsByEntry.size(), from + BATCH_BYTES), rowsByCode);
            }
        }
        return new RankedEntries(dictionary, codeOfEntry, rowsByCode);
    }

    private static void add(Memory rowsByEntry, Memory codeOfEntry, long from, long to, Memory rowsByCode) {
        for (long entry = from; entry < to; entry += Integer.BYTES) {
            long code = (long) codeOfEntry.getInt(entry) * Integer.BYTES;
            rowsByCode.putInt(code, rowsByCode.getInt(code) + rowsByEntry.getInt(entry));
        }
    }
}
