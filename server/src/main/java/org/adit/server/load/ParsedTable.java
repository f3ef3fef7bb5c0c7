package org.adit.server.load;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.adit.server.storage.Disk;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentWriter;
import org.adit.server.storage.Table;
import org.adit.server.storage.TemporaryTable;

/** The cells of a whole file, waiting in a temporary file to be typed and encoded. */
public final class ParsedTable implements AutoCloseable {
    private final List<String> names;
    private final List<Run> runs;
    private final MissingMarkers missing;
    private final Facilities facilities;
    private final Arena arena = Arena.ofShared();
    private final MemorySegment spill;

    /** The rows of one chunk: where its pieces start in the spill, and each column's offset from there. */
    static final class Run {
        private final long position;
        private final int[] offsets;
        private final int rows;

        Run(long position, int[] offsets, int rows) {
            this.position = position;
            this.offsets = offsets;
            this.rows = rows;
        }
    }

    ParsedTable(List<String> names, List<Run> runs, Disk.Handle spill, MissingMarkers missing, Facilities facilities) {
        this.names = List.copyOf(names);
        this.runs = runs;
        this.missing = missing;
        this.facilities = facilities;
        this.spill = spill.map(arena);
    }

    public List<String> columnNames() {
        return names;
    }

    /** Encodes these columns, several at a time. The others are never looked at. */
    public void writeTo(SegmentWriter segment, List<ColumnPlan> columns) {
        AtomicInteger done = new AtomicInteger();
        Map<Integer, String> warnings = new ConcurrentHashMap<>();
        facilities.workers().forEach(columns.size(), position -> {
            ColumnPlan plan = columns.get(position);
            int column = names.indexOf(plan.name());
            List<Piece> pieces = runs.stream()
                    .map(run -> new Piece(spill, run.position + run.offsets[column], run.rows))
                    .toList();
            try (Scratch scratch = facilities.scratch()) {
                segment.write(
                        position,
                        ColumnEncoder.encode(
                                plan, pieces, missing, scratch, warning -> warnings.put(position, warning)));
            }
            facilities.reporter().progress("Encoding", done.incrementAndGet(), columns.size());
        });
        new TreeMap<>(warnings).values().forEach(facilities.reporter()::warn);
    }

    /** Encodes these columns as a table that leaves nothing behind. */
    public Table toTemporaryTable(String name, List<ColumnPlan> columns) {
        return TemporaryTable.create(
                name, facilities.disk(), facilities.temporaryFolder(), segment -> writeTo(segment, columns));
    }

    @Override
    public void close() {
        arena.close();
    }
}
