package org.adit.server.command;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.result.ItemText;
import org.adit.server.mining.itemsets.Itemsets;

/** Writes itemsets as lines of CSV. A line starts as the one before it as far as their items agree. For one thread. */
final class ItemsetLines implements Itemsets.Packer {
    private static final int BLOCK_CHARS = 1 << 15;
    private static final int CACHED_ENDINGS = 1 << 12;
    private static final String OPENING = "\"{";

    private final char[][] names;
    private final int baskets;
    private final ObjIntConsumer<char[]> outlet;
    private final char[][] endings = new char[CACHED_ENDINGS][];
    private final int[] countOfEnding = new int[CACHED_ENDINGS];
    private final char[] block = new char[BLOCK_CHARS];
    private int filled;
    private char[] line = OPENING.toCharArray();

    /** Where the line's text of each item starts. */
    private int[] starts = {OPENING.length()};

    ItemsetLines(char[][] names, int baskets, ObjIntConsumer<char[]> outlet) {
        this.names = names;
        this.baskets = baskets;
        this.outlet = outlet;
    }

    /** Each name as it stands in a quoted cell, with the separator after it. */
    static char[][] spell(List<String> names) {
        return names.stream()
                .map(name -> (ItemText.ofOne(name).replace("\"", "\"\"") + ItemText.SEPARATOR).toCharArray())
                .toArray(char[][]::new);
    }

    @Override
    public boolean visit(int[] items, int length, int unchanged, int count) {
        if (starts.length <= length) {
            starts = Arrays.copyOf(starts, 2 * length);
        }
        int end = starts[unchanged];
        for (int at = unchanged; at < length; at++) {
            char[] name = names[items[at]];
            if (line.length < end + name.length) {
                line = Arrays.copyOf(line, 2 * (end + name.length));
            }
            for (char c : name) {
                line[end++] = c;
            }
            starts[at + 1] = end;
        }
        append(line, end - ItemText.SEPARATOR.length());
        int slot = count % CACHED_ENDINGS;
        if (countOfEnding[slot] != count) {
            countOfEnding[slot] = count;
            endings[slot] = ("}\"," + count + "," + (double) count / baskets + "\n").toCharArray();
        }
        append(endings[slot], endings[slot].length);
        return true;
    }

    private void append(char[] text, int length) {
        if (filled + length > block.length) {
            flush();
        }
        if (length > block.length) {
            outlet.accept(Arrays.copyOf(text, length), Character.BYTES * length);
        } else {
            System.arraycopy(text, 0, block, filled, length);
            filled += length;
        }
    }

    @Override
    public void flush() {
        if (filled > 0) {
            outlet.accept(Arrays.copyOf(block, filled), Character.BYTES * filled);
            filled = 0;
        }
    }
}
