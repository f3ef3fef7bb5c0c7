package org.adit.server.service.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleSupplier;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Totals;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.Work;
import org.adit.protocol.wire.LanePrimitives;
import org.adit.server.engine.Engine;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.engine.rows.RowSource;
import org.adit.server.formula.Derivable;
import org.adit.server.formula.Evaluator;
import org.adit.server.formula.Formula;
import org.adit.server.formula.RowFunction;
import org.adit.server.ingest.derive.ComputedColumn;
import org.adit.server.mining.Remembering;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Table;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * An engine on a table to which computed columns can be added. They last until the context's resources are closed. One
 * thread calls at a time.
 *
 * <p>Kept results are found by the table's version and the columns' names. A column that is named by its formula means the
 * same in every command, so it leaves the version as it is. Any other gives the table a version of its own.
 */
public final class ExtensibleEngine implements LanePrimitives, RowSource, Derivable, Remembering {
    private final Context context;
    private final KeptColumns kept;
    private final Map<String, Formula> definitions = new LinkedHashMap<>();
    private final Map<String, Set<String>> storedInputs = new LinkedHashMap<>();
    private Table extended;
    private Engine engine;
    private Work earlierWork = new Work(0, 0, 0);

    /** A function of some columns, with a text that tells it from any other. */
    record Computation(String definition, ColumnType type, List<String> inputs, Supplier<RowFunction> function) {}

    public ExtensibleEngine(Table table, Context context) {
        this.context = context;
        this.kept = table.derived(KeptColumns.class, whole -> new KeptColumns());
        DerivedColumn.in(table.notes())
                .forEach(column ->
                        storedInputs.put(column.name(), column.inputs().keySet()));
        this.extended = table;
        this.engine = context.engine(table);
    }

    /** The table with all columns so far. */
    public Table extended() {
        return extended;
    }

    public RoaringBitmap rowsIn(int segment, Cover cover) {
        return engine.rowsIn(segment, cover);
    }

    @Override
    public void derive(Map<String, Formula> columns) {
        Map<String, Computation> computations = new LinkedHashMap<>();
        columns.forEach((name, formula) -> computations.put(
                name,
                new Computation(formula.toString(), formula.type(), formula.columns(), () -> Evaluator.of(formula))));
        add(computations);
        definitions.putAll(columns);
    }

    void add(Map<String, Computation> columns) {
        if (table().columns().size() + columns.size() > Limits.MAX_COLUMNS) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "a table can have " + Wording.count(Limits.MAX_COLUMNS, "column")
                            + ", added ones included; add fewer");
        }
        List<Map.Entry<String, Computation>> wanted = List.copyOf(columns.entrySet());
        Map<Integer, ComputedColumn> computed = new ConcurrentHashMap<>();
        try {
            context.workers()
                    .forEach(
                            wanted.size(),
                            at -> computed.put(at, compute(wanted.get(at).getValue())));
            for (int at = 0; at < wanted.size(); at++) {
                String name = wanted.get(at).getKey();
                String definition = wanted.get(at).getValue().definition();
                String version = extended.info().version();
                extended = context.resources()
                        .keep(requireNonNull(computed.get(at))
                                .addTo(
                                        extended,
                                        name,
                                        name.equals(definition)
                                                ? version
                                                : UUID.nameUUIDFromBytes(String.join(
                                                                        "\n", version, Quoting.name(name), definition)
                                                                .getBytes(UTF_8))
                                                        .toString()));
            }
        } finally {
            computed.values().forEach(ComputedColumn::close);
        }
        earlierWork = work();
        engine = context.engine(extended);
    }

    private ComputedColumn compute(Computation column) {
        return kept.get(
                extended.info().version() + "\n" + column.definition(),
                () -> ComputedColumn.of(
                        extended,
                        column.type(),
                        column.inputs(),
                        column.function().get(),
                        context.forIngest(context.temporaryFolder())));
    }

    @Override
    public Map<String, Formula> definitions() {
        return Collections.unmodifiableMap(definitions);
    }

    @Override
    public Map<String, Set<String>> storedInputs() {
        return storedInputs;
    }

    @Override
    public double figure(Record key, DoubleSupplier computation) {
        return engine.figure(key, computation);
    }

    @Override
    public Work work() {
        return earlierWork.plus(engine.work());
    }

    @Override
    public TableInfo table() {
        return engine.table();
    }

    @Override
    public List<Bins> bins(List<String> columns) {
        return engine.bins(columns);
    }

    @Override
    public long[] count(List<Cover> covers) {
        return engine.count(covers);
    }

    @Override
    public List<long[]> laneTotals(List<Cover> covers, Lanes lanes) {
        return engine.laneTotals(covers, lanes);
    }

    @Override
    public List<List<Histogram>> histograms(List<HistogramRequest> requests, Lanes lanes) {
        return engine.histograms(requests, lanes);
    }

    @Override
    public void values(List<BinRequest> requests, Lanes lanes, ObjIntConsumer<ValueCounts> receiver) {
        engine.values(requests, lanes, receiver);
    }

    @Override
    public List<Totals> totals(List<Cover> covers, String column) {
        return engine.totals(covers, column);
    }

    @Override
    public void cells(CellScan scan, List<Grouping> groupings, Lanes lanes, ObjIntConsumer<CellCursor> receiver) {
        engine.cells(scan, groupings, lanes, receiver);
    }

    @Override
    public List<LeafHistograms> leafHistograms(
            Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes) {
        return engine.leafHistograms(partition, leaves, columns, lanes);
    }

    @Override
    public List<LeafHistograms> leafSlices(
            Partition partition, List<Integer> leaves, List<String> columns, Lanes lanes) {
        return engine.leafSlices(partition, leaves, columns, lanes);
    }

    @Override
    public void leafValues(
            Partition partition, List<LeafBin> requests, Lanes lanes, ObjIntConsumer<LeafValues> receiver) {
        engine.leafValues(partition, requests, lanes, receiver);
    }

    @Override
    public Iterable<List<@Nullable Object>> read(Cover cover, List<String> columns, long skipped) {
        return engine.read(cover, columns, skipped);
    }

    @Override
    public Iterable<List<@Nullable Object>> memberships(Cover cover, List<Cover> others) {
        return engine.memberships(cover, others);
    }

    @Override
    public Iterable<Integer> leaves(Partition partition) {
        return engine.leaves(partition);
    }

    @Override
    public RowSelection allRows() {
        return engine.allRows();
    }
}
