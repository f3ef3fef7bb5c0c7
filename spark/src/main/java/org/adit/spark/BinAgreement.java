package org.adit.spark;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Lanes;
import org.adit.server.engine.Engine;
import org.adit.server.runtime.Batches;
import org.apache.spark.api.java.JavaRDD;

/**
 * Finds the bins that one machine would choose for the whole table. Each column's values are merged on the executors.
 * A column that fits one page is binned there. For a longer one, the driver splits the spans in which a {@link BinSweep}
 * says that bins start, until it sees single values in all those places. That takes a few jobs, however many pages
 * there are.
 */
final class BinAgreement {
    private static final int COLUMNS_AT_ONCE = 4;
    private static final int MAX_PIECES = 64;

    /** A span up to this size is split into its values. Those around a guess then usually hold the true start. */
    private static final int WINDOW = 256;

    /** A table's shape, and its columns' bins. */
    record Outcome(TableInfo table, Map<String, Bins> bins) {}

    private BinAgreement() {}

    static Outcome of(String name, JavaRDD<byte[]> chunks, List<TableInfo> partitions) {
        List<TableInfo> parts =
                partitions.stream().filter(part -> part.rows() > 0).toList();
        List<List<ColumnInfo>> byColumn = IntStream.range(
                        0, parts.getFirst().columns().size())
                .mapToObj(column ->
                        parts.stream().map(part -> part.columns().get(column)).toList())
                .toList();
        long[] sizes = byColumn.stream()
                .mapToLong(
                        infos -> infos.stream().mapToLong(ColumnInfo::distinct).sum())
                .toArray();
        try (MergedValues merged = new MergedValues(
                Jobs.map(chunks, (partition, content) -> valuesOf(content)), sizes, 1, new Intake(chunks))) {
            TableInfo table = new TableInfo(
                    name,
                    UUID.randomUUID().toString(),
                    parts.stream().mapToLong(TableInfo::rows).sum(),
                    IntStream.range(0, sizes.length)
                            .mapToObj(column -> join(
                                    byColumn.get(column),
                                    merged.spansOf(column).stream()
                                            .mapToLong(Span::size)
                                            .sum()))
                            .toList());
            return new Outcome(table, binsOf(merged, table.columnNames()));
        }
    }

    private static ColumnInfo join(List<ColumnInfo> parts, long distinct) {
        ColumnInfo first = parts.getFirst();
        for (ColumnInfo part : parts) {
            if (part.type() != first.type()) {
                throw new AditException(
                        ErrorCode.TYPE_MISMATCH,
                        first.name() + " holds " + first.type().plural() + " in one partition and "
                                + part.type().plural() + " in another; cast it, or give --type " + first.name()
                                + "=text");
            }
        }
        return new ColumnInfo(
                first.name(),
                first.type(),
                distinct,
                parts.stream().mapToLong(ColumnInfo::missing).sum());
    }

    /** One column after the other, so that a task holds only one. */
    private static Iterator<MergedValues.Part> valuesOf(Iterator<byte[]> chunks) {
        Engine engine = Shards.read(chunks).orElse(null);
        if (engine == null) {
            return Collections.emptyIterator();
        }
        List<String> names = engine.table().columnNames();
        return IntStream.range(0, names.size())
                .mapToObj(column -> {
                    String name = names.get(column);
                    List<BinRequest> requests = IntStream.range(
                                    1, engine.bins(List.of(name)).getFirst().size())
                            .mapToObj(bin -> new BinRequest(Cover.ALL, name, bin))
                            .toList();
                    return new MergedValues.Part(
                            column,
                            ValueTable.concatenate(
                                    ValueTable.decode(ValueTable.ofValues(engine, requests, Lanes.ROWS))));
                })
                .iterator();
    }

    private static Map<String, Bins> binsOf(MergedValues merged, List<String> names) {
        Map<Boolean, List<Integer>> byFit = IntStream.range(0, names.size())
                .boxed()
                .collect(Collectors.partitioningBy(
                        column -> merged.spansOf(column).size() == 1));
        List<Integer> small = requireNonNull(byFit.get(true));
        List<Bins> found = new ArrayList<>(merged.ask(
                small.stream().map(column -> merged.spansOf(column).getFirst()).toList(),
                (index, page, from, to) -> BinSweep.binsOf(page)));
        List<Integer> columns = new ArrayList<>(small);
        for (List<Integer> some : Batches.of(requireNonNull(byFit.get(false)), COLUMNS_AT_ONCE)) {
            columns.addAll(some);
            found.addAll(narrowDown(some.stream().map(merged::spansOf).toList(), merged::split));
        }
        return IntStream.range(0, columns.size())
                .boxed()
                .collect(Collectors.toMap(at -> names.get(columns.get(at)), found::get));
    }

    /** The bins of some columns, given their pages and {@link MergedValues#split}. */
    static List<Bins> narrowDown(
            List<List<Span>> pages, BiFunction<List<Span>, IntUnaryOperator, List<List<Span>>> splitter) {
        for (List<List<Span>> columns = pages; ; ) {
            List<BinSweep> sweeps = columns.stream().map(BinSweep::over).toList();
            List<Span> unclear =
                    sweeps.stream().flatMap(sweep -> sweep.unclear().stream()).toList();
            if (unclear.isEmpty()) {
                return sweeps.stream().map(BinSweep::bins).toList();
            }
            List<List<Span>> pieces = splitter.apply(
                    unclear, size -> size <= WINDOW ? size : Math.min(MAX_PIECES, Math.ceilDiv(size, WINDOW)));
            Map<Span, List<Span>> finer = new HashMap<>();
            IntStream.range(0, unclear.size()).forEach(at -> finer.put(unclear.get(at), pieces.get(at)));
            columns = columns.stream()
                    .map(spans -> spans.stream()
                            .flatMap(span -> finer.getOrDefault(span, List.of(span)).stream())
                            .toList())
                    .toList();
        }
    }
}
