package org.adit.server.mining.combi;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Rows;
import org.adit.server.runtime.MemoryBudget;
import org.jspecify.annotations.Nullable;

/**
 * The COMBI operator of Hinneburg, Habich and Lehner, which counts the cells of many combinations of columns.
 *
 * <p>{@link GroupingPlanner} chooses how each combination is counted. Consecutive combinations then share a scan of the
 * rows, as many as fit in memory. A combination that does not fit even alone takes several scans, through a {@link
 * MultiPassCursor}.
 */
public final class Combi {
    /** A larger scan would delay the first results and save little. */
    private static final long MAX_SCAN_BYTES = 1L << 30;

    private static final long MAX_SHARED_SCAN_BYTES = 256 << 20;

    private final Primitives data;
    private final CellScan scan;
    private final Iterable<List<Integer>> combinations;
    private final long rows;
    private final GroupingPlanner planner;
    private final Reporter reporter;
    private final Map<Grouping.Method, Long> planned = new EnumMap<>(Grouping.Method.class);
    private final long rowsScannedBefore;
    private double mostCells;
    private long done;
    private long scans;

    public record Counted(List<Integer> combination, CellCursor cells) {}

    /** Plans every combination, so that a forced method which cannot count one is refused before any scan. */
    public Combi(
            Primitives data,
            CellScan scan,
            Iterable<List<Integer>> combinations,
            Grouping.@Nullable Method forced,
            MemoryBudget budget,
            Reporter reporter) {
        this.data = data;
        this.scan = scan;
        this.combinations = combinations;
        this.reporter = reporter;
        this.rows = data.count(List.of(scan.rows()))[0];
        this.planner = new GroupingPlanner(scan, rows, forced, Math.min(MAX_SCAN_BYTES, budget.heapBytes() / 3));
        for (List<Integer> combination : combinations) {
            planned.merge(planner.plan(combination).method(), 1L, Long::sum);
            mostCells += Math.min((double) rows, scan.possibleCells(combination));
        }
        this.rowsScannedBefore = data.work().rowsScanned();
    }

    public long rows() {
        return rows;
    }

    public long combinations() {
        return planned.values().stream().mapToLong(count -> count).sum();
    }

    /** The most cells that may have at least {@code minCount} rows. Refuses the request if they are more than the limit. */
    public double requireFewCells(long minCount, String remedies) {
        double cells = Math.min(mostCells, (double) combinations() * rows / minCount);
        if (cells > Limits.MAX_CELLS) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    String.format(
                            Locale.ROOT,
                            "these %,d combinations may have %,.0f cells, and the limit is %,d; give %s, lower --k, or choose fewer with --columns",
                            combinations(),
                            cells,
                            Limits.MAX_CELLS,
                            remedies));
        }
        return cells;
    }

    /** The combinations in their order, counted as they are reached. Each must be read before the next. */
    public Iterable<Counted> inOrder() {
        return Rows.flatMap(scanBatches(), groupings -> {
            List<CellCursor> answers = data.cells(scan, groupings);
            scanned(groupings);
            return IntStream.range(0, groupings.size())
                    .mapToObj(i -> new Counted(groupings.get(i).axes(), completed(groupings.get(i), answers.get(i))))
                    .toList();
        });
    }

    /** Gives the receiver each combination's cells, in any order and from several threads at a time. */
    public void forEach(Consumer<Counted> receiver) {
        for (List<Grouping> groupings : scanBatches()) {
            Grouping first = groupings.getFirst();
            if (needsSeveralPasses(first)) {
                receiver.accept(new Counted(
                        first.axes(),
                        completed(first, data.cells(scan, groupings).getFirst())));
            } else {
                data.cells(
                        scan,
                        groupings,
                        (cells, i) ->
                                receiver.accept(new Counted(groupings.get(i).axes(), cells)));
            }
            scanned(groupings);
        }
    }

    private static boolean needsSeveralPasses(Grouping grouping) {
        return grouping.limit() < Integer.MAX_VALUE;
    }

    private CellCursor completed(Grouping grouping, CellCursor cells) {
        return needsSeveralPasses(grouping) ? new MultiPassCursor(data, scan, grouping, cells, () -> scans++) : cells;
    }

    private void scanned(List<Grouping> groupings) {
        scans++;
        done += groupings.size();
        reporter.progress("Counting", done, combinations());
    }

    /** Describes the methods and scans that were used. Call it after all cells have been read. */
    public String trace() {
        StringJoiner methods = new StringJoiner(", ");
        planned.forEach((method, count) ->
                methods.add(method.name().toLowerCase(Locale.ROOT) + " for " + Wording.count(count, "combination")));
        return String.format(
                Locale.ROOT,
                "%s; %s, as much as %.1f of all rows",
                methods,
                Wording.count(scans, "scan"),
                (double) (data.work().rowsScanned() - rowsScannedBefore) / Math.max(1, rows));
    }

    /** The runs of combinations that share a scan. A combination that needs several passes is a run of its own. */
    private Iterable<List<Grouping>> scanBatches() {
        Iterator<List<Integer>> rest = combinations.iterator();
        Deque<Grouping> waiting = new ArrayDeque<>();
        return Rows.whileTrue(() -> rest.hasNext() || !waiting.isEmpty(), () -> {
            List<Grouping> batch = new ArrayList<>();
            double room = (double) Math.min(planner.bytes, MAX_SHARED_SCAN_BYTES);
            while (rest.hasNext() || !waiting.isEmpty()) {
                Grouping next = waiting.isEmpty() ? planner.plan(rest.next()) : waiting.remove();
                room -= needsSeveralPasses(next) ? Double.POSITIVE_INFINITY : planner.bytesOf(next);
                if (room < 0 && !batch.isEmpty()) {
                    waiting.add(next);
                    break;
                }
                batch.add(next);
            }
            return batch;
        });
    }
}
