package org.adit.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.client.AditClient;
import org.adit.client.Temporary;
import org.adit.protocol.Value;
import org.adit.protocol.api.FoundRule;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.result.Row;
import org.jspecify.annotations.Nullable;

/**
 * Two hundred connections run mixed statements for a minute while one appends. The table is always a whole number of
 * copies of one file, so every answer can be checked against that file's own counts.
 */
final class ManyConnections {
    private static final int CONNECTIONS = 200;
    private static final int BATCH_ROWS = 5_000;
    private static final Duration APPEND_PAUSE = Duration.ofMillis(500);

    private final List<List<@Nullable Object>> batch = new ArrayList<>();
    private final Map<Integer, Expected> expected = new ConcurrentHashMap<>();
    private final LongAdder wrong = new LongAdder();
    private final List<Long> nanos = Collections.synchronizedList(new ArrayList<>());
    private volatile boolean stopped;

    private ManyConnections() {
        Workload.INSURANCE.rows(BATCH_ROWS).forEach(batch::add);
    }

    static void run(Bench bench, ServerProcess server, Comparison comparison) throws IOException {
        ManyConnections load = new ManyConnections();
        Path file = bench.write(Workload.INSURANCE, BATCH_ROWS);
        long millis = bench.scaled(60_000);
        long start = System.nanoTime();
        List<Future<?>> users = new ArrayList<>();
        try (AditClient writer = server.connect();
                ExecutorService threads = Executors.newCachedThreadPool()) {
            try {
                writer.load(file, "busy");
                IntStream.range(0, CONNECTIONS)
                        .forEach(user -> users.add(threads.submit(() -> load.use(server, new SplittableRandom(user)))));
                for (int third = 1; third <= 3; third++) {
                    for (long end = System.nanoTime() + millis * 1_000_000 / 3;
                            System.nanoTime() - end < 0;
                            Thread.sleep(APPEND_PAUSE)) {
                        writer.append(file, "busy");
                    }
                    comparison.note("busy_live_heap_mb_" + third + "_of_3", server.liveHeapBytes() >> 20);
                }
            } finally {
                load.stopped = true;
            }
            for (Future<?> user : users) {
                user.get();
            }
            comparison.note("busy", server.residentMemory());
            comparison.note("busy_rows_at_end", writer.column("busy", "age").count());
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException(e);
        }
        Disagreement.throwUnless(
                load.wrong.sum() == 0, load.wrong.sum() + " answers to many connections", "the file's own counts");
        long[] sorted = load.nanos.stream().mapToLong(time -> time).sorted().toArray();
        comparison.note("busy_statements_per_second", Math.round(sorted.length * 1e9 / (System.nanoTime() - start)));
        comparison.note("busy_median_ms", Math.round(sorted[sorted.length / 2] / 1e6));
        comparison.note("busy_p99_ms", Math.round(sorted[sorted.length * 99 / 100] / 1e6));
    }

    private void use(ServerProcess server, SplittableRandom random) {
        try (AditClient client = server.connect()) {
            while (!stopped) {
                int age = random.nextInt(18, 65);
                Expected young = expected.computeIfAbsent(age, this::upToAge);
                Temporary rows = timed(
                        () -> client.column("busy", "age").select(null, age).keep());
                long copies = rows.rows() / young.rows();
                check(rows.rows() == copies * young.rows());
                Map<Value, Long> towns = new HashMap<>(young.towns());
                towns.replaceAll((town, count) -> count * copies);
                check(timed(() -> client.column("busy", "town").semijoin(rows).histogram())
                        .equals(towns));
                check(timed(() -> client.column("busy", "carprice")
                                        .semijoin(rows)
                                        .sum())
                                .longValue()
                        == copies * young.prices());
                check(timed(() -> client.column("busy", "gender").count()) % BATCH_ROWS == 0);
                if (random.nextInt(20) == 0) {
                    checkRule(timed(() -> client.rules(
                                    "busy",
                                    RuleQuery.target("accident=yes")
                                            .columns("gender")
                                            .top(1)
                                            .raw()))
                            .getFirst());
                }
                timed(() -> {
                    rows.close();
                    return rows;
                });
            }
        }
    }

    private record Expected(long rows, Map<Value, Long> towns, long prices) {}

    private Expected upToAge(int age) {
        List<Row> rows = batch.stream()
                .map(Row::new)
                .filter(row -> row.integer(0) <= age)
                .toList();
        return new Expected(
                rows.size(),
                rows.stream().collect(Collectors.groupingBy(row -> Value.of(row.text(2)), Collectors.counting())),
                rows.stream().mapToLong(row -> row.integer(3)).sum());
    }

    private void checkRule(FoundRule rule) {
        List<Row> inside = batch.stream()
                .map(Row::new)
                .filter(row ->
                        row.text(1).equals(rule.conditions().getFirst().value().toString()))
                .toList();
        check(rule.cover() % inside.size() == 0
                && rule.mean()
                        == (double) inside.stream()
                                        .filter(row -> row.text(5).equals("yes"))
                                        .count()
                                / inside.size());
    }

    private void check(boolean right) {
        wrong.add(right ? 0 : 1);
    }

    private <T> T timed(Supplier<T> statement) {
        Timing<T> timing = Timing.once(statement);
        nanos.add((long) (timing.milliseconds() * 1e6));
        return timing.result();
    }
}
