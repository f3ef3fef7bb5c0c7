package org.adit.server.load;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.List;
import org.adit.server.load.cell.MissingMarkers;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.agrona.collections.IntArrayList;

/** Makes the dictionary of a text column, by sorting its entries on eight bytes at a time. */
final class TextRanker {
    private static final int LENGTH_BITS = 26;

    private final KeySorter keys;
    private final MemorySegment spill;
    /** For each entry, its offset in the spill and its length. */
    private final MemorySegment places;

    private TextRanker(KeySorter keys, MemorySegment spill, MemorySegment places) {
        this.keys = keys;
        this.spill = spill;
        this.places = places;
    }

    /** Writes each entry's code and returns the distinct values. Working memory and the result come from different scratch. */
    static Dictionary rank(
            List<Piece> pieces,
            MissingMarkers missing,
            KeySorter keys,
            Codes codeOfEntry,
            Scratch working,
            Scratch result) {
        TextRanker ranker = new TextRanker(
                keys, pieces.getFirst().spill(), working.allocate((long) codeOfEntry.rows() * Long.BYTES));
        ranker.collect(pieces, missing);
        int distinct = ranker.sortAndNumber(codeOfEntry);
        MemorySegment entryOfCode = working.allocate((distinct + 1L) * Integer.BYTES);
        for (int entry = 0; entry < codeOfEntry.rows(); entry++) {
            entryOfCode.setAtIndex(JAVA_INT, codeOfEntry.get(entry), entry);
        }
        return Dictionary.ofText(distinct, i -> ranker.text(entryOfCode.getAtIndex(JAVA_INT, i + 1L)), result);
    }

    private void collect(List<Piece> pieces, MissingMarkers missing) {
        keys.clear();
        int entry = 0;
        for (Piece piece : pieces) {
            byte[] text = piece.text();
            int[] bounds = piece.bounds();
            long offset = piece.textOffset();
            for (int i = 0; i + 1 < bounds.length; i++, entry++) {
                int length = bounds[i + 1] - bounds[i];
                if (!missing.isMissing(text, bounds[i], bounds[i + 1])) {
                    places.setAtIndex(JAVA_LONG, entry, (offset + bounds[i]) << LENGTH_BITS | length);
                    keys.add(keyOf(Bytes.prefix(text, bounds[i], length)), entry);
                }
            }
        }
    }

    /** A key that compares as these bytes do. Text holds no zero byte, so padding with zeros puts a prefix first. */
    private static long keyOf(long littleEndianBytes) {
        return Long.reverseBytes(littleEndianBytes) ^ Long.MIN_VALUE;
    }

    /** Takes runs of equal keys from left to right; one whose text goes on is sorted again on its next eight bytes. */
    private int sortAndNumber(Codes codeOfEntry) {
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
                for (int i = from; i < to; i++) {
                    keys.setKey(i, keyAt(keys.entry(i), runEnds.size() * Long.BYTES));
                }
                keys.sort(from, to);
                runEnds.pushInt(to);
            } else {
                for (distinct++; from < to; from++) {
                    codeOfEntry.set(keys.entry(from), distinct);
                }
            }
        }
        return distinct;
    }

    private long keyAt(int entry, int skipped) {
        long place = places.getAtIndex(JAVA_LONG, entry);
        long start = (place >>> LENGTH_BITS) + skipped;
        int left = (int) (place & ((1 << LENGTH_BITS) - 1)) - skipped;
        if (left >= Long.BYTES) {
            return keyOf(spill.get(JAVA_LONG_UNALIGNED, start));
        }
        // The entry is at least eight bytes long, so its last eight can be read and the surplus shifted out.
        return keyOf(
                left == 0
                        ? 0
                        : spill.get(JAVA_LONG_UNALIGNED, start + left - Long.BYTES)
                                >>> ((Long.BYTES - left) * Byte.SIZE));
    }

    private MemorySegment text(int entry) {
        long place = places.getAtIndex(JAVA_LONG, entry);
        return spill.asSlice(place >>> LENGTH_BITS, place & ((1 << LENGTH_BITS) - 1));
    }
}
