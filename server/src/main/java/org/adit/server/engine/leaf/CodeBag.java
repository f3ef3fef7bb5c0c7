package org.adit.server.engine.leaf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.LeafValues;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.storage.Dictionaries;
import org.adit.server.storage.Dictionary;
import org.jspecify.annotations.Nullable;

/** The codes and classes of the rows in one bin of a leaf. Each thread fills parts of its own. */
final class CodeBag {
    private final TableColumn column;
    private final List<Filler> fillers = new ArrayList<>();
    private @Nullable LeafValues sorted;

    /** Rows of one segment, each as its code above its class. */
    static final class Filler {
        private final int segment;
        private long[] rows = new long[4];
        private int size;

        private Filler(int segment) {
            this.segment = segment;
        }

        void add(int code, int label) {
            if (size == rows.length) {
                rows = Arrays.copyOf(rows, 2 * size);
            }
            rows[size++] = (long) code << Integer.SIZE | label;
        }
    }

    CodeBag(TableColumn column) {
        this.column = column;
    }

    synchronized Filler filler(int segment) {
        fillers.add(new Filler(segment));
        return fillers.getLast();
    }

    synchronized LeafValues sorted() {
        if (sorted == null) {
            fillers.removeIf(filler -> filler.size == 0);
            int[] segments = fillers.stream()
                    .mapToInt(filler -> filler.segment)
                    .distinct()
                    .toArray();
            sorted = segments.length == 1 ? ofOneSegment(segments[0]) : ofSeveral(segments);
            fillers.clear();
        }
        return sorted;
    }

    private LeafValues ofOneSegment(int segment) {
        return tally(rowsOf(segment), column.segment(segment).dictionary()::value);
    }

    /** Replaces each code by the rank of its value among those of all segments. */
    private LeafValues ofSeveral(int[] segments) {
        record Entry(Dictionary dictionary, int code, int from, int to) {}
        Comparator<Entry> byValue = (a, b) -> Dictionaries.compare(a.dictionary(), a.code(), b.dictionary(), b.code());
        long[] rows = Arrays.stream(segments)
                .mapToObj(this::rowsOf)
                .flatMapToLong(Arrays::stream)
                .toArray();
        List<Entry> entries = new ArrayList<>();
        int from = 0;
        for (int segment : segments) {
            for (int end = from + sizeOf(segment), to = from; from < end; from = to) {
                while (to < end && code(rows[to]) == code(rows[from])) {
                    to++;
                }
                entries.add(new Entry(column.segment(segment).dictionary(), code(rows[from]), from, to));
            }
        }
        entries.sort(byValue);
        List<Entry> distinct = new ArrayList<>();
        for (Entry entry : entries) {
            if (distinct.isEmpty() || byValue.compare(distinct.getLast(), entry) != 0) {
                distinct.add(entry);
            }
            for (int i = entry.from(); i < entry.to(); i++) {
                rows[i] = (distinct.size() - 1L) << Integer.SIZE | (int) rows[i];
            }
        }
        sort(rows);
        return tally(
                rows,
                rank -> distinct.get(rank).dictionary().value(distinct.get(rank).code()));
    }

    private int sizeOf(int segment) {
        return fillers.stream()
                .filter(filler -> filler.segment == segment)
                .mapToInt(filler -> filler.size)
                .sum();
    }

    private long[] rowsOf(int segment) {
        long[] rows = new long[sizeOf(segment)];
        int size = 0;
        for (Filler filler : fillers) {
            if (filler.segment == segment) {
                System.arraycopy(filler.rows, 0, rows, size, filler.size);
                size += filler.size;
            }
        }
        sort(rows);
        return rows;
    }

    /** Counts instead of comparing where codes and classes are few for the rows, as in a bin of a large leaf. */
    private static void sort(long[] rows) {
        int low = Integer.MAX_VALUE;
        int high = 0;
        int classes = 1;
        for (long row : rows) {
            low = Math.min(low, code(row));
            high = Math.max(high, code(row));
            classes = Math.max(classes, (int) row + 1);
        }
        long slots = (high - low + 1L) * classes;
        if (rows.length == 0 || slots > Math.min(1 << 24, 8L * rows.length)) {
            Arrays.sort(rows);
            return;
        }
        int[] starts = new int[(int) slots + 1];
        for (long row : rows) {
            starts[(code(row) - low) * classes + (int) row + 1]++;
        }
        for (int slot = 1; slot < starts.length; slot++) {
            starts[slot] += starts[slot - 1];
        }
        for (long row : rows.clone()) {
            rows[starts[(code(row) - low) * classes + (int) row]++] = row;
        }
    }

    private static int code(long row) {
        return (int) (row >>> Integer.SIZE);
    }

    private static LeafValues tally(long[] rows, IntFunction<Value> valueOfCode) {
        int[] codes = new int[rows.length];
        int[] ends = new int[rows.length];
        int[] labels = new int[rows.length];
        int[] counts = new int[rows.length];
        int value = -1;
        int entry = -1;
        long last = -1;
        for (long row : rows) {
            entry += (int) ((last - row) >>> 63);
            value += (code(last) - code(row)) >>> 31;
            labels[entry] = (int) row;
            counts[entry]++;
            codes[value] = code(row);
            ends[value] = entry + 1;
            last = row;
        }
        int[] distinct = Arrays.copyOf(codes, value + 1);
        return new LeafValues(
                Arrays.copyOf(ends, value + 1),
                Arrays.copyOf(labels, entry + 1),
                Arrays.copyOf(counts, entry + 1),
                index -> valueOfCode.apply(distinct[index]));
    }
}
