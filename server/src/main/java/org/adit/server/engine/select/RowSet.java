package org.adit.server.engine.select;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.Words;

/** The rows of a cover, block by block: as a bitmap, or as a list if they are few. Immutable. */
public final class RowSet {
    /** Longer lists of rows take less room than a bitmap, but far more time to write and read. */
    private static final int MAX_LISTED_ROWS = 256;

    private static final int OVERHEAD_BYTES = 48;

    private final Part[] blocks;
    private final RowSample sample;
    private final long count;
    private final long bytes;

    /** The rows of one block. One of the arrays is empty. */
    @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
    private record Part(int count, long[] bitmap, char[] listed) {
        static final Part EMPTY = new Part(0, new long[0], new char[0]);

        boolean isListed() {
            return count <= MAX_LISTED_ROWS;
        }
    }

    private RowSet(Part[] blocks, RowSample sample) {
        this.blocks = blocks;
        this.sample = sample;
        long rows = 0;
        long size = 8L * RowSample.MAX_WORDS;
        for (Part block : blocks) {
            rows += block.count;
            size += 8L * block.bitmap.length + 2L * block.listed.length + OVERHEAD_BYTES;
        }
        this.count = rows;
        this.bytes = size;
    }

    public long count() {
        return count;
    }

    public int count(int block) {
        return blocks[block].count;
    }

    public long bytes() {
        return bytes;
    }

    /** The most bytes that a set over these blocks can take. */
    static long maxBytes(int blocks) {
        return 8L * RowSample.MAX_WORDS + blocks * (8L * Words.LENGTH + OVERHEAD_BYTES);
    }

    public void read(int block, long[] words) {
        Part part = blocks[block];
        if (part.isListed()) {
            Words.fromRows(part.listed, part.count, words);
        } else {
            Words.copy(part.bitmap, words);
        }
    }

    /** A block's bitmap, which must not be changed. It is the set's own, or else the scratch array. */
    public long[] view(int block, long[] scratch) {
        if (blocks[block].isListed()) {
            read(block, scratch);
            return scratch;
        }
        return blocks[block].bitmap;
    }

    public boolean contains(int block, char row) {
        Part part = blocks[block];
        return part.isListed() ? Arrays.binarySearch(part.listed, row) >= 0 : Words.bit(part.bitmap, row) != 0;
    }

    public RowSample sample() {
        return sample;
    }

    /** For each block its number of rows, and then the rows: listed if they are few, else as words. */
    public byte[] encode() {
        ByteBuffer encoded = ByteBuffer.allocate((int) bytes).order(ByteOrder.LITTLE_ENDIAN);
        for (Part block : blocks) {
            encoded.putInt(block.count).asLongBuffer().put(block.bitmap);
            encoded.position(encoded.position() + block.bitmap.length * Long.BYTES);
            for (char row : block.listed) {
                encoded.putChar(row);
            }
        }
        return Arrays.copyOf(encoded.array(), encoded.position());
    }

    public static RowSet decode(byte[] bytes, List<Block> layout) {
        ByteBuffer encoded = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        Builder rows = new Builder(layout);
        long[] words = Words.create();
        char[] listed = new char[MAX_LISTED_ROWS];
        for (Block block : layout) {
            int count = encoded.getInt();
            if (count > MAX_LISTED_ROWS) {
                encoded.asLongBuffer().get(words);
                encoded.position(encoded.position() + Words.LENGTH * Long.BYTES);
            } else {
                encoded.asCharBuffer().get(listed, 0, count);
                encoded.position(encoded.position() + count * Character.BYTES);
                Words.fromRows(listed, count, words);
            }
            rows.put(block.index(), words, Workspace.ofThisThread());
        }
        return rows.build();
    }

    /** Collects a set. Several threads may each put their own blocks. */
    static final class Builder {
        private final List<Block> layout;
        private final Part[] blocks;
        private final long[] sample;

        Builder(List<Block> layout) {
            this.layout = layout;
            this.blocks = new Part[layout.size()];
            this.sample = new long
                    [RowSample.wordsFor(layout.stream().mapToLong(Block::rows).sum())];
        }

        void put(int block, long[] words, Workspace workspace) {
            int count = Words.count(words);
            if (count > MAX_LISTED_ROWS) {
                blocks[block] = new Part(count, words.clone(), Part.EMPTY.listed);
            } else {
                Words.toRows(words, count, workspace.rows);
                blocks[block] = new Part(count, Part.EMPTY.bitmap, Arrays.copyOf(workspace.rows, count));
            }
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
