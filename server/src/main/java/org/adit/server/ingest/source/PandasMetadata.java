package org.adit.server.ingest.source;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.adit.server.ingest.spill.ColumnValues;
import org.adit.server.ingest.spill.ValueForm;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/** What pandas notes in a file about columns that the file's own types cannot describe. */
final class PandasMetadata {
    static final String KEY = "pandas";
    private static final Pattern DURATION = Pattern.compile("(?:timedelta64|duration)\\[(s|ms|us|ns)].*");
    private static final Map<String, Double> TICKS_PER_SECOND = Map.of("s", 1.0, "ms", 1e3, "us", 1e6, "ns", 1e9);
    private static final Map<String, ChronoUnit> PERIODS = Map.of(
            "period[D]",
            ChronoUnit.DAYS,
            "period[M]",
            ChronoUnit.MONTHS,
            "period[Y-DEC]",
            ChronoUnit.YEARS,
            "period[A-DEC]",
            ChronoUnit.YEARS);

    private final Map<String, String> numpyTypes = new HashMap<>();
    private final List<RangeIndex> namedRanges = new ArrayList<>();

    /** An index such as the years from 2020, which is stored as no column. */
    record RangeIndex(String name, long start, long stop, long step) {
        ColumnValues values(long firstRow, int rows) {
            return new ColumnValues.Typed(
                    ValueForm.WHOLE,
                    LongStream.range(firstRow, firstRow + rows)
                            .map(row -> start + row * step)
                            .toArray(),
                    null);
        }
    }

    /** How to turn the stored integers of a column into its values. */
    record Conversion(ValueForm form, LongUnaryOperator toBits) {}

    PandasMetadata(@Nullable String text) {
        try {
            Map<?, ?> root = JsonTree.parse(text == null ? "{}" : text);
            JsonTree.asList(root.get("columns")).stream()
                    .map(JsonTree::asMap)
                    .forEach(column -> numpyTypes.put(textOf(column, "field_name"), textOf(column, "numpy_type")));
            JsonTree.asList(root.get("index_columns")).stream()
                    .map(JsonTree::asMap)
                    .filter(index -> !textOf(index, "name").isEmpty())
                    .forEach(index -> namedRanges.add(new RangeIndex(
                            textOf(index, "name"),
                            Long.parseLong(textOf(index, "start")),
                            Long.parseLong(textOf(index, "stop")),
                            Long.parseLong(textOf(index, "step")))));
        } catch (JacksonException | NumberFormatException notFromPandas) {
            numpyTypes.clear();
        }
    }

    private static String textOf(Map<?, ?> object, String key) {
        return Objects.toString(object.get(key), "");
    }

    /** A table that was sliced or filtered still has the note on its whole range, which no longer says what its rows had. */
    List<RangeIndex> namedRanges(long rows) {
        return namedRanges.stream()
                .filter(index -> index.step() != 0 && Math.ceilDiv(index.stop() - index.start(), index.step()) == rows)
                .toList();
    }

    /** A duration becomes seconds, and a period its first day. */
    Optional<Conversion> conversion(String column, Consumer<String> warn) {
        String type = numpyTypes.getOrDefault(column, "");
        Matcher duration = DURATION.matcher(type);
        if (duration.matches()) {
            double ticks = requireNonNull(TICKS_PER_SECOND.get(duration.group(1)));
            warn.accept(column + " holds durations, which are read as seconds");
            return Optional.of(
                    new Conversion(ValueForm.DOUBLE, stored -> Double.doubleToRawLongBits((double) stored / ticks)));
        }
        TemporalUnit unit = type.equals("period[Q-DEC]") ? IsoFields.QUARTER_YEARS : PERIODS.get(type);
        if (unit == null && type.startsWith("period[")) {
            warn.accept(column
                    + " holds periods, which are read as their numbers since 1970; convert them with to_timestamp()");
        }
        return Optional.ofNullable(unit)
                .map(known -> new Conversion(
                        ValueForm.DAYS,
                        stored -> LocalDate.EPOCH.plus(stored, known).toEpochDay()));
    }
}
