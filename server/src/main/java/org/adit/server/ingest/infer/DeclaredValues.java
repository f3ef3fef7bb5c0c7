package org.adit.server.ingest.infer;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.DecimalMark;
import org.adit.server.ingest.dictionary.KeySorter;
import org.adit.server.ingest.dictionary.NumberRanker;
import org.adit.server.ingest.spill.ChunkCopies;
import org.adit.server.ingest.spill.ColumnChunk;
import org.adit.server.ingest.spill.PackedRange;
import org.adit.server.ingest.spill.ValueForm;
import org.adit.server.storage.Scratch;
import org.jspecify.annotations.Nullable;

/** Takes the values of a column that its source has typed, with no parsing and no guessing. */
public final class DeclaredValues {
    /** About 100,000 years. Writers use later dates to mean "never", and no condition could name them. */
    private static final long MAX_DAYS = 35_000_000;

    private static final double MAX_EXACT_WHOLE = 0x1p53;

    private DeclaredValues() {}

    /**
     * The cells as they are, if all have one type and nothing asks for another. Otherwise they are spelled as text, to be
     * parsed like those of a text file. They stay packed only if they have a {@link PackedRange} and no value may change.
     *
     * @param agreed how other partitions read the column
     */
    public static ColumnCells prepare(
            ColumnCells cells,
            ColumnPlan plan,
            TypeVote.@Nullable Verdict agreed,
            ReadOptions options,
            Scratch scratch) {
        if (!keepsType(cells, plan, agreed, options)) {
            return cells.asText(scratch);
        }
        boolean keepsValues = cells.missing().named().isEmpty()
                && plan.unit() == null
                && (agreed == null || !agreed.hasFractions())
                && PackedRange.of(cells.chunks())
                        .filter(range ->
                                isInRange(range.form(), range.lowest()) && isInRange(range.form(), range.highest()))
                        .isPresent();
        return keepsValues ? cells : cells.with(ChunkCopies.unpacked(cells.chunks(), scratch));
    }

    private static boolean keepsType(
            ColumnCells cells, ColumnPlan plan, TypeVote.@Nullable Verdict agreed, ReadOptions options) {
        ColumnType type = typeOf(cells).orElse(ColumnType.TEXT);
        // A pattern such as yyyyMMdd makes dates of numbers, and a marker such as 1900-01-01 is matched as text.
        boolean matchesMarkersAsText = type != ColumnType.NUMBER
                || cells.chunks().stream().anyMatch(chunk -> chunk.form() == ValueForm.DIGITS);
        return type != ColumnType.TEXT
                && (plan.type() == null || plan.type() == type)
                && (agreed == null || agreed.type() == type)
                && (cells.chosen() == null || cells.chosen() == type)
                && (type != ColumnType.NUMBER || options.datePattern() == null)
                && (!matchesMarkersAsText || cells.missing().named().isEmpty());
    }

    private static boolean isInRange(ValueForm form, long bits) {
        long days =
                form == ValueForm.DAYS ? bits : form == ValueForm.MICROS ? bits / Value.Timestamp.MICROS_PER_DAY : 0;
        return days >= -MAX_DAYS && days <= MAX_DAYS;
    }

    private static Optional<ColumnType> typeOf(ColumnCells cells) {
        Set<ColumnType> types = cells.chunks().stream()
                .filter(chunk -> !chunk.isEmpty())
                .map(chunk -> chunk.form().type())
                .collect(Collectors.toCollection(HashSet::new));
        if (types.contains(ColumnType.TIMESTAMP)) {
            types.remove(ColumnType.DATE);
        }
        return types.size() == 1 && cells.declared() != ColumnType.TEXT
                ? types.stream().findFirst()
                : Optional.empty();
    }

    static TypeInference.TypedValues read(ColumnCells cells, KeySorter keys, Consumer<String> warn) {
        NumberRanker ranker = new NumberRanker(keys);
        Set<Value> markers = cells.missing().numbers(DecimalMark.POINT);
        boolean allInRange = true;
        int firstEntry = 0;
        for (ColumnChunk chunk : cells.chunks()) {
            if (chunk.isTyped()) {
                allInRange &= add(chunk.form(), chunk.values(), firstEntry, markers, ranker);
            }
            firstEntry += chunk.entries();
        }
        if (!allInRange) {
            warn.accept("has dates that are infinite or about 100,000 years away, which are read as missing");
        }
        return new TypeInference.TypedValues(typeOf(cells).orElseThrow(), ranker, List.of());
    }

    /** Returns whether all dates were in range. */
    private static boolean add(ValueForm form, long[] values, int firstEntry, Set<Value> markers, NumberRanker ranker) {
        boolean allInRange = true;
        for (int i = 1; i < values.length; i++) {
            long bits = values[i];
            if (form == ValueForm.DOUBLE) {
                addNumber(Double.longBitsToDouble(bits), firstEntry + i, markers, ranker);
            } else if (form == ValueForm.DAYS || form == ValueForm.MICROS) {
                if (isInRange(form, bits)) {
                    ranker.addWhole(
                            form == ValueForm.DAYS ? bits * Value.Timestamp.MICROS_PER_DAY : bits, firstEntry + i);
                } else {
                    allInRange = false;
                }
            } else if (markers.isEmpty() || !markers.contains(Value.of(bits))) {
                ranker.addWhole(bits, firstEntry + i);
            }
        }
        return allInRange;
    }

    private static void addNumber(double number, int entry, Set<Value> markers, NumberRanker ranker) {
        if (Double.isNaN(number) || (!markers.isEmpty() && markers.contains(Value.of(number)))) {
            return;
        }
        if (number == Math.rint(number) && Math.abs(number) <= MAX_EXACT_WHOLE) {
            ranker.addWhole((long) number, entry);
        } else {
            ranker.addFraction(number, entry);
        }
    }
}
