package org.adit.spark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.result.Rows;
import org.adit.server.engine.Engine;
import org.adit.server.ingest.encode.QuantileBinner;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Finds the bins that one machine would choose for the whole table. Each column's values are merged in ranges on the
 * executors, and a {@link QuantileBinner} then travels through the ranges. Only the bins come back.
 */
final class BinAgreement {
    private static final long VALUES_PER_RANGE = 1 << 20;
    private static final int MAX_RANGES = 4096;
    private static final int SAMPLED_BINS = 8;

    /** A table's shape, and its columns' bins. */
    record Outcome(TableInfo table, Map<String, Bins> bins) {}

    private record Range(int column, ValueTable values) {}

    /** A column's bins so far, the last of which may still grow. */
    private record Sweep(QuantileBinner quantiler, List<Bins.Range> bins) {
        Sweep over(ValueTable values) {
            List<Bins.Range> grown = new ArrayList<>(bins);
            for (int at = 0; at < values.size(); at++) {
                Value value = values.value(at);
                Bins.Range bin =
                        quantiler.startsBin(values.count(at)) ? new Bins.Range(value, value, 0) : grown.removeLast();
                grown.add(new Bins.Range(bin.low(), value, Math.max(bin.maxRowsPerValue(), values.count(at))));
            }
            return new Sweep(quantiler, grown);
        }
    }

    private BinAgreement() {}

