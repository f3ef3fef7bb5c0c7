package org.adit.server.ingest.encode;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.dictionary.KeySorter;
import org.adit.server.ingest.infer.ColumnCells;
import org.adit.server.ingest.infer.DeclaredValues;
import org.adit.server.ingest.infer.LocaleSurvey;
import org.adit.server.ingest.infer.PartitionSchema;
import org.adit.server.ingest.infer.TypeInference;
import org.adit.server.ingest.infer.TypeVote;
import org.adit.server.ingest.spill.ColumnChunk;
import org.adit.server.ingest.spill.ColumnNames;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledTable;
import org.adit.server.storage.Notes;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentWriter;
import org.adit.server.storage.Table;
import org.adit.server.storage.TemporaryTable;

/**
 * A source that has been read to its end, and whose cells wait in the spill to be typed and encoded.
 *
 * <p>{@link #writeTo} encodes the columns that are asked for, each on one thread. One thread at a time may call, and
 * closing the table frees the spill.
 */
public final class ParsedTable implements UntypedColumns, AutoCloseable {
    /** Warnings about columns that are shown; a wide table could otherwise have thousands. */
    private static final int MAX_WARNINGS = 20;

    private final String name;
    private final SpilledTable table;
    private final ReadOptions options;
    private final IngestContext context;
    private final Map<String, ColumnType> chosenTypes = new HashMap<>();
    private final Map<String, String> notations = new ConcurrentHashMap<>();

    private final Map<String, String> units = new ConcurrentHashMap<>();
    private final Map<String, String> markers = new ConcurrentHashMap<>();
    private final LocaleSurvey locale;
    private List<String> names;
    private Map<String, TypeVote.Verdict> verdicts = Map.of();

    private ParsedTable(String name, SpilledTable table, ReadOptions options, IngestContext context) {

        this.name = name;
        this.table = table;
        this.options = options;
        this.context = context;
        this.names = table.headings().stream().map(Heading::name).toList();
        options.types()
                .forEach((typed, type) -> chosenTypes.put(
                        typed.equals(ReadOptions.ALL_COLUMNS) ? typed : TableInfo.columnName(name, typed, names),
                        type));

        this.locale = new LocaleSurvey(table);
        table.warnOfTotals();
    }

    /** The rows of a spill that is complete. The table stays readable after the spill is closed. */
    public static ParsedTable of(String name, Spill spill, ReadOptions options) {
        SpilledTable table = spill.finish(name);
        try {
            return new ParsedTable(name, table, options, spill.context());
        } catch (RuntimeException e) {
            table.close();
            throw e;
        }
    }

    @Override
    public List<String> columnNames() {
        return names;
    }

    public boolean holdsLists(String column) {
        return table.firstFile().holdsLists(column);
    }

    public boolean hasRows() {
        return table.hasRows();
    }

    /** Gives columns the names of a table's that they match in all but letter case. */
    public void adoptNames(List<String> others) {
        Map<String, String> matched = ColumnNames.match(names, others);
        names = names.stream().map(own -> matched.getOrDefault(own, own)).toList();
    }

    /** The columns of these rows as one partition of a larger table, with votes on their types if {@code withVotes}. */
    public PartitionSchema schema(boolean withVotes) {
        Map<String, TypeVote> votes = new HashMap<>();
        for (int column = 0; withVotes && column < names.size(); column++) {
            try (Scratch scratch = context.scratch()) {
                ColumnCells cells = cellsOf(column, List.of()).asText(scratch);
                int entries =
                        cells.chunks().stream().mapToInt(ColumnChunk::entries).sum();
                votes.put(names.get(column), TypeVote.of(cells, options, locale, new KeySorter(entries, scratch)));
            }
        }
        return new PartitionSchema(
                name, table.headings(), table.blankColumns(), table.firstFile().isSparse(), votes);
    }

    /** Takes the columns of a larger table, and reads them as all its partitions have agreed to. */
    public void adoptSchema(List<Heading> headings, Map<String, TypeVote.Verdict> agreed) {
        adoptNames(headings.stream().map(Heading::name).toList());
        Set<String> own = Set.copyOf(names);
        List<Heading> absent = headings.stream()
                .filter(heading -> !own.contains(heading.name()))
                .toList();
        table.addEmptyColumns(absent);
        names = Stream.concat(names.stream(), absent.stream().map(Heading::name))
                .toList();
        verdicts = agreed;
    }

    @Override
    public void preferText(String column) {
        Heading heading = table.headings().get(names.indexOf(column));
        if (heading.marked() == null && !chosenTypes.containsKey(ReadOptions.ALL_COLUMNS)) {
            chosenTypes.putIfAbsent(heading.name(), ColumnType.TEXT);
        }
    }

    /** What was found out about the source, and about the columns encoded so far. */
    public DetectedFormat detected() {
        return new DetectedFormat(table.detected(), Map.copyOf(notations), Map.copyOf(units), Map.copyOf(markers));
    }

