package org.adit.server.service.patterns;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.result.ItemText;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.mining.patterns.itemsets.Itemsets;
import org.adit.server.mining.patterns.itemsets.SetFamily;

/** Writes itemsets as lines of CSV. For one thread. */
final class ItemsetLines implements Itemsets.Packer {
    private static final int BLOCK_BYTES = 1 << 19;
    private static final int CACHED_ENDINGS = 1 << 13;

    /** What a line takes beside its names, at most, with room to write by words. */
    private static final int FRAME_BYTES = 64;

    private static final int MIN_OPTIONALS_FOR_HALVES = 3;
    private static final int MAX_OPTIONALS_IN_HEAD = 6;
    private static final int MAX_BYTES_FOR_HALVES = BLOCK_BYTES >> MAX_OPTIONALS_IN_HEAD;

    private static final int OPENING_BYTES = 2;
    private static final long OPENING = ByteScanner.word(padded("\"{"), 0);

    private final byte[][] names;
    private final int baskets;
    private final Queue<byte[]> spareBlocks;
    private final ObjIntConsumer<ByteBuffer> outlet;
    private final byte[][] endings = new byte[CACHED_ENDINGS][];
    private final int[] countOfEnding = new int[CACHED_ENDINGS];

    /** For each bit of a family: its name, the length of that, and its first word. */
    private final byte[][] nameOfBit = new byte[Long.SIZE][];

    private final int[] lengths = new int[Long.SIZE];
    private final long[] words = new long[Long.SIZE];

    /** The heads of some lines, one after the other, and then their tail. */
    private byte[] halves = new byte[0];

    private final int[] headStarts = new int[(1 << MAX_OPTIONALS_IN_HEAD) + 1];
    private byte[] block = new byte[0];
    private int filled;

    private ItemsetLines(byte[][] names, int baskets, Queue<byte[]> spareBlocks, ObjIntConsumer<ByteBuffer> outlet) {
        this.names = names;
        this.baskets = baskets;
        this.spareBlocks = spareBlocks;
        this.outlet = outlet;
    }

    /** The lines of all sets. A buffer that has been read is used again, as fresh memory costs more than its text. */
    static Iterable<ByteBuffer> of(Itemsets sets, List<String> names, int baskets) {
        byte[][] cells = names.stream()
                .map(name -> padded(ItemText.ofOne(name).replace("\"", "\"\"") + ItemText.SEPARATOR))
                .toArray(byte[][]::new);
        return () -> {
            Queue<byte[]> spare = Collections.asLifoQueue(new ConcurrentLinkedDeque<>());
            Iterator<ByteBuffer> blocks = sets.<ByteBuffer>stream(
                            outlet -> new ItemsetLines(cells, baskets, spare, outlet))
                    .iterator();
            return new Iterator<>() {
                private byte[] read = new byte[0];

                @Override
                public boolean hasNext() {
                    return blocks.hasNext();
                }

                @Override
                @SuppressWarnings("ByteBufferBackingArray") // The whole array is wanted.
                public ByteBuffer next() {
                    if (read.length == BLOCK_BYTES) {
                        spare.add(read);
                    }
                    ByteBuffer block = blocks.next();
                    read = block.array();
                    return block;
                }
            };
        };
    }

    /** With room to copy it by words. */
    private static byte[] padded(String text) {
        return (text + " ".repeat(ByteScanner.PADDING)).getBytes(UTF_8);
    }

    @Override
    public boolean visit(int[] items, int length, int count) {
        int longest = FRAME_BYTES;
        for (int at = 0; at < length; at++) {
            longest += names[items[at]].length;
        }
        int end = open(longest);
        for (int at = 0; at < length; at++) {
            byte[] name = names[items[at]];
            System.arraycopy(name, 0, block, end, name.length);
            end += name.length - ByteScanner.PADDING;
        }
        filled = end(block, end, ending(count));
        return true;
    }

    @Override
    public void visit(SetFamily family) {
        int longest = FRAME_BYTES;
        for (int bit = 0; bit < family.width; bit++) {
            byte[] name = names[family.items[bit]];
            nameOfBit[bit] = name;
            lengths[bit] = name.length - ByteScanner.PADDING;
            words[bit] = ByteScanner.word(name, 0);
            longest += lengths[bit];
        }
        int optionals = Long.bitCount(family.optional);
        for (int at = 0; at < family.size; at++) {
            byte[] ending = ending(family.counts[at]);
            if (optionals >= MIN_OPTIONALS_FOR_HALVES && longest <= MAX_BYTES_FOR_HALVES) {
                writeInHalves(family.masks[at], family.optional, ending, longest);
                continue;
            }
            long subset = 0;
            do {
                int from = open(longest);
                filled = end(block, writeNames(family.masks[at] | subset, block, from), ending);
            } while ((subset = SetFamily.after(subset, family.optional)) != 0);
        }
    }

