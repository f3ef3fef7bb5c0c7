package org.adit.server.engine.leaf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafValues;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.storage.Dictionaries;
import org.adit.server.storage.Dictionary;
import org.agrona.collections.Long2LongHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The rows in one bin of one leaf, which are collected in any order and then sorted into {@link LeafValues}. Each thread fills a
 * {@link Buffer} of its own.
 *
 * <p>A row's key is one long, with its code in the high half and its class in the low one. Sorting the keys therefore sorts by value
 * and then by class, and equal keys merge into one entry with a count. Codes of different segments do not compare, so if the rows
 * come from several, each code is first replaced by the rank of its value.
 */
final class LeafBinRows {
    /** Fewer rows are sorted by insertion. */
    private static final int MIN_RADIX_ROWS = 24;

    private static final int MAX_DIGIT_BITS = 12;

    private final TableColumn column;

    /** The longs of a row: its key, and its amount in each added lane. */
    private final int width;

    private final List<Buffer> buffers = new ArrayList<>();
    private int firstSlice;
    private int lastSlice;
    private @Nullable LeafValues sorted;

    /** Rows of one segment. */
    static final class Buffer {
        private final int segment;
        private final int lowCode;
        private final int highCode;
        private long[] rows = new long[0];
        private int length;

        private Buffer(int segment, int lowCode, int highCode) {
            this.segment = segment;
            this.lowCode = lowCode;
            this.highCode = highCode;
        }

        /** 1 if a code of the bin is in the wanted slices, and else 0. */
        int wants(int code) {
            return ~((code - lowCode) | (highCode - code)) >>> 31;
        }

        /** Adds a row, whose amounts are those at an index. */
        void add(int code, int label, long[][] amounts, int index) {
            if (length == rows.length) {
                rows = Arrays.copyOf(
                        rows, Math.max(16 * (1 + amounts.length), length < 1 << 12 ? 4 * length : 2 * length));
            }
            rows[length++] = (long) code << Integer.SIZE | label;
            for (long[] lane : amounts) {
                rows[length++] = lane[index];
            }
        }
    }

    LeafBinRows(TableColumn column, LeafBin request, int addedLanes) {
        this.firstSlice = request.firstSlice();
        this.lastSlice = request.lastSlice();
        this.width = 1 + addedLanes;
        this.column = column;
    }

    /** Makes these rows serve one more request for the same bin. */
    void alsoServe(LeafBin request) {
        if (request.firstSlice() != firstSlice || request.lastSlice() != lastSlice) {
            firstSlice = 0;
            lastSlice = Bins.SLICES - 1;
        }
    }

    /** Any of the segment's own bins that lie in this one tells where its slices start. */
    synchronized Buffer buffer(int segment, int segmentBin) {
        int slices = segmentBin * Bins.SLICES;
        buffers.add(new Buffer(
                segment,
                firstSlice == 0 ? 0 : column.sliceStarts(segment)[slices + firstSlice],
                lastSlice == Bins.SLICES - 1
                        ? Integer.MAX_VALUE
                        : column.sliceStarts(segment)[slices + lastSlice + 1] - 1));
        return buffers.getLast();
    }

    synchronized LeafValues sorted() {
        if (sorted == null) {
            buffers.removeIf(buffer -> buffer.length == 0);
            boolean isOneSegment = !buffers.isEmpty()
                    && buffers.stream().allMatch(buffer -> buffer.segment == buffers.getFirst().segment);
            IntFunction<Value> values = isOneSegment
                    ? column.segment(buffers.getFirst().segment).dictionary()::value
                    : replaceCodesByRanks();
            long[] rows =
                    new long[buffers.stream().mapToInt(buffer -> buffer.length).sum()];
            for (int at = 0; at < rows.length; at += buffers.removeLast().length) {
                System.arraycopy(buffers.getLast().rows, 0, rows, at, buffers.getLast().length);
            }
            sorted = toValues(rows, order(rows), values);
        }
        return sorted;
    }

    /** Returns the value of each rank. */
    private IntFunction<Value> replaceCodesByRanks() {
        record Entry(int segment, Dictionary dictionary, int code) {}
        Comparator<Entry> byValue = (a, b) -> Dictionaries.compare(a.dictionary(), a.code(), b.dictionary(), b.code());
        Long2LongHashMap ranks = new Long2LongHashMap(-1);
        List<Entry> entries = new ArrayList<>();
        for (Buffer buffer : buffers) {
            for (int at = 0; at < buffer.length; at += width) {
                if (ranks.put(place(buffer.segment, code(buffer.rows[at])), 0) < 0) {
                    entries.add(new Entry(
                            buffer.segment, column.segment(buffer.segment).dictionary(), code(buffer.rows[at])));
                }
            }
        }
        entries.sort(byValue);
        List<Entry> distinct = new ArrayList<>();
        for (Entry entry : entries) {
            if (distinct.isEmpty() || byValue.compare(distinct.getLast(), entry) != 0) {
                distinct.add(entry);
            }
            ranks.put(place(entry.segment(), entry.code()), distinct.size() - 1L);
        }
        for (Buffer buffer : buffers) {
            for (int at = 0; at < buffer.length; at += width) {
                buffer.rows[at] =
                        ranks.get(place(buffer.segment, code(buffer.rows[at]))) << Integer.SIZE | (int) buffer.rows[at];
            }
        }
        return rank -> distinct.get(rank).dictionary().value(distinct.get(rank).code());
    }

