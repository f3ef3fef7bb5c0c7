package org.adit.server.ingest.spill;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adit.server.kernel.EntryKernel;
import org.adit.server.kernel.Memory;
import org.adit.server.storage.ByteSource;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Scratch;

/**
 * The rows of a whole column, each as the number of an entry. A table with a place for each entry turns them into
 * codes or bins while they are written, so neither is ever in memory.
 *
 * <p>The entries of a column's chunks follow each other. Those of packed chunks overlap instead: entry 0 stands for the
 * missing values, and the others for each integer of the column's {@link PackedRange}.
 */
public final class EntryRows {
    private final Memory numbers;
    private final List<Run> runs = new ArrayList<>();
    private int entries;
    private int rows;

    /** Rows whose own entry 0 is the column's entry {@code first}. If {@code isPacked}, it is missing all the same. */
    private record Run(long offset, int width, int rows, int first, boolean isPacked) {}

    private EntryRows(Memory numbers) {
        this.numbers = numbers;
    }

    /** None of the chunks is packed. */
    public static EntryRows of(List<ColumnChunk> chunks) {
        EntryRows column = new EntryRows(chunks.getFirst().memory());
        for (ColumnChunk chunk : chunks) {
            column.add(new Run(chunk.rowsOffset(), chunk.width(), chunk.rows(), column.entries, false));
            column.entries += chunk.entries();
        }
        return column;
    }

    public static EntryRows of(List<ColumnChunk> chunks, PackedRange range) {
        EntryRows column = new EntryRows(chunks.getFirst().memory());
        for (ColumnChunk chunk : chunks) {
            int first = chunk.isPacked() ? (int) (chunk.lowest() - range.lowest()) : 0;
            column.add(new Run(chunk.rowsOffset(), chunk.width(), chunk.rows(), first, true));
        }
        column.entries = (int) (range.highest() - range.lowest()) + 2;
        return column;
    }

    /** Each code is an entry. */
    public static EntryRows of(Codes codes, int distinct) {
        EntryRows column = new EntryRows(new Memory(codes.data()));
        column.add(new Run(0, codes.width(), codes.rows(), 0, false));
        column.entries = distinct + 1;
        return column;
    }

    private void add(Run run) {
        runs.add(run);
        rows += run.rows;
    }

    public int entries() {
        return entries;
    }

    public int rows() {
        return rows;
    }

    /** An int for each entry, with the number of its rows. */
    public Memory count(Scratch scratch) {
        Memory counts = new Memory(scratch.allocate((long) entries * Integer.BYTES));
        EntryKernel kernel = new EntryKernel();
        for (Run run : runs) {
            long first = (long) run.first * Integer.BYTES;
            int before = counts.getInt(first);
            kernel.count(numbers, run.offset, run.width, run.rows, counts, run.first);
            if (run.isPacked) {
                int missing = counts.getInt(first) - before;
                counts.putInt(first, before);
                counts.putInt(0, counts.getInt(0) + missing);
            }
        }
        return counts;
    }

    /**
     * For each row, the first {@code width} bytes of what a table has for its entry, and then zeros without end. See
     * {@link EntryKernel#lookUp} for the table, which no other thread may use meanwhile.
     */
    public ByteSource lookUp(Memory table, int tableWidth, int width) {
        return new ByteSource() {
            private final EntryKernel kernel = new EntryKernel();
            private int position;
            private int done;

            @Override
            public void read(long from, byte[] target, int start, int length) {
                int at = start;
                int end = start + length;
                while (at < end && position < runs.size()) {
                    Run run = runs.get(position);
                    int count = Math.min(EntryKernel.MAX_ROWS, Math.min(run.rows - done, (end - at) / width));
                    kernel.load(numbers, run.offset + (long) done * run.width, run.width, count);
                    // For the moment, the place of the run's entry 0 must say that it is missing.
                    long first = (long) run.first * tableWidth;
                    int kept = table.getInt(first);
                    table.putInt(first, run.isPacked ? kept & (int) (-1L << (tableWidth * Byte.SIZE)) : kept);
                    kernel.lookUp(table, tableWidth, run.first, width, target, at);
                    table.putInt(first, kept);
                    at += count * width;
                    done += count;
                    if (done == run.rows) {
                        position++;
                        done = 0;
                    }
                }
                Arrays.fill(target, at, end, (byte) 0);
            }
        };
    }
}