    /** Many optional items give many lines but few different halves of lines, so each half is put together once. */
    private void writeInHalves(long fixed, long optional, byte[] ending, int longest) {
        int inHead = Math.min(MAX_OPTIONALS_IN_HEAD, (Long.bitCount(optional) + 1) / 2);
        long later = optional;
        for (int passed = 0; passed < inHead; passed++) {
            later &= later - 1;
        }
        long head = Long.lowestOneBit(later) - 1;
        int heads = 1 << inHead;
        if (halves.length < (heads + 1) * longest) {
            halves = new byte[(heads + 1) * longest];
        }
        long subset = 0;
        for (int at = 0; at < heads; at++, subset = SetFamily.after(subset, optional & head)) {
            ByteScanner.putWord(halves, headStarts[at], OPENING);
            headStarts[at + 1] = writeNames((fixed & head) | subset, halves, headStarts[at] + OPENING_BYTES);
        }
        // The ending replaces the last separator, which is the head's if the tail has no item.
        int gap = ItemText.SEPARATOR.length();
        int tailStart = headStarts[heads] + gap;
        do {
            long tail = (fixed & ~head) | subset;
            int overlap = tail == 0 ? gap : 0;
            int tailEnd = end(halves, writeNames(tail, halves, tailStart), ending);
            join(heads, overlap, tailStart - overlap, tailEnd, longest);
        } while ((subset = SetFamily.after(subset, later)) != 0);
    }

    /** Writes a line for each head, without so many of its last bytes, and with the tail. */
    private void join(int heads, int overlap, int tailStart, int tailEnd, int longest) {
        reserve(heads * longest);
        int end = filled;
        for (int at = 0; at < heads; at++) {
            int length = headStarts[at + 1] - headStarts[at] - overlap;
            System.arraycopy(halves, headStarts[at], block, end, length);
            System.arraycopy(halves, tailStart, block, end + length, tailEnd - tailStart);
            end += length + tailEnd - tailStart;
        }
        filled = end;
    }

    private int writeNames(long set, byte[] target, int from) {
        int end = from;
        for (long rest = set; rest != 0; rest &= rest - 1) {
            int bit = Long.numberOfTrailingZeros(rest);
            int length = lengths[bit];
            ByteScanner.putWord(target, end, words[bit]);
            for (int done = Long.BYTES; done < length; done += Long.BYTES) {
                ByteScanner.putWord(target, end + done, ByteScanner.word(nameOfBit[bit], done));
            }
            end += length;
        }
        return end;
    }

    /** Starts a line of at most this length, and returns where its names go. */
    private int open(int longest) {
        reserve(longest);
        ByteScanner.putWord(block, filled, OPENING);
        return filled + OPENING_BYTES;
    }

    private void reserve(int bytes) {
        if (filled + bytes > block.length) {
            flush();
            if (bytes > block.length) {
                byte[] spare = bytes > BLOCK_BYTES ? null : spareBlocks.poll();
                block = spare != null ? spare : new byte[Math.max(BLOCK_BYTES, bytes)];
            }
        }
    }

    /** Puts the ending in place of the last separator, and returns the position after it. */
    private static int end(byte[] target, int endOfNames, byte[] ending) {
        int from = endOfNames - ItemText.SEPARATOR.length();
        System.arraycopy(ending, 0, target, from, ending.length);
        return from + ending.length;
    }

    private byte[] ending(int count) {
        int slot = count & (CACHED_ENDINGS - 1);
        if (countOfEnding[slot] != count) {
            countOfEnding[slot] = count;
            endings[slot] = ("}\"," + count + "," + (double) count / baskets + "\n").getBytes(UTF_8);
        }
        return endings[slot];
    }

    /** A few lines go as a copy, so that they do not take up a whole block while they wait. */
    @Override
    public void flush() {
        if (filled >= BLOCK_BYTES / 8) {
            outlet.accept(ByteBuffer.wrap(block, 0, filled), block.length);
            block = new byte[0];
        } else if (filled > 0) {
            outlet.accept(ByteBuffer.wrap(Arrays.copyOf(block, filled)), filled);
        }
        filled = 0;
    }
}
