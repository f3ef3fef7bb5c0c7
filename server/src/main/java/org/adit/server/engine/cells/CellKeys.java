package org.adit.server.engine.cells;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Packs the groups of a cell into a key of one or more longs, so that keys sort in the order of their cells.
 *
 * <p>Each axis takes as many bits as its highest group needs, with the first axis in the highest bits. With axes of 3
 * and 20 groups, which take 2 and 5 bits, cell (2, 7) has the key 2 * 32 + 7. An axis never spans two longs, and the
 * sign bit stays clear.
 */
final class CellKeys {
    private static final int WORD_BITS = Long.SIZE - 1;

    private final int[] axes;
    private final int[] bits;
    private final int[] wordOf;
    private final int[] shiftOf;
    private final int[] bitsInWord;

    CellKeys(int[] axes, int[] sizes) {
        this.axes = axes;
        this.bits = Arrays.stream(sizes)
                .map(size -> Integer.SIZE - Integer.numberOfLeadingZeros(size - 1))
                .toArray();
        this.wordOf = new int[axes.length];
        this.shiftOf = new int[axes.length];
        int[] used = new int[axes.length + 1];
        int word = 0;
        for (int position = 0; position < axes.length; position++) {
            word += used[word] + bits[position] > WORD_BITS ? 1 : 0;
            wordOf[position] = word;
            used[word] += bits[position];
            shiftOf[position] = -used[word];
        }
        Arrays.setAll(shiftOf, position -> shiftOf[position] + used[wordOf[position]]);
        this.bitsInWord = Arrays.copyOf(used, word + 1);
    }

    int words() {
        return bitsInWord.length;
    }

    int bitsIn(int word) {
        return bitsInWord[word];
    }

    /** For each row, writes its key into {@code key} and then calls the visitor with the row's number. */
    void forEachRow(DecodedRows decoded, long[] key, IntConsumer visitor) {
        long[][] chunk = new long[words()][Math.min(decoded.rows(), CellTable.CHUNK_ROWS)];
        for (int from = 0; from < decoded.rows(); from += CellTable.CHUNK_ROWS) {
            int rows = Math.min(CellTable.CHUNK_ROWS, decoded.rows() - from);
            for (long[] word : chunk) {
                Arrays.fill(word, 0);
            }
            for (int position = 0; position < axes.length; position++) {
                decoded.appendDigit(axes[position], 1L << bits[position], from, rows, chunk[wordOf[position]]);
            }
            for (int i = 0; i < rows; i++) {
                for (int word = 0; word < key.length; word++) {
                    key[word] = chunk[word][i];
                }
                visitor.accept(from + i);
            }
        }
    }

    long[] pack(List<Integer> groups) {
        long[] key = new long[words()];
        for (int position = 0; position < axes.length; position++) {
            key[wordOf[position]] |= (long) groups.get(position) << shiftOf[position];
        }
        return key;
    }

    int group(long[] cells, int at, int position) {
        return (int) ((cells[at + wordOf[position]] >>> shiftOf[position]) & ((1L << bits[position]) - 1));
    }

    int compare(long[] left, int leftAt, long[] right, int rightAt) {
        for (int word = 0; word < bitsInWord.length; word++) {
            if (left[leftAt + word] != right[rightAt + word]) {
                return Long.compare(left[leftAt + word], right[rightAt + word]);
            }
        }
        return 0;
    }
}