    private static long place(int segment, int code) {
        return (long) segment << Integer.SIZE | code;
    }

    private static int code(long key) {
        return (int) (key >>> Integer.SIZE);
    }

    /** Where each row starts, in the order of the keys. It is a radix sort over only the bits in which the keys differ. */
    private int[] order(long[] rows) {
        int[] order = new int[rows.length / width];
        int low = Integer.MAX_VALUE;
        int high = 0;
        int labels = 0;
        for (int i = 0; i < order.length; i++) {
            order[i] = i * width;
            low = Math.min(low, code(rows[i * width]));
            high = Math.max(high, code(rows[i * width]));
            labels |= (int) rows[i * width];
        }
        if (order.length < MIN_RADIX_ROWS) {
            return byInsertion(rows, order);
        }
        int labelBits = bitsOf(labels);
        int bits = bitsOf(high - low) + labelBits;
        int passes = Math.ceilDiv(bits, Math.min(MAX_DIGIT_BITS, bitsOf(order.length) + 1));
        int[] next = new int[order.length];
        for (int pass = 0; pass < passes; pass++) {
            int digitBits = Math.ceilDiv(bits, passes);
            distribute(rows, order, next, low, labelBits, pass * digitBits, (1 << digitBits) - 1);
            int[] done = next;
            next = order;
            order = done;
        }
        return order;
    }

    private static int bitsOf(int number) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(number);
    }

    private static void distribute(long[] rows, int[] order, int[] next, int low, int labelBits, int shift, int mask) {
        int[] starts = new int[mask + 2];
        for (int row : order) {
            starts[(digits(rows[row], low, labelBits, shift) & mask) + 1]++;
        }
        for (int digit = 1; digit <= mask; digit++) {
            starts[digit] += starts[digit - 1];
        }
        for (int row : order) {
            next[starts[digits(rows[row], low, labelBits, shift) & mask]++] = row;
        }
    }

    private static int digits(long key, int low, int labelBits, int shift) {
        return (int) (((long) (code(key) - low) << labelBits | (int) key) >>> shift);
    }

    private static int[] byInsertion(long[] rows, int[] order) {
        for (int i = 1; i < order.length; i++) {
            int row = order[i];
            int at = i;
            for (; at > 0 && rows[order[at - 1]] > rows[row]; at--) {
                order[at] = order[at - 1];
            }
            order[at] = row;
        }
        return order;
    }

    /** Merges the rows into entries. The arrays of the entries may be longer than they need. */
    private LeafValues toValues(long[] rows, int[] order, IntFunction<Value> valueOfCode) {
        int[] codes = new int[order.length];
        int[] ends = new int[order.length];
        int[] labels = new int[order.length];
        int[] counts = new int[order.length];
        long[][] sums = new long[width - 1][];
        Arrays.setAll(sums, lane -> new long[order.length]);
        int value = -1;
        int entry = -1;
        long last = -1;
        for (int row : order) {
            long key = rows[row];
            entry += (int) ((last - key) >>> 63);
            value += (code(last) - code(key)) >>> 31;
            labels[entry] = (int) key;
            counts[entry]++;
            for (int lane = 0; lane < sums.length; lane++) {
                sums[lane][entry] += rows[row + 1 + lane];
            }
            codes[value] = code(key);
            ends[value] = entry + 1;
            last = key;
        }
        // A search holds the entries of all its bins, and those of text that repeats are far fewer than the rows.
        int entries = entry + 1;
        boolean isSparse = entries < order.length / 2;
        if (isSparse) {
            Arrays.setAll(sums, lane -> Arrays.copyOf(sums[lane], entries));
        }
        int[] codeOfValue = isSparse ? Arrays.copyOf(codes, value + 1) : codes;
        return new LeafValues(
                Arrays.copyOf(ends, value + 1),
                isSparse ? Arrays.copyOf(labels, entries) : labels,
                isSparse ? Arrays.copyOf(counts, entries) : counts,
                sums,
                index -> valueOfCode.apply(codeOfValue[index]));
    }
}
