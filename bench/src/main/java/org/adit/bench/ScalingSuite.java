package org.adit.bench;

import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.adit.protocol.result.Result;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Table;

/** How the search's time follows threads and rows. The baselines are Adit itself. */
final class ScalingSuite {
    private ScalingSuite() {}

    static Result run(Bench bench) throws IOException {
        Comparison comparison = new Comparison(bench);
        compare(bench, Workload.NARROW, bench.scaled(4_000_000), comparison);
        compare(bench, Workload.AGRAWAL, bench.scaled(5_000_000), comparison);
        measureMachine(bench, comparison);
        return comparison.build();
    }

    /** Independent counting that shares nothing: the most that threads can gain on this machine at this time. */
    private static void measureMachine(Bench bench, Comparison comparison) {
        try (Workers single = new Workers(1)) {
            var times = Timing.<Long>sideBySide(List.of(() -> countAlone(bench.workers), () -> countAlone(single)));
            comparison.add(
                    "control: counting in private arrays",
                    "one-thread",
                    times.get(0),
                    times.get(1),
                    times.get(0).result().equals(times.get(1).result()),
                    "");
        }
    }

    private static long countAlone(Workers workers) {
        LongAdder total = new LongAdder();
        workers.forEach(256, task -> {
            byte[] column = new byte[1 << 14];
            new SplittableRandom(task).nextBytes(column);
            int[] counts = new int[256];
            for (int pass = 0; pass < 64; pass++) {
                for (byte bin : column) {
                    counts[bin & 0xff]++;
                }
            }
            total.add(counts[task]);
        });
        return total.sum();
    }

    private static void compare(Bench bench, Workload workload, long rows, Comparison comparison) throws IOException {
        try (Table table = bench.load(workload, rows);
                Table tenfold = bench.load(workload, 10 * rows);
                Workers single = new Workers(1)) {
            Supplier<List<RulesSuite.Found>> usual = () -> RulesSuite.onAdit(workload, table, bench.workers);
            var threads = Timing.sideBySide(List.of(usual, () -> RulesSuite.onAdit(workload, table, single)));
            comparison.add(
                    workload.label(rows),
                    "adit-one-thread",
                    threads.get(0),
                    threads.get(1),
                    threads.get(0).result().equals(threads.get(1).result()),
                    "");
            var sizes = Timing.sideBySide(List.of(usual, () -> RulesSuite.onAdit(workload, tenfold, bench.workers)));
            comparison.add(workload.label(rows), "adit-ten-times-the-rows", sizes.get(0), sizes.get(1), null, "");
        }
    }
}
