package org.adit.server.ingest.dictionary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.adit.server.kernel.Memory;
import org.adit.server.storage.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * A list of pairs off the heap, each a signed 64-bit key and the number of the entry that it came from, with a radix
 * sort by key.
 *
 * <p>A pair takes 12 bytes: the key, then the entry. The sort starts at the most significant digit. Each round finds
 * the lowest and the highest key of its range, cuts that interval into at most 2,048 buckets, and distributes the pairs
 * through a second buffer. Bits that all keys share therefore cost no round, and a range of equal keys ends at once.
 * Ranges of up to {@value #MAX_INSERTED} pairs get an insertion sort.
 *
 * <p>One thread uses an instance.
 */
public final class KeySorter {
    private static final int MAX_DIGIT_BITS = 11;
    private static final int MAX_INSERTED = 24;
    private static final long PAIR_BYTES = Long.BYTES + Integer.BYTES;

    private final Memory pairs;
    private final long bytes;
    private final Scratch scratch;
    private final List<int[]> endsByDepth = new ArrayList<>();
    private @Nullable Memory spare;
    private int size;

    public KeySorter(int capacity, Scratch scratch) {
        this.bytes = capacity * PAIR_BYTES;
        this.scratch = scratch;
        this.pairs = new Memory(scratch.allocate(bytes));
    }

    /** The second buffer. It is allocated on first use, as many columns are ranked without sorting. */
    private Memory spare() {
        if (spare == null) {
            spare = new Memory(scratch.allocate(bytes));
        }
        return spare;
    }

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    void add(long key, int entry) {
        put(pairs, size++, key, entry);
    }

    long key(int index) {
        return pairs.getLong(index * PAIR_BYTES);
    }

    void setKey(int index, long key) {
        pairs.putLong(index * PAIR_BYTES, key);
    }

    int entry(int index) {
        return pairs.getInt(index * PAIR_BYTES + Long.BYTES);
    }

    private static void put(Memory target, int index, long key, int entry) {
        target.putLong(index * PAIR_BYTES, key);
        target.putInt(index * PAIR_BYTES + Long.BYTES, entry);
    }

    void sort(int from, int to) {
        sort(from, to, 0);
    }

    // Sorts one bucket. Each depth of the recursion has its own array of bucket ends.
    private void sort(int from, int to, int depth) {
        if (to - from <= MAX_INSERTED) {
            insertionSort(from, to);
            return;
        }
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        for (int i = from; i < to; i++) {
            min = Math.min(min, key(i));
            max = Math.max(max, key(i));
        }
        if (min == max) {
            return;
        }
        int bits = Math.min(MAX_DIGIT_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(to - from));
        int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(max - min) - bits);
        int buckets = (int) ((max - min) >>> shift) + 1;
        if (endsByDepth.size() == depth) {
            endsByDepth.add(new int[1 << MAX_DIGIT_BITS]);
        }
        int[] ends = endsByDepth.get(depth);
        distribute(from, to, min, shift, buckets, ends);
        for (int bucket = 0, start = from; shift > 0 && bucket < buckets; start = ends[bucket++]) {
            if (ends[bucket] - start > 1) {
                sort(start, ends[bucket], depth + 1);
            }
        }
    }

    private void distribute(int from, int to, long min, int shift, int buckets, int[] next) {
        Memory target = spare();
        Arrays.fill(next, 0, buckets, 0);
        for (int i = from; i < to; i++) {
            next[(int) ((key(i) - min) >>> shift)]++;
        }
        for (int bucket = 0, start = from; bucket < buckets; bucket++) {
            int count = next[bucket];
            next[bucket] = start;
            start += count;
        }
        for (int i = from; i < to; i++) {
            long key = key(i);
            put(target, next[(int) ((key - min) >>> shift)]++, key, entry(i));
        }
        target.copyTo(pairs, from * PAIR_BYTES, (to - from) * PAIR_BYTES);
    }

    private void insertionSort(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            long key = key(i);
            int entry = entry(i);
            int at = i;
            for (; at > from && key(at - 1) > key; at--) {
                put(pairs, at, key(at - 1), entry(at - 1));
            }
            put(pairs, at, key, entry);
        }
    }
}
