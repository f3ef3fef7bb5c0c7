package org.adit.server.ingest.dictionary;

import java.lang.foreign.MemorySegment;
import org.adit.server.ingest.spill.EntryRows;
import org.adit.server.ingest.spill.PackedRange;
import org.adit.server.kernel.Memory;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;

/**
 * Builds the dictionary of a packed column by counting. Its entries are the integers of a range, so those that have
 * rows are the distinct values, and are in order already.
 */
public final class RangeRanker {
    /** Entries for one call, so that the JIT compiles a method once and need not replace a running loop too. */
    private static final int BATCH = 1024;

    /** The rows of each entry, until its code replaces them. */
    private final Memory table;

    private final long lowest;
    private final Memory values;
    private final Memory rowsByCode;
    private int distinct;

    private RangeRanker(Memory table, long lowest, Memory values, Memory rowsByCode) {
        this.table = table;
        this.lowest = lowest;
        this.values = values;
        this.rowsByCode = rowsByCode;
    }

    public static RankedEntries rank(EntryRows rows, PackedRange range, Scratch scratch) {
        Memory table = rows.count(scratch);
        // One more place than there are values, for the entries without rows.
        long most = 1;
        for (int from = 1; from < rows.entries(); from += BATCH) {
            most += countUsed(table, from, Math.min(rows.entries(), from + BATCH));
        }
        MemorySegment values = scratch.allocate(most * Long.BYTES);
        RangeRanker ranker = new RangeRanker(
                table, range.lowest(), new Memory(values), new Memory(scratch.allocate((most + 1) * Integer.BYTES)));
        ranker.rowsByCode.putInt(0, table.getInt(0));
        table.putInt(0, Dictionary.MISSING);
        for (int from = 1; from < rows.entries(); from += BATCH) {
            ranker.number(from, Math.min(rows.entries(), from + BATCH));
        }
        Dictionary dictionary = new Dictionary(
                Dictionary.Encoding.of(range.form().type()),
                ranker.distinct,
                values.asSlice(0, (long) ranker.distinct * Long.BYTES));
        return new RankedEntries(dictionary, table, ranker.rowsByCode);
    }

    private static int countUsed(Memory table, int from, int to) {
        int used = 0;
        for (long entry = from; entry < to; entry++) {
            used += -table.getInt(entry * Integer.BYTES) >>> 31;
        }
        return used;
    }

    /** An entry without rows is written too, and then overwritten. A branch would often be mispredicted. */
    private void number(int from, int to) {
        long count = distinct;
        for (long entry = from; entry < to; entry++) {
            int rows = table.getInt(entry * Integer.BYTES);
            values.putLong(count * Long.BYTES, lowest + entry - 1);
            rowsByCode.putInt((count + 1) * Integer.BYTES, rows);
            count += -rows >>> 31;
            table.putInt(entry * Integer.BYTES, (int) count);
        }
        distinct = (int) count;
    }
}
