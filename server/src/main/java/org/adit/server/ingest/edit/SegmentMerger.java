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

/**
 * Writes chosen rows of some segments as one new segment, whose dictionaries hold only the values that remain.
 *
 * <p>Each segment has dictionaries of its own, so codes cannot simply be copied. For each column:
 *
 * <ol>
 *   <li>Mark the codes that the chosen rows of each input use.
 *   <li>Merge the marked values of the inputs' dictionaries, which are sorted already. Equal values get one new code,
 *       and each input gets a table from its old codes to the new ones.
 *   <li>Translate the codes of the chosen rows, which keep their order.
 *   <li>Choose bins and build bitmaps, as for a loaded column.
 * </ol>
 *
 * <p>If one input holds integers and another fractions, all become doubles. The working arrays are off the heap.
 * Columns are merged in parallel, each by one thread with an instance of its own.
 */
public final class SegmentMerger {
    private final List<SegmentRows> inputs;
    private final List<StoredColumn> columns;
    private final Scratch scratch;
    /** For each input, the new code of each old one. Until they are numbered, 1 marks a code in use. */
    private final List<Codes> newCodes = new ArrayList<>();

    private SegmentMerger(List<SegmentRows> inputs, int position, Scratch scratch) {
        this.inputs = inputs;
        this.columns =
                inputs.stream().map(input -> input.segment().column(position)).toList();
        this.scratch = scratch;
    }

    /** Writes the planned columns. {@code names} are those of all the columns that the inputs have. */
    public static void merge(
            List<SegmentRows> inputs,
            List<String> names,
            List<ColumnPlan> plans,
            SegmentWriter target,
            IngestContext context) {
        context.workers().forEach(plans.size(), position -> {
            ColumnPlan plan = plans.get(position);
            try (Scratch scratch = context.scratch()) {
                target.write(position, new SegmentMerger(inputs, names.indexOf(plan.name()), scratch).merge(plan));
            }
        });
    }

    private SegmentWriter.Column merge(ColumnPlan plan) {
        for (int input = 0; input < inputs.size(); input++) {
            Codes old = columns.get(input).codes();
            Codes used = Codes.allocate(
                    Integer.BYTES, columns.get(input).dictionary().size() + 1, scratch);
            for (IntIterator row = inputs.get(input).rows().getIntIterator(); row.hasNext(); ) {
                used.set(old.get(row.next()), 1);
            }
            used.set(Dictionary.MISSING, Dictionary.MISSING);
            newCodes.add(used);
        }
        Dictionary dictionary = mergeDictionaries();
        Codes codes = Codes.allocate(
                dictionary.codeWidth(),
                inputs.stream().mapToInt(input -> input.rows().getCardinality()).sum(),
                scratch);
        int next = 0;
        for (int input = 0; input < inputs.size(); input++) {
            Codes old = columns.get(input).codes();
            Codes translation = newCodes.get(input);
            for (IntIterator row = inputs.get(input).rows().getIntIterator(); row.hasNext(); ) {
                codes.set(next++, translation.get(old.get(row.next())));
            }
        }
        return ColumnIndexer.index(plan, dictionary, codes, scratch);
    }

    private Dictionary mergeDictionaries() {
        List<Dictionary> old = columns.stream().map(StoredColumn::dictionary).toList();
        int capacity = old.stream().mapToInt(Dictionary::size).sum();
        Codes inputOfNew = Codes.allocate(1, capacity, scratch);
        Codes codeOfNew = Codes.allocate(Integer.BYTES, capacity, scratch);
        int[] heads =
                IntStream.range(0, old.size()).map(input -> nextUsed(input, 1)).toArray();
        int distinct = 0;
        for (int input = lowest(old, heads); input >= 0; input = lowest(old, heads)) {
            if (distinct == 0
                    || Dictionaries.compare(
                                    old.get(input),
                                    heads[input],
                                    old.get(inputOfNew.get(distinct - 1)),
                                    codeOfNew.get(distinct - 1))
                            != 0) {
                inputOfNew.set(distinct, input);
                codeOfNew.set(distinct++, heads[input]);
            }
            newCodes.get(input).set(heads[input], distinct);
            heads[input] = nextUsed(input, heads[input] + 1);
        }
        Dictionary.Encoding encoding = old.stream()
                .filter(values -> values.size() > 0)
                .map(Dictionary::encoding)
                .max(Comparator.naturalOrder())
                .orElse(old.getFirst().encoding());
        if (encoding == Dictionary.Encoding.UTF8) {
            return Dictionary.ofText(distinct, i -> old.get(inputOfNew.get(i)).text(codeOfNew.get(i)), scratch);
        }
        MemorySegment numbers = scratch.allocate((long) distinct * Long.BYTES);
        for (int i = 0; i < distinct; i++) {
            Dictionary source = old.get(inputOfNew.get(i));
            long bits = source.bits(codeOfNew.get(i));
            numbers.setAtIndex(
                    JAVA_LONG, i, source.encoding() == encoding ? bits : Double.doubleToLongBits((double) bits));
        }
        return new Dictionary(encoding, distinct, numbers);
    }

    private int nextUsed(int input, int from) {
        Codes used = newCodes.get(input);
        int code = from;
        while (code < used.rows() && used.get(code) == 0) {
            code++;
        }
        return code;
    }

    /** The input whose next value is the lowest, or -1 when all are used up. */
    private static int lowest(List<Dictionary> dictionaries, int[] heads) {
        int lowest = -1;
        for (int input = 0; input < heads.length; input++) {
            if (heads[input] <= dictionaries.get(input).size()
                    && (lowest < 0
                            || Dictionaries.compare(
                                            dictionaries.get(input),
                                            heads[input],
                                            dictionaries.get(lowest),
                                            heads[lowest])
                                    < 0)) {
                lowest = input;
            }
        }
        return lowest;
    }
}