    /** Encodes these columns, several at a time. The others are never looked at. */
    public void writeTo(SegmentWriter segment, List<ColumnPlan> columns) {
        Optional.ofNullable(detected().dialect()).ifPresent(dialect -> segment.note(Notes.Kind.DIALECT, "", dialect));
        AtomicInteger done = new AtomicInteger();
        List<List<String>> warnings = Stream.<List<String>>generate(ArrayList::new)
                .limit(columns.size())
                .toList();
        List<List<Value>> sentinels = new ArrayList<>(Collections.nCopies(columns.size(), List.of()));
        int[] order = largestFirst(columns);
        context.workers().forEach(columns.size(), turn -> {
            int position = order[turn];
            sentinels.set(position, encode(columns.get(position), segment, position, warnings.get(position)::add));
            context.reporter().progress("Encoding", done.incrementAndGet(), columns.size());
        });
        List<String> all = warnings.stream().flatMap(List::stream).toList();
        all.stream().limit(MAX_WARNINGS).forEach(context.reporter()::warn);
        if (all.size() > MAX_WARNINGS) {
            context.reporter()
                    .warn("there are " + Wording.count(all.size() - MAX_WARNINGS, "more such warning") + " about "
                            + name + "; see them with describe and --columns");
        }
        warnOfSentinels(columns, sentinels);
    }

    /** Returns the column's likely markers of a missing value. */
    private List<Value> encode(ColumnPlan plan, SegmentWriter segment, int position, Consumer<String> warn) {
        try (Scratch scratch = context.scratch()) {
            TypeVote.Verdict agreed = verdicts.get(plan.name());
            ColumnCells cells = DeclaredValues.prepare(
                    cellsOf(names.indexOf(plan.name()), plan.markers()), plan, agreed, options, scratch);
            TypeInference inference = new TypeInference(cells, plan, agreed, options, locale, warn);
            List<Value> sentinels = ColumnEncoder.write(plan, cells.chunks(), inference, segment, position, scratch);
            notations.put(plan.name(), inference.description());
            if (!inference.unit().isEmpty()) {
                units.put(plan.name(), inference.unit());
                segment.note(Notes.Kind.UNIT, plan.name(), inference.unit());
            }
            if (!cells.missing().named().isEmpty()) {
                String noted = String.join("\n", cells.missing().named());
                markers.put(plan.name(), noted);
                segment.note(Notes.Kind.MISSING_MARKERS, plan.name(), noted);
            }
            if (inference.isUntyped()) {
                segment.note(Notes.Kind.UNTYPED, plan.name(), "");
            }
            // Whoever names a column's type has looked at it.
            return cells.chosen() == null ? sentinels : List.of();
        }
    }

    private void warnOfSentinels(List<ColumnPlan> columns, List<List<Value>> sentinels) {
        Map<Value, List<String>> byMarker = new TreeMap<>();
        for (int position = 0; position < columns.size(); position++) {
            for (Value marker : sentinels.get(position)) {
                byMarker.computeIfAbsent(marker, absent -> new ArrayList<>())
                        .add(columns.get(position).name());
            }
        }
        byMarker.forEach((marker, having) -> context.reporter()
                .warn(marker + " lies far from all other values of " + Wording.list(having, having.size())
                        + ", and is read as a number; if it marks a missing value, give --also-missing " + marker));
    }

    /** Orders the columns by size, so that no thread starts a long one when the others are nearly done. */
    private int[] largestFirst(List<ColumnPlan> columns) {
        long[] bytes = columns.stream()
                .map(plan -> names.indexOf(plan.name()))
                .mapToLong(column -> table.chunks(column).stream()
                        .mapToLong(ColumnChunk::bytes)
                        .sum())
                .toArray();
        return IntStream.range(0, bytes.length)
                .boxed()
                .sorted(Comparator.comparingLong(position -> -bytes[position]))
                .mapToInt(position -> position)
                .toArray();
    }

    private ColumnCells cellsOf(int column, List<String> earlierMarkers) {
        Heading heading = table.headings().get(column);
        ColumnType chosen = chosenTypes.getOrDefault(heading.name(), chosenTypes.get(ReadOptions.ALL_COLUMNS));
        // In a column that an export or a source calls text, a question mark is a value.
        boolean isText = heading.marked() == ColumnType.TEXT
                || (heading.declared() == ColumnType.TEXT && (chosen == null || chosen == ColumnType.TEXT));
        return new ColumnCells(
                table.chunks(column),
                options.missingMarkers(!isText, earlierMarkers),
                heading,
                chosen != null ? chosen : heading.marked(),
                table::location);
    }

    /** Encodes these columns as a table that leaves nothing behind. */
    public Table toTemporaryTable(List<ColumnPlan> columns) {
        return TemporaryTable.create(
                name, context.disk(), context.temporaryFolder(), segment -> writeTo(segment, columns));
    }

    @Override
    public void close() {
        table.close();
    }
}
