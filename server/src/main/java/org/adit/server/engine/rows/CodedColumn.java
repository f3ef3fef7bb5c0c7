package org.adit.server.engine.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionaries;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.SegmentRows;
import org.agrona.collections.IntArrayList;

/** Some rows of a column on the heap, with one numbering of their values across segments. Code 0 is a missing value. */
public final class CodedColumn {
    private final List<Dictionary> dictionaries;
    private final int[] codes;

    /** For each code, a part that has the value and its code there. Empty if the codes are those of the only part. */
    private final IntArrayList partOfCode = new IntArrayList();

    private final IntArrayList ownCode = new IntArrayList();
    private final int distinct;

    public CodedColumn(List<SegmentRows> parts, int position) {
        dictionaries = parts.stream()
                .map(part -> part.segment().column(position).dictionary())
                .toList();
        List<int[]> read = parts.stream().map(part -> read(part, position)).toList();
        if (parts.size() == 1
                && read.getFirst().length == parts.getFirst().segment().rows()) {
            codes = read.getFirst();
            distinct = dictionaries.getFirst().size();
            return;
        }
        List<int[]> translations = number(read);
        codes = new int[SegmentRows.count(parts)];
        distinct = ownCode.size();
        for (int part = 0, row = 0; part < parts.size(); part++) {
            int[] translation = translations.get(part);
            for (int code : read.get(part)) {
                codes[row++] = translation[code];
            }
        }
    }

    private static int[] read(SegmentRows part, int position) {
        Codes stored = part.segment().column(position).codes();
        if (part.count() < stored.rows()) {
            int[] rows = part.rows().toArray();
            Arrays.setAll(rows, i -> stored.get(rows[i]));
            return rows;
        }
        int[] all = new int[stored.rows()];
        stored.read(0, all, all.length);
        return all;
    }

    /** Merges the values in use, and returns the new code of each part's codes. */
    private List<int[]> number(List<int[]> read) {
        List<BitSet> used = new ArrayList<>();
        int[] heads = new int[read.size()];
        Comparator<Integer> byHead =
                (a, b) -> Dictionaries.compare(dictionaries.get(a), heads[a], dictionaries.get(b), heads[b]);
        PriorityQueue<Integer> open = new PriorityQueue<>(byHead);
        for (int part = 0; part < heads.length; part++) {
            BitSet codesInUse = new BitSet();
            for (int code : read.get(part)) {
                codesInUse.set(code);
            }
            used.add(codesInUse);
            heads[part] = codesInUse.nextSetBit(1);
            if (heads[part] > 0) {
                open.add(part);
            }
        }
        List<int[]> translations =
                used.stream().map(set -> new int[set.length()]).toList();
        while (!open.isEmpty()) {
            int part = open.remove();
            Integer rival = open.peek();
            int last = ownCode.size() - 1;
            boolean isNew = last < 0
                    || Dictionaries.compare(
                                    dictionaries.get(part),
                                    heads[part],
                                    dictionaries.get(partOfCode.getInt(last)),
                                    ownCode.getInt(last))
                            != 0;
            // Identifiers mostly come in long runs from one part, so a run is taken without going through the queue.
            do {
                if (isNew) {
                    partOfCode.addInt(part);
                    ownCode.addInt(heads[part]);
                }
                isNew = true;
                translations.get(part)[heads[part]] = ownCode.size();
                heads[part] = used.get(part).nextSetBit(heads[part] + 1);
            } while (heads[part] > 0 && (rival == null || byHead.compare(part, rival) < 0));
            if (heads[part] > 0) {
                open.add(part);
            }
        }
        return translations;
    }

    /** The code of each row. The caller must not change the array. */
    public int[] codes() {
        return codes;
    }

    /** The highest code. */
    public int distinct() {
        return distinct;
    }

    public Value value(int code) {
        return ownCode.isEmpty()
                ? dictionaries.getFirst().value(code)
                : dictionaries.get(partOfCode.getInt(code - 1)).value(ownCode.getInt(code - 1));
    }

    /** The code of a value, or 0 if no row has it. */
    public int codeOf(Value wanted) {
        for (int low = 1, high = distinct; low <= high; ) {
            int middle = (low + high) >>> 1;
            int order = value(middle).compareTo(wanted);
            if (order == 0) {
                return middle;
            }
            low = order < 0 ? middle + 1 : low;
            high = order > 0 ? middle - 1 : high;
        }
        return 0;
    }

    /** The values of the codes from 1. */
    public List<Value> values() {
        return IntStream.rangeClosed(1, distinct).mapToObj(this::value).toList();
    }
}
