package org.adit.bench;

import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.adit.protocol.result.Result;
import org.adit.server.kernel.ColumnBatch;
import org.adit.server.kernel.CountTable;
import org.adit.server.kernel.DenseKernel;
import org.adit.server.kernel.Words;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Segment;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.Table;

/** How the search's time follows threads and rows. The baselines are Adit itself. */
final class ScalingSuite {
    private ScalingSuite() {}

    static Result run(Bench bench) throws IOException {
        Comparison comparison = new Comparison(bench);
        compare(bench, Workload.NARROW, bench.scaled(4_000_000), comparison);
        compare(bench, Workload.AGRAWAL, bench.scaled(5_000_000), comparison);

        return comparison.build();
    }

    /** The dense kernel alone, with no step that is serial or shared: what threads can gain on this machine at this time. */
    static long countAlone(Table table, Workers workers) {
        Segment segment = table.segments().getFirst();
        List<StoredColumn> columns = IntStream.range(0, table.info().columns().size())
                .mapToObj(segment::column)
                .toList();
        LongAdder total = new LongAdder();
        workers.share(Words.blocksFor(segment.rows()), tasks -> {
            CountTable counts = new CountTable(
                    1,
                    1,
                    columns.stream().mapToInt(column -> column.layout().size()).toArray(),
                    0);
            ColumnBatch batch = new ColumnBatch(columns.size());
            byte[] signatures = new byte[Words.BLOCK_ROWS];
            new SplittableRandom(1).nextBytes(signatures);
            for (int block = tasks.next(); block >= 0; block = tasks.next()) {
                batch.clear();
                for (int i = 0; i < columns.size(); i++) {
                    batch.add(i, columns.get(i).bins().address(block * Words.BLOCK_ROWS));
                }
                DenseKernel.count(batch, signatures, Words.rowsInBlock(segment.rows(), block), counts);
            }
            total.add(counts.byCover().counts(0, 0, 0, 2)[1]);
        });
        return total.sum();
    }

    private static void compare(Bench bench, Workload workload, long rows, Comparison comparison) throws IOException {
        try (Table table = bench.load(workload, rows);
                Table tenfold = bench.load(workload, 10 * rows);
                Workers single = new Workers(1)) {
            Supplier<Object> usual = () -> RulesSuite.onAdit(workload, table, bench.workers);
            var threads = Timing.<Object>sideBySide(
                    List.of(
                            usual,
                            () -> RulesSuite.onAdit(workload, table, single),
                            () -> countAlone(table, bench.workers),
                            () -> countAlone(table, single)),
                    3);
            for (int i = 0; i < threads.size(); i += 2) {
                comparison.add(
                        workload.label(rows) + (i == 0 ? "" : ", control: one kernel alone"),
                        "adit-one-thread",
                        threads.get(i),
                        threads.get(i + 1),
                        threads.get(i).result().equals(threads.get(i + 1).result()),
                        "");
            }
            var sizes = Timing.<Object>sideBySide(
                    List.of(usual, () -> RulesSuite.onAdit(workload, tenfold, bench.workers)));
            comparison.add(workload.label(rows), "adit-ten-times-the-rows", sizes.get(0), sizes.get(1), null, "");
        }
    }
}
