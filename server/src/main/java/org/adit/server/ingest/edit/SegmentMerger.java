package org.adit.server.ingest.edit;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.encode.ColumnIndexer;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionaries;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentRows;
import org.adit.server.storage.SegmentWriter;
import org.adit.server.storage.StoredColumn;
import org.roaringbitmap.IntIterator;

/** Writes chosen rows of some segments as one new segment, whose dictionaries hold only the values that remain. */
public final class SegmentMerger {
    private final List<SegmentRows> parts;
    private final List<StoredColumn> columns;
    private final Scratch scratch;
    /** For each part, the new code of each old one. Until they are numbered, 1 marks a code in use. */
    private final List<Codes> newCodes = new ArrayList<>();

    private SegmentMerger(List<SegmentRows> parts, int position, Scratch scratch) {
        this.parts = parts;
        this.columns =
                parts.stream().map(part -> part.segment().column(position)).toList();
        this.scratch = scratch;
    }

    /** Writes the planned columns. {@code names} are those of all the columns that the parts have. */
    public static void merge(
            List<SegmentRows> parts,
            List<String> names,
            List<ColumnPlan> plans,
            SegmentWriter target,
            IngestContext facilities) {
        facilities.workers().forEach(plans.size(), position -> {
            ColumnPlan plan = plans.get(position);
            try (Scratch scratch = facilities.scratch()) {
                target.write(position, new SegmentMerger(parts, names.indexOf(plan.name()), scratch).merge(plan));
            }
        });
    }

    private SegmentWriter.Column merge(ColumnPlan plan) {
        for (int part = 0; part < parts.size(); part++) {
            Codes old = columns.get(part).codes();
            Codes used =
                    Codes.allocate(Integer.BYTES, columns.get(part).dictionary().size() + 1, scratch);
            for (IntIterator row = parts.get(part).rows().getIntIterator(); row.hasNext(); ) {
                used.set(old.get(row.next()), 1);
            }
            used.set(Dictionary.MISSING, Dictionary.MISSING);
            newCodes.add(used);
        }
        Dictionary dictionary = mergeDictionaries();
        Codes codes = Codes.allocate(
                dictionary.codeWidth(),
                parts.stream().mapToInt(part -> part.rows().getCardinality()).sum(),
                scratch);
        int next = 0;
        for (int part = 0; part < parts.size(); part++) {
            Codes old = columns.get(part).codes();
            Codes translation = newCodes.get(part);
            for (IntIterator row = parts.get(part).rows().getIntIterator(); row.hasNext(); ) {
                codes.set(next++, translation.get(old.get(row.next())));
            }
        }
        return ColumnIndexer.index(plan, dictionary, codes, scratch);
    }

    private Dictionary mergeDictionaries() {
        List<Dictionary> old = columns.stream().map(StoredColumn::dictionary).toList();
        int capacity = old.stream().mapToInt(Dictionary::size).sum();
        Codes partOfNew = Codes.allocate(1, capacity, scratch);
        Codes codeOfNew = Codes.allocate(Integer.BYTES, capacity, scratch);
        int[] heads =
                IntStream.range(0, old.size()).map(part -> nextUsed(part, 1)).toArray();
        int distinct = 0;
        for (int part = lowest(old, heads); part >= 0; part = lowest(old, heads)) {
            if (distinct == 0
                    || Dictionaries.compare(
                                    old.get(part),
                                    heads[part],
                                    old.get(partOfNew.get(distinct - 1)),
                                    codeOfNew.get(distinct - 1))
                            != 0) {
                partOfNew.set(distinct, part);
                codeOfNew.set(distinct++, heads[part]);
            }
            newCodes.get(part).set(heads[part], distinct);
            heads[part] = nextUsed(part, heads[part] + 1);
        }
        Dictionary.Encoding encoding = old.stream()
                .filter(values -> values.size() > 0)
                .map(Dictionary::encoding)
                .max(Comparator.naturalOrder())
                .orElse(old.getFirst().encoding());
        if (encoding == Dictionary.Encoding.UTF8) {
            return Dictionary.ofText(distinct, i -> old.get(partOfNew.get(i)).text(codeOfNew.get(i)), scratch);
        }
        MemorySegment numbers = scratch.allocate((long) distinct * Long.BYTES);
        for (int i = 0; i < distinct; i++) {
            Dictionary source = old.get(partOfNew.get(i));
            long bits = source.bits(codeOfNew.get(i));
            numbers.setAtIndex(
                    JAVA_LONG, i, source.encoding() == encoding ? bits : Double.doubleToLongBits((double) bits));
        }
        return new Dictionary(encoding, distinct, numbers);
    }

    private int nextUsed(int part, int from) {
        Codes used = newCodes.get(part);
        int code = from;
        while (code < used.rows() && used.get(code) == 0) {
            code++;
        }
        return code;
    }

    /** The part whose next value is the lowest, or -1 when all are used up. */
    private static int lowest(List<Dictionary> dictionaries, int[] heads) {
        int lowest = -1;
        for (int part = 0; part < heads.length; part++) {
            if (heads[part] <= dictionaries.get(part).size()
                    && (lowest < 0
                            || Dictionaries.compare(
                                            dictionaries.get(part),
                                            heads[part],
                                            dictionaries.get(lowest),
                                            heads[lowest])
                                    < 0)) {
                lowest = part;
            }
        }
        return lowest;
    }
}
