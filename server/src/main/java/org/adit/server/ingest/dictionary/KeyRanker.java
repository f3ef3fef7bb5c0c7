package org.adit.server.ingest.dictionary;

import org.adit.server.kernel.Memory;
import org.adit.server.storage.Scratch;

/**
 * Gives each key its rank among the distinct keys, from 1. The ranks are the codes of a dictionary.
 *
 * <p>Keys that lie far apart are sorted. Keys that lie close together are not: a bitmap over their range marks those
 * that occur, and a key's rank is the number of set bits up to its own. A running total for each word of the bitmap
 * makes that one addition and one popcount.
 */
final class KeyRanker {
    /** Up to this many possible keys for each one, a bitmap of them is faster than sorting, and no larger. */
    private static final int MAX_RANGE_PER_KEY = 64;

    private KeyRanker() {}

    /** Writes each entry's rank as an int, leaves the distinct keys in order at the front, and returns their number. */
    static int assign(KeySorter keys, Memory rankOfEntry, Scratch scratch) {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        for (int i = 0; i < keys.size(); i++) {
            min = Math.min(min, keys.key(i));
            max = Math.max(max, keys.key(i));
        }
        if (Long.compareUnsigned(max - min, (long) MAX_RANGE_PER_KEY * keys.size()) >= 0) {
            return bySorting(keys, rankOfEntry);
        }
        try (Scratch working = scratch.nested()) {
            return byBitmap(keys, min, ((max - min) >>> 6) + 1, rankOfEntry, working);
        }
    }

    private static int bySorting(KeySorter keys, Memory rankOfEntry) {
        keys.sort(0, keys.size());
        int distinct = 0;
        for (int i = 0; i < keys.size(); i++) {
            long key = keys.key(i);
            if (distinct == 0 || key != keys.key(distinct - 1)) {
                keys.setKey(distinct++, key);
            }
            rankOfEntry.putInt((long) keys.entry(i) * Integer.BYTES, distinct);
        }
        return distinct;
    }

    private static int byBitmap(KeySorter keys, long min, long words, Memory rankOfEntry, Scratch scratch) {
        Memory present = new Memory(scratch.allocate(words * Long.BYTES));
        for (int i = 0; i < keys.size(); i++) {
            long bit = keys.key(i) - min;
            long at = (bit >>> 6) * Long.BYTES;
            present.putLong(at, present.getLong(at) | 1L << bit);
        }
        Memory keysBefore = new Memory(scratch.allocate(words * Integer.BYTES));
        int distinct = 0;
        for (long word = 0; word < words; word++) {
            keysBefore.putInt(word * Integer.BYTES, distinct);
            distinct += Long.bitCount(present.getLong(word * Long.BYTES));
        }
        for (int i = 0; i < keys.size(); i++) {
            long bit = keys.key(i) - min;
            long upToIt = present.getLong((bit >>> 6) * Long.BYTES) << ~bit;
            rankOfEntry.putInt(
                    (long) keys.entry(i) * Integer.BYTES,
                    keysBefore.getInt((bit >>> 6) * Integer.BYTES) + Long.bitCount(upToIt));
        }
        int listed = 0;
        for (long word = 0; word < words; word++) {
            for (long bits = present.getLong(word * Long.BYTES); bits != 0; bits &= bits - 1) {
                keys.setKey(listed++, min + word * Long.SIZE + Long.numberOfTrailingZeros(bits));
            }
        }
        return distinct;
    }
}
