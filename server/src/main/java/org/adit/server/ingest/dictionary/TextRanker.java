package org.adit.server.ingest.dictionary;

import java.util.List;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.ingest.cell.MissingMarkers;
import org.adit.server.ingest.spill.ColumnChunk;
import org.adit.server.kernel.Memory;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Scratch;
import org.agrona.collections.IntArrayList;

/** Makes the dictionary of a text column, by sorting its entries on eight bytes at a time. */
public final class TextRanker {

    private final KeySorter keys;
    private final Memory spill;
    /** For each entry, its {@link SortedText#place}. */
    private final Memory places;

    private TextRanker(KeySorter keys, Memory spill, Memory places) {
        this.keys = keys;
        this.spill = spill;
        this.places = places;
    }

    /** Writes each entry's code and returns the distinct values, which last as long as the keys. */
    public static SortedText rank(
            List<ColumnChunk> pieces, MissingMarkers missing, KeySorter keys, Codes codeOfEntry, Scratch working) {
        TextRanker ranker = new TextRanker(
                keys,
                new Memory(pieces.getFirst().spill()),
                new Memory(working.allocate((long) codeOfEntry.rows() * Long.BYTES)));
        ranker.collect(pieces, missing);
        int distinct = ranker.sortAndNumber(new Memory(codeOfEntry.data()));
        for (int i = 0; i < distinct; i++) {
            keys.setKey(i, ranker.places.getLong(keys.key(i) * Long.BYTES));
        }
        return new SortedText(ranker.spill, keys, distinct);
    }

    private void collect(List<ColumnChunk> pieces, MissingMarkers missing) {
        keys.clear();
        int entry = 0;
        for (ColumnChunk piece : pieces) {
            byte[] text = piece.text();
            int[] bounds = piece.bounds();
            long offset = piece.textOffset();
            for (int i = 0; i + 1 < bounds.length; i++, entry++) {
                int length = bounds[i + 1] - bounds[i];
                if (!missing.isMissing(text, bounds[i], bounds[i + 1])) {
                    places.putLong((long) entry * Long.BYTES, SortedText.place(offset + bounds[i], length));
                    keys.add(keyOf(ByteScanner.prefix(text, bounds[i], length)), entry);
                }
            }
        }
    }

    /** A key that compares as these bytes do. Text holds no zero byte, so padding with zeros puts a prefix first. */
    private static long keyOf(long littleEndianBytes) {
        return Long.reverseBytes(littleEndianBytes) ^ Long.MIN_VALUE;
    }

    /** Takes runs of equal keys from left to right; one whose text goes on is sorted again on its next eight bytes. The keys that it has passed make room for an entry of each value. */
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
            keys.setKey(i, places.getLong((long) keys.entry(i) * Long.BYTES));
        }
        for (int i = from; i < to; i++) {
            keys.setKey(i, keyAt(keys.key(i), skipped));
        }
        keys.sort(from, to);
    }

    private long keyAt(long place, int skipped) {
        int left = Math.min(Long.BYTES, SortedText.lengthAt(place) - skipped);
        // The entry is at least eight bytes long, so its last eight can be read and the surplus shifted out.
        long bytes = spill.getLong(SortedText.offsetAt(place) + skipped + left - Long.BYTES);
        int halfSurplus = (Long.BYTES - left) * Byte.SIZE / 2;
        return keyOf(bytes >>> halfSurplus >>> halfSurplus);
    }
}
