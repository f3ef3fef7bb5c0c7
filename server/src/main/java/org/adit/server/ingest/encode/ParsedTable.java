package org.adit.server.ingest.encode;

import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.MissingMarkers;
import org.adit.server.ingest.dictionary.KeySorter;
import org.adit.server.ingest.infer.ColumnCells;
import org.adit.server.ingest.infer.LocaleSurvey;
import org.adit.server.ingest.infer.PartitionSchema;
import org.adit.server.ingest.infer.TypeInference;
import org.adit.server.ingest.infer.TypeVote;
import org.adit.server.ingest.spill.ColumnChunk;
import org.adit.server.ingest.spill.ColumnNames;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledTable;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentWriter;
import org.adit.server.storage.Table;
import org.adit.server.storage.TemporaryTable;

/** The cells of a whole source, waiting in a temporary file to be typed and encoded. */
public final class ParsedTable implements UntypedColumns, AutoCloseable {
    /** Warnings about columns that are shown; a wide table could otherwise have thousands. */
    private static final int MAX_WARNINGS = 20;

    private final String name;
    private final SpilledTable content;
    private final ReadOptions options;
    private final IngestContext facilities;
    private final Map<String, ColumnType> chosenTypes = new HashMap<>();
    private final Map<String, String> readings = new ConcurrentHashMap<>();
    private final Arena arena;
    private final LocaleSurvey habits;
    private List<String> names;
    private Map<String, TypeVote.Verdict> verdicts = Map.of();

    private ParsedTable(String name, SpilledTable content, Arena arena, ReadOptions options, IngestContext facilities) {
        this.arena = arena;
        this.name = name;
        this.content = content;
        this.options = options;
        this.facilities = facilities;
        this.names = content.headings().stream().map(Heading::name).toList();
        options.types()
                .forEach((typed, type) -> chosenTypes.put(
                        typed.equals(ReadOptions.ALL_COLUMNS) ? typed : TableInfo.columnName(name, typed, names),
                        type));

        this.habits = new LocaleSurvey(content);
        content.warnOfTotals();
    }

    /** The rows of a spill that is complete. The table stays readable after the spill is closed. */
    public static ParsedTable of(String name, Spill spill, ReadOptions options) {
        Arena arena = Arena.ofShared();
        try {
            return new ParsedTable(name, spill.finish(name, arena), arena, options, spill.facilities());
        } catch (RuntimeException e) {
            arena.close();
            throw e;
        }
    }

    @Override
    public List<String> columnNames() {
        return names;
    }

    /** Gives columns the names of a table's that they match in all but letter case. */
    public void adoptNames(List<String> others) {
        Map<String, String> matched = ColumnNames.match(names, others);
        names = names.stream().map(own -> matched.getOrDefault(own, own)).toList();
    }

    /** These rows' columns, and if asked how they would have each typed. */
    public PartitionSchema schema(boolean withVotes) {
        Map<String, TypeVote> votes = new HashMap<>();
        for (int column = 0; withVotes && column < names.size(); column++) {
            ColumnCells cells = cellsOf(column);
            try (Scratch scratch = facilities.scratch()) {
                int entries =
                        cells.pieces().stream().mapToInt(ColumnChunk::entries).sum();
                votes.put(names.get(column), TypeVote.of(cells, options, habits, new KeySorter(entries, scratch)));
            }
        }
        return new PartitionSchema(
                name,
                content.headings(),
                content.blankColumns(),
                content.firstFile().isSparse(),
                votes);
    }

    /** Takes the columns of a larger table, and reads them as all its parts have agreed to. */
    public void adoptSchema(List<Heading> headings, Map<String, TypeVote.Verdict> agreed) {
        adoptNames(headings.stream().map(Heading::name).toList());
        Set<String> own = Set.copyOf(names);
        List<Heading> absent = headings.stream()
                .filter(heading -> !own.contains(heading.name()))
                .toList();
        content.addEmptyColumns(absent);
        names = Stream.concat(names.stream(), absent.stream().map(Heading::name))
                .toList();
        verdicts = agreed;
    }

    @Override
    public void preferText(String column) {
        Heading heading = content.headings().get(names.indexOf(column));
        if (heading.marked() == null && !chosenTypes.containsKey(ReadOptions.ALL_COLUMNS)) {
            chosenTypes.putIfAbsent(heading.name(), ColumnType.TEXT);
        }
    }

    /** What was found out about the source, and about the columns encoded so far. */
    public DetectedFormat detected() {
        return new DetectedFormat(content.detected(), Map.copyOf(readings));
    }

    /** Encodes these columns, several at a time. The others are never looked at. */
    public void writeTo(SegmentWriter segment, List<ColumnPlan> columns) {
        AtomicInteger done = new AtomicInteger();
        List<List<String>> warnings = Stream.<List<String>>generate(ArrayList::new)
                .limit(columns.size())
                .toList();
        int[] order = largestFirst(columns);
        facilities.workers().forEach(columns.size(), turn -> {
            int position = order[turn];
            ColumnPlan plan = columns.get(position);
            try (Scratch scratch = facilities.scratch()) {
                ColumnCells cells = cellsOf(names.indexOf(plan.name()));
                TypeInference typing = new TypeInference(
                        cells, plan, verdicts.get(plan.name()), options, habits, warnings.get(position)::add);
                ColumnEncoder.write(plan, cells.pieces(), typing, segment, position, scratch);
                readings.put(plan.name(), typing.description());
            }
            facilities.reporter().progress("Encoding", done.incrementAndGet(), columns.size());
        });
        List<String> all = warnings.stream().flatMap(List::stream).toList();
        all.stream().limit(MAX_WARNINGS).forEach(facilities.reporter()::warn);
        if (all.size() > MAX_WARNINGS) {
            facilities
                    .reporter()
                    .warn("there are " + Wording.count(all.size() - MAX_WARNINGS, "more such warning") + " about "
                            + name + "; see them with describe and --columns");
        }
    }

    /** So that no thread starts a long column when the others are nearly done. */
    private int[] largestFirst(List<ColumnPlan> columns) {
        long[] bytes = columns.stream()
                .map(plan -> names.indexOf(plan.name()))
                .mapToLong(column -> content.chunks(column).stream()
                        .mapToLong(ColumnChunk::textBytes)
                        .sum())
                .toArray();
        return IntStream.range(0, bytes.length)
                .boxed()
                .sorted(Comparator.comparingLong(position -> -bytes[position]))
                .mapToInt(position -> position)
                .toArray();
    }

    private ColumnCells cellsOf(int column) {
        Heading heading = content.headings().get(column);
        ColumnType chosen = chosenTypes.getOrDefault(heading.name(), chosenTypes.get(ReadOptions.ALL_COLUMNS));
        // An export marks text whose question marks are values.
        boolean verbatim = heading.marked() == ColumnType.TEXT && options.missing() == null;
        return new ColumnCells(
                content.chunks(column),
                new MissingMarkers(verbatim ? List.of() : options.missing()),
                heading.declared(),
                chosen != null ? chosen : heading.marked(),
                content::place);
    }

    /** Encodes these columns as a table that leaves nothing behind. */
    public Table toTemporaryTable(List<ColumnPlan> columns) {
        return TemporaryTable.create(
                name, facilities.disk(), facilities.temporaryFolder(), segment -> writeTo(segment, columns));
    }

    @Override
    public void close() {
        arena.close();
    }
}
