package org.adit.server.service.patterns;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.result.ItemText;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.mining.patterns.itemsets.Itemsets;

/** Writes itemsets as lines of CSV. A line starts as the one before it as far as their items agree. For one thread. */
final class ItemsetLines implements Itemsets.Packer {
    private static final int BLOCK_BYTES = 1 << 16;
    private static final int CACHED_ENDINGS = 1 << 12;
    private static final String OPENING = "\"{";

    private final byte[][] names;
    private final int baskets;
    private final ObjIntConsumer<ByteBuffer> outlet;
    private final byte[][] endings = new byte[CACHED_ENDINGS][];
    private final int[] countOfEnding = new int[CACHED_ENDINGS];
    private byte[] block = new byte[0];
    private int handedOn;
    private int filled;
    private byte[] line = padded(OPENING);

    /** Where the line's text of each item starts. */
    private int[] starts = {OPENING.length()};

    ItemsetLines(byte[][] names, int baskets, ObjIntConsumer<ByteBuffer> outlet) {
        this.names = names;
        this.baskets = baskets;
        this.outlet = outlet;
    }

    /** Each name as it stands in a quoted cell, with the separator after it. */
    static byte[][] spell(List<String> names) {
        return names.stream()
                .map(name -> padded(ItemText.ofOne(name).replace("\"", "\"\"") + ItemText.SEPARATOR))
                .toArray(byte[][]::new);
    }

    /** With room to copy it by words. */
    private static byte[] padded(String text) {
        return (text + " ".repeat(ByteScanner.PADDING)).getBytes(UTF_8);
    }

    @Override
    public boolean visit(int[] items, int length, int unchanged, int count) {
        if (starts.length <= length) {
            starts = Arrays.copyOf(starts, 2 * length);
        }
        int end = starts[unchanged];
        for (int at = unchanged; at < length; at++) {
            byte[] name = names[items[at]];
            if (line.length < end + name.length) {
                line = Arrays.copyOf(line, 2 * (end + name.length));
            }
            int bytes = name.length - ByteScanner.PADDING;
            if (bytes <= Long.BYTES) {
                ByteScanner.putWord(line, end, ByteScanner.word(name, 0));
            } else {
                System.arraycopy(name, 0, line, end, bytes);
            }
            end += bytes;
            starts[at + 1] = end;
        }
        append(end - ItemText.SEPARATOR.length(), ending(count));
        return true;
    }

    private byte[] ending(int count) {
        int slot = count & (CACHED_ENDINGS - 1);
        if (countOfEnding[slot] != count) {
            countOfEnding[slot] = count;
            endings[slot] = ("}\"," + count + "," + (double) count / baskets + "\n").getBytes(UTF_8);
        }
        return endings[slot];
    }

    private void append(int length, byte[] ending) {
        if (filled + length + ending.length > block.length) {
            flush();
            block = new byte[Math.max(BLOCK_BYTES, length + ending.length)];
            handedOn = 0;
            filled = 0;
        }
        System.arraycopy(line, 0, block, filled, length);
        System.arraycopy(ending, 0, block, filled + length, ending.length);
        filled += length + ending.length;
    }

    @Override
    public void flush() {
        if (filled > handedOn) {
            outlet.accept(ByteBuffer.wrap(block, handedOn, filled - handedOn), filled - handedOn);
            handedOn = filled;
        }
    }
}
