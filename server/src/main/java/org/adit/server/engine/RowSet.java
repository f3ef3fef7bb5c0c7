package org.adit.server.engine;

import java.util.List;
import org.adit.server.kernel.Words;
import org.roaringbitmap.BitmapContainer;
import org.roaringbitmap.Container;

/** The rows of a cover, as one Roaring container a block. Immutable. */
final class RowSet {
    /** The words of a sketch, spread evenly over the table. */
    static final int SKETCH_WORDS = 512;

    private final Container[] blocks;
    private final long[] sketch;
    private final long count;
    private final long bytes;

    private RowSet(Container[] blocks, long[] sketch) {
        this.blocks = blocks;
        this.sketch = sketch;
        long rows = 0;
        long size = 8L * sketch.length;
        for (Container block : blocks) {
            rows += block.getCardinality();
            size += block.getSizeInBytes() + 48;
        }
        this.count = rows;
        this.bytes = size;
    }

    long count() {
        return count;
    }

    int count(int block) {
        return blocks[block].getCardinality();
    }

    long bytes() {
        return bytes;
    }

    /** The most bytes that a set over these blocks can take. */
    static long maxBytes(int blocks) {
        return 8L * SKETCH_WORDS + blocks * (8L * Words.LENGTH + 48);
    }

    void read(int block, long[] words) {
        Words.fromContainer(blocks[block], words);
    }

    /** The same sample of rows from every set of a table, to estimate how far two sets differ. Do not change it. */
    long[] sketch() {
        return sketch;
    }

    /** Collects a set. Several threads may each put their own blocks. */
    static final class Builder {
        /** Longer lists of rows take less room than a bitmap, but far more time to write and read. */
        private static final int MAX_LISTED_ROWS = 256;

        private final List<Block> layout;
        private final Container[] blocks;
        private final long[] sketch = new long[SKETCH_WORDS];

        Builder(List<Block> layout) {
            this.layout = layout;
            this.blocks = new Container[layout.size()];
        }

        void put(int block, long[] words, Workspace workspace) {
            int count = Words.count(words);
            blocks[block] = count > MAX_LISTED_ROWS
                    ? new BitmapContainer(words.clone(), count)
                    : Words.toContainer(words, workspace.rows);
            int first = (int) ((long) block * SKETCH_WORDS / blocks.length);
            int samples = (int) ((block + 1L) * SKETCH_WORDS / blocks.length) - first;
            int used = Math.ceilDiv(layout.get(block).rows(), Long.SIZE);
            for (int i = 0; i < samples; i++) {
                sketch[first + i] = words[i * used / samples];
            }
        }

        RowSet build() {
            return new RowSet(blocks, sketch);
        }
    }
}
