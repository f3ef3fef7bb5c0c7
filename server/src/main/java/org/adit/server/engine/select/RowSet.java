package org.adit.server.engine.select;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.Words;
import org.roaringbitmap.BitmapContainer;
import org.roaringbitmap.Container;

/** The rows of a cover, as one Roaring container a block. Immutable. */
public final class RowSet {

    private final Container[] blocks;
    private final RowSample sample;
    private final long count;
    private final long bytes;

    private RowSet(Container[] blocks, RowSample sample) {
        this.blocks = blocks;
        this.sample = sample;
        long rows = 0;
        long size = 8L * RowSample.MAX_WORDS;
        for (Container block : blocks) {
            rows += block.getCardinality();
            size += block.getSizeInBytes() + 48;
        }
        this.count = rows;
        this.bytes = size;
    }

    public long count() {
        return count;
    }

    public int count(int block) {
        return blocks[block].getCardinality();
    }

    public long bytes() {
        return bytes;
    }

    /** The most bytes that a set over these blocks can take. */
    static long maxBytes(int blocks) {
        return 8L * RowSample.MAX_WORDS + blocks * (8L * Words.LENGTH + 48);
    }

    public void read(int block, long[] words) {
        Words.fromContainer(blocks[block], words);
    }

    public boolean contains(int block, char row) {
        return blocks[block].contains(row);
    }

    public RowSample sample() {
        return sample;
    }

    /** For each block its number of rows, and then the rows: listed if they are few, else as words. */
    public byte[] encode() {
        ByteBuffer encoded = ByteBuffer.allocate((int) bytes).order(ByteOrder.LITTLE_ENDIAN);
        long[] words = Words.create();
        for (Container block : blocks) {
            encoded.putInt(block.getCardinality());
            if (block instanceof BitmapContainer) {
                Words.fromContainer(block, words);
                encoded.asLongBuffer().put(words);
                encoded.position(encoded.position() + Words.LENGTH * Long.BYTES);
            } else {
                block.forEach(row -> encoded.putChar(row));
            }
        }
        return Arrays.copyOf(encoded.array(), encoded.position());
    }

    public static RowSet decode(byte[] bytes, List<Block> layout) {
        ByteBuffer encoded = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        Builder rows = new Builder(layout);
        long[] words = Words.create();
        for (Block block : layout) {
            int count = encoded.getInt();
            if (count > Builder.MAX_LISTED_ROWS) {
                encoded.asLongBuffer().get(words);
                encoded.position(encoded.position() + Words.LENGTH * Long.BYTES);
            } else {
                Words.clear(words);
                for (int i = 0; i < count; i++) {
                    char row = encoded.getChar();
                    words[row >>> 6] |= 1L << row;
                }
            }
            rows.put(block.index(), words, Workspace.ofThisThread());
        }
        return rows.build();
    }

    /** Collects a set. Several threads may each put their own blocks. */
    static final class Builder {
        /** Longer lists of rows take less room than a bitmap, but far more time to write and read. */
        private static final int MAX_LISTED_ROWS = 256;

        private final List<Block> layout;
        private final Container[] blocks;
        private final long[] sample;

        Builder(List<Block> layout) {
            this.layout = layout;
            this.blocks = new Container[layout.size()];
            this.sample = new long
                    [RowSample.wordsFor(layout.stream().mapToLong(Block::rows).sum())];
        }

        void put(int block, long[] words, Workspace workspace) {
            int count = Words.count(words);
            blocks[block] = count > MAX_LISTED_ROWS
                    ? new BitmapContainer(words.clone(), count)
                    : Words.toContainer(words, workspace.rows);
            int first = (int) ((long) block * sample.length / blocks.length);
            int samples = (int) ((block + 1L) * sample.length / blocks.length) - first;
            int used = Math.ceilDiv(layout.get(block).rows(), Long.SIZE);
            for (int i = 0; i < samples; i++) {
                sample[first + i] = words[i * used / samples];
            }
        }

        RowSet build() {
            return new RowSet(blocks, new RowSample(sample));
        }
    }
}
