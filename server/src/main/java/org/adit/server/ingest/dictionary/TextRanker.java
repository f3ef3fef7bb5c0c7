package org.adit.server.ingest.dictionary;

import java.util.List;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.ingest.cell.MissingMarkers;
import org.adit.server.ingest.spill.ColumnChunk;
import org.adit.server.kernel.Memory;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Scratch;
import org.agrona.collections.IntArrayList;

/**
 * Builds the dictionary of a text column, by sorting its entries in the order of their UTF-8 bytes.
 *
 * <p>The text stays where it is in the spill. Each entry's first eight bytes are its key, and the keys are sorted.
 * Entries with equal keys form a run. If their text ends within those bytes, they are one value and get the next code.
 * Otherwise the run is sorted again by its next eight bytes, and so on. So text is read only as far as it takes to tell
 * entries apart.
 *
 * <p>One thread ranks a column.
 */
public final class TextRanker {

    private final KeySorter keys;
    private final Memory spill;
    /** For each entry, its {@link SortedText#span}. */
    private final Memory spans;

    private TextRanker(KeySorter keys, Memory spill, Memory spans) {
        this.keys = keys;
        this.spill = spill;
        this.spans = spans;
    }

    /** Writes each entry's code and returns the distinct values, which last as long as the keys. */
    public static SortedText rank(
            List<ColumnChunk> chunks, MissingMarkers missing, KeySorter keys, Codes codeOfEntry, Scratch working) {
        TextRanker ranker = new TextRanker(
                keys,
                new Memory(chunks.getFirst().spill()),
                new Memory(working.allocate((long) codeOfEntry.rows() * Long.BYTES)));
        ranker.collect(chunks, missing);
        int distinct = ranker.sortAndNumber(new Memory(codeOfEntry.data()));
        for (int i = 0; i < distinct; i++) {
            keys.setKey(i, ranker.spans.getLong(keys.key(i) * Long.BYTES));
        }
        return new SortedText(ranker.spill, keys, distinct);
    }

    private void collect(List<ColumnChunk> chunks, MissingMarkers missing) {
        keys.clear();
        int entry = 0;
        for (ColumnChunk chunk : chunks) {
            byte[] text = chunk.text();
            int[] bounds = chunk.bounds();
            long offset = chunk.textOffset();
            for (int i = 0; i + 1 < bounds.length; i++, entry++) {
                int length = bounds[i + 1] - bounds[i];
                if (!missing.isMissing(text, bounds[i], bounds[i + 1])) {
                    spans.putLong((long) entry * Long.BYTES, SortedText.span(offset + bounds[i], length));
                    keys.add(keyOf(ByteScanner.prefix(text, bounds[i], length)), entry);
                }
            }
        }
    }

    /** A key that compares as these bytes do. Text holds no zero byte, so padding with zeros puts a prefix first. */
    private static long keyOf(long littleEndianBytes) {
        return Long.reverseBytes(littleEndianBytes) ^ Long.MIN_VALUE;
    }

    /**
     * Gives each entry its code, and returns the number of distinct values. The stack holds the end of each run that is
     * being refined, so its depth says how many bytes have been compared. Keys that have been passed are no longer
     * needed, and key {@code i} is overwritten with an entry of value {@code i}.
     */
    private int sortAndNumber(Memory codeOfEntry) {
        IntArrayList runEnds = new IntArrayList();
        runEnds.pushInt(keys.size());
        keys.sort(0, keys.size());
        int distinct = 0;
        for (int from = 0; from < keys.size(); ) {
            while (runEnds.getInt(runEnds.size() - 1) == from) {
                runEnds.popInt();
            }
            int limit = runEnds.getInt(runEnds.size() - 1);
            int to = from + 1;
            while (to < limit && keys.key(to) == keys.key(from)) {
                to++;
            }
            if (to - from > 1 && (keys.key(from) & 0xff) != 0) {
                sortOnLaterBytes(from, to, runEnds.size() * Long.BYTES);
                runEnds.pushInt(to);
            } else {
                keys.setKey(distinct++, keys.entry(from));
                for (; from < to; from++) {
                    codeOfEntry.putInt((long) keys.entry(from) * Integer.BYTES, distinct);
                }
            }
        }
        return distinct;
    }

    private void sortOnLaterBytes(int from, int to, int skipped) {
        // Two loops, because the processor overlaps cache misses only if they do not depend on each other.
        for (int i = from; i < to; i++) {
            keys.setKey(i, spans.getLong((long) keys.entry(i) * Long.BYTES));
        }
        for (int i = from; i < to; i++) {
            keys.setKey(i, keyAt(keys.key(i), skipped));
        }
        keys.sort(from, to);
    }

    private long keyAt(long span, int skipped) {
        int left = Math.min(Long.BYTES, SortedText.lengthAt(span) - skipped);
        // The entry is at least eight bytes long, so its last eight can be read and the surplus shifted out.
        long bytes = spill.getLong(SortedText.offsetAt(span) + skipped + left - Long.BYTES);
        int halfSurplus = (Long.BYTES - left) * Byte.SIZE / 2;
        return keyOf(bytes >>> halfSurplus >>> halfSurplus);
    }
}
