package org.adit.server.engine.leaf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.LeafValues;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.storage.Dictionaries;
import org.adit.server.storage.Dictionary;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The rows in one bin of one leaf, which are collected in any order and then sorted into {@link LeafValues}. Each
 * thread fills a {@link Buffer} of its own.
 *
 * <p>A row is one long, with its code in the high half and its class in the low one. Sorting the longs therefore sorts
 * by value and then by class, and equal longs merge into one entry with a count. Codes of different segments do not
 * compare, so if the rows come from several, each code is first replaced by the rank of its value.
 *
 * <p>The sort is a counting sort where the codes are dense, and else takes n log n steps for n rows.
 */
final class LeafBinRows {
    private final TableColumn column;
    private final int addedLanes;
    private final List<Buffer> buffers = new ArrayList<>();
    private @Nullable LeafValues sorted;

    /** Rows of one segment, and their amounts in each added lane in the same order. */
    static final class Buffer {
        private final int segment;
        private long[] rows = new long[4];
        private int size;
        private final LongArrayList[] amounts;

        private Buffer(int segment, int addedLanes) {
            this.segment = segment;
            this.amounts = new LongArrayList[addedLanes];
            Arrays.setAll(amounts, lane -> new LongArrayList());
        }

        void addAmount(int lane, long amount) {
            amounts[lane].addLong(amount);
        }

        void add(int code, int label) {
            if (size == rows.length) {
                rows = Arrays.copyOf(rows, 2 * size);
            }
            rows[size++] = (long) code << Integer.SIZE | label;
        }
    }

    LeafBinRows(TableColumn column, int addedLanes) {
        this.addedLanes = addedLanes;
        this.column = column;
    }

    synchronized Buffer buffer(int segment) {
        buffers.add(new Buffer(segment, addedLanes));
        return buffers.getLast();
    }

    synchronized LeafValues sorted() {
        if (sorted == null) {
            buffers.removeIf(buffer -> buffer.size == 0);
            int[] segments = buffers.stream()
                    .mapToInt(buffer -> buffer.segment)
                    .distinct()
                    .toArray();
            sorted = segments.length == 1 ? ofOneSegment(segments[0]) : ofSeveral(segments);
            buffers.clear();
        }
        return sorted;
    }

    private LeafValues ofOneSegment(int segment) {
        return toValues(rowsOf(segment), column.segment(segment).dictionary()::value, (only, code) -> code);
    }

    /** Replaces each code by the rank of its value among those of all segments. */
    private LeafValues ofSeveral(int[] segments) {
        record Entry(int segment, Dictionary dictionary, int code, int from, int to) {}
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
                entries.add(new Entry(segment, column.segment(segment).dictionary(), code(rows[from]), from, to));
            }
        }
        entries.sort(byValue);
        List<Entry> distinct = new ArrayList<>();
        Long2LongHashMap ranks = new Long2LongHashMap(-1);
        for (Entry entry : entries) {
            if (distinct.isEmpty() || byValue.compare(distinct.getLast(), entry) != 0) {
                distinct.add(entry);
            }
            if (addedLanes > 0) {
                ranks.put((long) entry.segment() << Integer.SIZE | entry.code(), distinct.size() - 1L);
            }
            for (int i = entry.from(); i < entry.to(); i++) {
                rows[i] = (distinct.size() - 1L) << Integer.SIZE | (int) rows[i];
            }
        }
        sort(rows);
        return toValues(
                rows,
                rank -> distinct.get(rank).dictionary().value(distinct.get(rank).code()),
                (segment, code) -> (int) ranks.get((long) segment << Integer.SIZE | code));
    }

    private int sizeOf(int segment) {
        return buffers.stream()
                .filter(buffer -> buffer.segment == segment)
                .mapToInt(buffer -> buffer.size)
                .sum();
    }

    private long[] rowsOf(int segment) {
        long[] rows = new long[sizeOf(segment)];
        int size = 0;
        for (Buffer buffer : buffers) {
            if (buffer.segment == segment) {
                System.arraycopy(buffer.rows, 0, rows, size, buffer.size);
                size += buffer.size;
            }
        }
        sort(rows);
        return rows;
    }

    /** Uses a counting sort if there are few codes and classes for the rows, as in a bin of a large leaf. */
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

    /** Merges sorted rows into entries. {@code sortedCode} gives the code that a segment's own code has in them. */
    private LeafValues toValues(long[] rows, IntFunction<Value> valueOfCode, IntBinaryOperator sortedCode) {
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
                sumLanes(rows, sortedCode),
                index -> valueOfCode.apply(distinct[index]));
    }

    /** Sorting moved only the rows, so each amount finds its row's entry by a search. */
    private long[][] sumLanes(long[] rows, IntBinaryOperator sortedCode) {
        if (addedLanes == 0) {
            return new long[0][];
        }
        long[] entries = IntStream.range(0, rows.length)
                .filter(i -> i == 0 || rows[i] != rows[i - 1])
                .mapToLong(i -> rows[i])
                .toArray();
        long[][] sums = new long[addedLanes][entries.length];
        for (Buffer buffer : buffers) {
            for (int i = 0; i < buffer.size; i++) {
                long code = sortedCode.applyAsInt(buffer.segment, code(buffer.rows[i]));
                int entry = Arrays.binarySearch(entries, code << Integer.SIZE | (int) buffer.rows[i]);
                for (int lane = 0; lane < addedLanes; lane++) {
                    sums[lane][entry] += buffer.amounts[lane].getLong(i);
                }
            }
        }
        return sums;
    }
}
