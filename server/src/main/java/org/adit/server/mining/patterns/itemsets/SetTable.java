package org.adit.server.mining.patterns.itemsets;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;

/**
 * Itemsets with their counts, as a trie in a hash table. A set is numbered as it is added, after the set without its
 * last item. Any thread may read while none adds.
 */
public final class SetTable {
    public static final int EMPTY_SET = 0;
    public static final int ABSENT = -1;

    /** No set can be longer, as its subsets alone would pass the limit on held itemsets. */
    public static final int MAX_LENGTH = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(Limits.MAX_HELD_ITEMSETS);

    /** Its fields, and up to four slots. */
    static final long BYTES_PER_SET = 28;

    static final int UNCOUNTED = -1;
    private static final int FIELDS = 3;

    /** For each set: the one without its last item, that item, and its count. */
    private int[] sets;

    private int[] slots;
    private int size = 1;

    SetTable(int baskets, int expected) {
        sets = new int[FIELDS * (expected + 16)];
        slots = new int[Integer.highestOneBit(expected + 16) * 4];
        setCount(EMPTY_SET, baskets);
    }

    static AditException tooMany() {
        return new AditException(
                ErrorCode.LIMIT,
                "rules and stored itemsets are made from at most " + Wording.count(Limits.MAX_HELD_ITEMSETS, "itemset")
                        + " in memory, and this takes more; raise the threshold or give --max-length. Unstored, itemsets has no such limit, and offers --kind closed and --top N");
    }

    /** The number of sets, the empty one included. */
    public int size() {
        return size;
    }

    int parent(int set) {
        return sets[FIELDS * set];
    }

    int lastItem(int set) {
        return sets[FIELDS * set + 1];
    }

    public int count(int set) {
        return sets[FIELDS * set + 2];
    }

    void setCount(int set, int count) {
        sets[FIELDS * set + 2] = count;
    }

    /** The set with one more item, which is above its others, or {@link #ABSENT}. */
    public int find(int set, int item) {
        int found = slots[slotOf(set, item)];
        return found == EMPTY_SET ? ABSENT : found;
    }

    private int slotOf(int set, int item) {
        int mask = slots.length - 1;
        int slot = (int)
                (((((long) set << Integer.SIZE) + item) * 0x9e3779b97f4a7c15L) >>> Long.numberOfLeadingZeros(mask));
        while (slots[slot] != EMPTY_SET && (parent(slots[slot]) != set || lastItem(slots[slot]) != item)) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    /** Like {@link #find}, but adds the set, without a count, if it is absent. */
    int add(int set, int item) {
        int slot = slotOf(set, item);
        if (slots[slot] != EMPTY_SET) {
            return slots[slot];
        }
        if (size > Limits.MAX_HELD_ITEMSETS) {
            throw tooMany();
        }
        if (FIELDS * size == sets.length) {
            sets = Arrays.copyOf(sets, FIELDS * (size + size / 2));
        }
        sets[FIELDS * size] = set;
        sets[FIELDS * size + 1] = item;
        setCount(size, UNCOUNTED);
        slots[slot] = size++;
        if (2 * size > slots.length) {
            slots = new int[2 * slots.length];
            for (int known = 1; known < size; known++) {
                slots[slotOf(parent(known), lastItem(known))] = known;
            }
        }
        return size - 1;
    }

    /** Adds ascending items, leaving out the one at a position unless that is -1. */
    int add(int[] items, int length, int leftOut) {
        int set = EMPTY_SET;
        for (int at = 0; at < length; at++) {
            set = at == leftOut ? set : add(set, items[at]);
        }
        return set;
    }

    /** Writes a set's items, ascending, and returns their number. */
    public int items(int set, int[] target) {
        int length = 0;
        for (int rest = set; rest != EMPTY_SET; rest = parent(rest)) {
            length++;
        }
        for (int rest = set, at = length; at > 0; rest = parent(rest)) {
            target[--at] = lastItem(rest);
        }
        return length;
    }

    public Itemset itemset(int set) {
        int[] items = new int[MAX_LENGTH + 1];
        return new Itemset(items, items(set, items), count(set));
    }

    int bytes() {
        return Integer.BYTES * FIELDS * size;
    }

    void writeTo(ByteBuffer target) {
        target.asIntBuffer().put(sets, 0, FIELDS * size);
    }

    /** Reads all that is left of a buffer. */
    static SetTable read(ByteBuffer source, int items) {
        int[] fields = new int[source.remaining() / Integer.BYTES];
        source.asIntBuffer().get(fields);
        SetTable table = new SetTable(fields[2], fields.length / FIELDS);
        for (int at = FIELDS; at < fields.length; at += FIELDS) {
            table.setCount(
                    table.add(Objects.checkIndex(fields[at], table.size), Objects.checkIndex(fields[at + 1], items)),
                    fields[at + 2]);
        }
        return table;
    }
}
