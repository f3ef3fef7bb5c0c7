package org.adit.server.mining.patterns.itemsets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Keeps the prefixes that a count finds for as long as they fit, so that listing them takes no second search. Any
 * thread may call.
 */
final class PrefixBuffer {
    /** A run of this many sets is a few hundred kilobytes of text, which one thread can format ahead of another. */
    private static final int SETS_PER_RUN = 1 << 13;

    private final List<PrefixBatch> batches = new ArrayList<>();
    private long room;

    PrefixBuffer(long bytes) {
        this.room = bytes;
    }

    private synchronized boolean add(PrefixBatch batch) {
        room -= Integer.BYTES * (batch.prefixes().length + 16L);
        if (room <= 0) {
            batches.clear();
        }
        return room > 0 && batches.add(batch);
    }

    private synchronized boolean isWhole() {
        return room > 0;
    }

    /** All sets in the order of the search, as runs of about equal size; or nothing if they did not fit. */
    synchronized Optional<List<List<PrefixBatch>>> runs() {
        batches.sort(Comparator.comparingInt(PrefixBatch::task));
        List<List<PrefixBatch>> runs = new ArrayList<>();
        long sets = SETS_PER_RUN;
        for (PrefixBatch batch : batches) {
            if (sets >= SETS_PER_RUN) {
                runs.add(new ArrayList<>());
                sets = 0;
            }
            runs.getLast().add(batch);
            sets += batch.sets();
        }
        return isWhole() ? Optional.of(runs) : Optional.empty();
    }

    /** Takes one thread's sets. */
    final class Writer implements PrefixSink {
        private boolean keeps = isWhole();
        private int[] prefixes = new int[0];
        private int size;
        private long sets;
        private int task;

        void keep(int task, Runnable search) {
            this.task = task;
            search.run();
            flush();
        }

        @Override
        public void accept(Prefix prefix, int count) {
            if (keeps) {
                addPrefix(prefix, count, 0);
                added(1, prefix);
            }
        }

        @Override
        public void accept(Prefix prefix, Subsets subsets) {
            if (keeps && subsets.size > 0) {
                addPrefix(prefix, -subsets.size, 1 + subsets.width + 2 * subsets.size);
                prefixes[size++] = subsets.width;
                append(subsets.items, subsets.width);
                append(subsets.masks, subsets.size);
                append(subsets.counts, subsets.size);
                added(subsets.size, prefix);
            }
        }

        /** Also makes room for so many more numbers. */
        private void addPrefix(Prefix prefix, int head, int more) {
            int end = size + PrefixBatch.HEAD + prefix.length + prefix.optionals + more;
            if (prefixes.length < end) {
                prefixes = Arrays.copyOf(prefixes, 2 * end);
            }
            prefixes[size++] = head;
            prefixes[size++] = prefix.length;
            prefixes[size++] = prefix.optionals;
            append(prefix.items, prefix.length);
            append(prefix.optional, prefix.optionals);
        }

        private void append(int[] numbers, int count) {
            System.arraycopy(numbers, 0, prefixes, size, count);
            size += count;
        }

        private void added(long subsets, Prefix prefix) {
            sets += subsets << Math.min(prefix.optionals, Integer.SIZE);
            if (sets >= SETS_PER_RUN) {
                flush();
            }
        }

        private void flush() {
            if (size > 0) {
                keeps = add(new PrefixBatch(task, Arrays.copyOf(prefixes, size), sets));
                size = 0;
                sets = 0;
            }
        }
    }
}