    static Outcome of(String name, JavaRDD<byte[]> chunks, List<TableInfo> partitions) {
        List<TableInfo> parts =
                partitions.stream().filter(part -> part.rows() > 0).toList();
        int columns = parts.getFirst().columns().size();
        List<List<ColumnInfo>> byColumn = IntStream.range(0, columns)
                .mapToObj(column ->
                        parts.stream().map(part -> part.columns().get(column)).toList())
                .toList();
        long mostValues = byColumn.stream()
                .mapToLong(
                        infos -> infos.stream().mapToLong(ColumnInfo::distinct).sum())
                .max()
                .orElseThrow();
        int ranges = Math.clamp(
                Math.ceilDiv(
                        mostValues, chunks.context().getConf().getLong("spark.adit.valuesPerRange", VALUES_PER_RANGE)),
                1,
                MAX_RANGES);
        int groups = Math.min(columns, 2 * chunks.context().defaultParallelism());
        List<List<Value>> splitters =
                ranges == 1 ? Collections.nCopies(columns, List.of()) : splitters(chunks, columns, ranges);
        JavaRDD<Parcel<Range>> merged = Jobs.map(
                        Jobs.map(chunks, (partition, content) -> cut(content, splitters, groups))
                                .mapToPair(pair -> pair)
                                .partitionBy(new HashPartitioner(ranges * groups))
                                .values(),
                        (partition, pieces) -> merge(pieces))
                .persist(StorageLevel.DISK_ONLY());
        try {
            long[] distinct = new long[columns];
            Jobs.collect(merged.map(parcel -> {
                        Range range = parcel.get();
                        return Parcel.of(Map.of(range.column(), range.values().size()));
                    }))
                    .forEach(sizes -> sizes.forEach((column, size) -> distinct[column] += size));
            long rows = parts.stream().mapToLong(TableInfo::rows).sum();
            TableInfo table = new TableInfo(
                    name,
                    UUID.randomUUID().toString(),
                    rows,
                    IntStream.range(0, columns)
                            .mapToObj(column -> join(byColumn.get(column), distinct[column]))
                            .toList());
            return new Outcome(table, sweep(merged, table, ranges, groups));
        } finally {
            merged.unpersist(false);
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

    /** For each column, the values at which its second and later ranges start. */
    private static List<List<Value>> splitters(JavaRDD<byte[]> chunks, int columns, int ranges) {
        List<List<List<Value>>> samples = Jobs.collect(Jobs.map(
                chunks,
                (partition, content) -> Shards.read(content)
                        .map(engine -> Jobs.answer(engine.bins(engine.table().columnNames()).stream()
                                .map(bins -> evenly(
                                        bins.ranges().stream()
                                                .map(Bins.Range::low)
                                                .toList(),
                                        SAMPLED_BINS + partition % SAMPLED_BINS))
                                .toList()))
                        .orElse(Collections.emptyIterator())));
        return IntStream.range(0, columns)
                .mapToObj(column -> evenly(
                        samples.stream()
                                .flatMap(sample -> sample.get(column).stream())
                                .sorted()
                                .toList(),
                        ranges))
                .toList();
    }

    private static List<Value> evenly(List<Value> ascending, int parts) {
        return IntStream.range(1, ascending.isEmpty() ? 0 : parts)
                .mapToObj(part -> ascending.get((int) ((long) part * ascending.size() / parts)))
                .distinct()
                .toList();
    }

    private static Iterator<Tuple2<Integer, Parcel<Range>>> cut(
            Iterator<byte[]> chunks, List<List<Value>> splitters, int groups) {
        Engine engine = Shards.read(chunks).orElse(null);
        if (engine == null) {
            return Collections.emptyIterator();
        }
        return Rows.flatMap(IntStream.range(0, splitters.size()).boxed().toList(), column -> {
                    String name = engine.table().columns().get(column).name();
                    List<BinRequest> requests = IntStream.range(
                                    1, engine.bins(List.of(name)).getFirst().size())
                            .mapToObj(bin -> new BinRequest(Cover.ALL, name, bin))
                            .toList();
                    List<ValueTable> ranges = ValueTable.concatenate(
                                    ValueTable.decode(ValueTable.ofValues(engine, requests, Lanes.ROWS)))
                            .cutAt(splitters.get(column));
                    return IntStream.range(0, ranges.size())
                            .mapToObj(range -> new Tuple2<>(
                                    range * groups + column % groups, Parcel.of(new Range(column, ranges.get(range)))))
                            .toList();
                })
                .iterator();
    }

    private static Iterator<Parcel<Range>> merge(Iterator<Parcel<Range>> pieces) {
        Map<Integer, List<ValueTable>> byColumn = new HashMap<>();
        pieces.forEachRemaining(parcel -> {
            Range piece = parcel.get();
            byColumn.computeIfAbsent(piece.column(), column -> new ArrayList<>())
                    .add(piece.values());
        });
        return byColumn.entrySet().stream()
                .map(column -> Parcel.of(new Range(column.getKey(), ValueTable.sum(column.getValue()))))
                .iterator();
    }

    private static Map<String, Bins> sweep(JavaRDD<Parcel<Range>> merged, TableInfo table, int ranges, int groups) {
        List<Sweep> sweeps = table.columns().stream()
                .map(column ->
                        new Sweep(new QuantileBinner(column.distinct(), table.rows() - column.missing()), List.of()))
                .collect(Collectors.toCollection(ArrayList::new));
        for (int range = 0; range < ranges; range++) {
            JavaRDD<Parcel<Map<Integer, Sweep>>> advanced = Jobs.map(merged, (partition, content) -> {
                Map<Integer, Sweep> moved = new HashMap<>();
                content.forEachRemaining(parcel -> {
                    Range values = parcel.get();
                    moved.put(values.column(), sweeps.get(values.column()).over(values.values()));
                });
                return Jobs.answer(moved);
            });
            int[] partitions =
                    IntStream.range(range * groups, (range + 1) * groups).toArray();
            Stream.of(Jobs.explained(() -> advanced.collectPartitions(partitions)))
                    .forEach(answer -> answer.getFirst().get().forEach(sweeps::set));
        }
        return IntStream.range(0, sweeps.size())
                .boxed()
                .collect(Collectors.toMap(
                        column -> table.columns().get(column).name(),
                        column -> new Bins(sweeps.get(column).bins())));
    }
}
