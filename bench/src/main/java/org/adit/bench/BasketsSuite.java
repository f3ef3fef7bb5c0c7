package org.adit.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.mining.patterns.itemsets.ItemsetMiner;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.Table;
import smile.association.FPGrowth;
import smile.association.FPTree;

/** Frequent itemsets of the FIMI files on Adit, Smile, DuckDB and native miners. */
final class BasketsSuite {
    private static final Path NOWHERE = Path.of("/dev/null");
    private static final double PATIENCE = 0.35;
    private static final List<Task> TASKS = List.of(
            new Task("chess", 1500, 2900),
            new Task("mushroom", 400, 3200),
            new Task("retail", 5, 88),
            new Task("T10I4D100K", 10, 100));

    private final Bench bench;
    private final Path folder;
    private final List<NativeMiner> natives;
    private final boolean isFull;
    private final Comparison comparison;
    private final Map<String, List<Double>> ratios = new LinkedHashMap<>();

    /** {@code sqlCount} is a threshold at which the k-way join ends within seconds. */
    private record Task(String name, int minCount, int sqlCount) {
        String at(int count) {
            return String.format(Locale.ROOT, "%s at %,d", name, count);
        }
    }

    /** {@code isFull} adds the slow parts: the k-way join, refresh, and Smile even if there are native miners. */
    BasketsSuite(Bench bench, Path folder, List<Path> natives, boolean isFull) {
        this.isFull = isFull;
        this.bench = bench;
        this.folder = folder;
        this.natives = natives.stream().map(NativeMiner::new).toList();
        this.comparison = new Comparison(bench);
    }

    Result run() throws IOException, SQLException {
        for (Task task : TASKS) {
            Path file = folder.resolve(task.name() + ".dat");
            if (!Files.exists(file)) {
                throw new IOException("there is no " + file + "; name the folder of the FIMI files with --fimi");
            }
            int[][] baskets = parse(Files.readAllLines(file));
            if (isFull || natives.isEmpty()) {
                try (Table table = bench.load(file)) {
                    againstSmile(task, table, baskets);
                    if (isFull) {
                        againstDuckDb(task, table, baskets);
                    }
                }
            }
            if (!natives.isEmpty()) {
                againstNative(task, file, baskets);
            }
        }
        if (isFull) {
            new RefreshBench(bench, comparison).run(Files.readAllLines(folder.resolve("T10I4D100K.dat")));
        }
        ratios.forEach((peer, all) -> comparison.note(
                "geometric_mean_" + peer,
                Math.exp(all.stream().mapToDouble(Math::log).average().orElseThrow())));
        comparison.note(
                "jvm_start_up_ms",
                Timing.median(Stream.generate(
                                        () -> bench.run(List.of(), "tables").timing())
                                .limit(5)
                                .toList())
                        .milliseconds());
        return comparison.build();
    }

    static int[][] parse(List<String> lines) {
        return lines.stream()
                .map(line -> Pattern.compile("\\s+")
                        .splitAsStream(line)
                        .mapToInt(Integer::parseInt)
                        .distinct()
                        .toArray())
                .toArray(int[][]::new);
    }

    static List<Long> onAdit(Bench bench, Table table, int minCount) {
        Baskets baskets = new BasketLayout.ByItem(ItemColumns.BASKET, ItemColumns.ITEM)
                .read(RowSelection.allOf(table), Taxonomy.NONE, MemoryBudget.standard());
        long[] hashes = baskets.names().stream()
                .mapToLong(name -> SetChecksum.hash(Long.parseLong(name)))
                .toArray();
        List<SetChecksum> parts = Collections.synchronizedList(new ArrayList<>());
        new ItemsetMiner(
                        baskets,
                        Kind.FREQUENT,
                        minCount,
                        new SetFilter(Constraints.NONE, Taxonomy.NONE, baskets.names()),
                        new MiningContext(bench.workers, MemoryBudget.standard(), Reporter.SILENT, release -> {}))
                .visit(() -> {
                    SetChecksum checksum = new SetChecksum();
                    parts.add(checksum);
                    return (items, length, count) -> {
                        long sum = 0;
                        for (int at = 0; at < length; at++) {
                            sum += hashes[items[at]];
                        }
                        checksum.add(sum, count);
                        return true;
                    };
                });
        return SetChecksum.of(parts);
    }

    static List<Long> onSmile(int[][] baskets, int minCount) {
        SetChecksum checksum = new SetChecksum();
        // Smile reorders the arrays that it is given.
        FPGrowth.apply(FPTree.of(minCount, () -> Stream.of(baskets).map(int[]::clone)))
                .forEach(set -> {
                    long sum = 0;
                    for (int item : set.items()) {
                        sum += SetChecksum.hash(item);
                    }
                    checksum.add(sum, set.support());
                });
        return SetChecksum.of(List.of(checksum));
    }

    private void againstSmile(Task task, Table table, int[][] baskets) {
        List<Timing<List<Long>>> times = Timing.sideBySide(
                List.of(() -> onAdit(bench, table, task.minCount()), () -> onSmile(baskets, task.minCount())));
        add(
                "smile",
                task.at(task.minCount()),
                "smile",
                times,
                Wording.count(times.getFirst().result().getFirst(), "set") + " visited; Smile has one thread");
    }

    private void againstDuckDb(Task task, Table table, int[][] baskets) throws SQLException {
        try (KWayJoin join = new KWayJoin(baskets, bench.threads)) {
            List<Timing<List<Long>>> times = Timing.sideBySide(
                    List.of(() -> onAdit(bench, table, task.sqlCount()), () -> join.mine(task.sqlCount())));
            add(
                    "duckdb",
                    task.at(task.sqlCount()),
                    "duckdb",
                    times,
                    Wording.count(times.getFirst().result().getFirst(), "set") + "; k-way join, candidates outermost");
        }
    }

    private void againstNative(Task task, Path file, int[][] baskets) throws IOException {
        int minCount = task.minCount();
        boolean hasUniversalItem = Arrays.stream(baskets[0])
                .anyMatch(item -> Stream.of(baskets)
                        .allMatch(basket -> Arrays.stream(basket).anyMatch(other -> other == item)));
        NativeMiner counter = fastest(task, miner -> miner.count(file, minCount, hasUniversalItem));
        List<Timing<Long>> counting = Timing.sideBySide(
                List.of(() -> countOnAdit(file, minCount), () -> counter.count(file, minCount, hasUniversalItem)),
                PATIENCE);
        double cold = bench.run(List.of(), "itemsets", file.toString(), "--min-count=" + minCount, "--count-only")
                .timing()
                .milliseconds();
        add(
                "native_counting",
                task.at(minCount) + ", counting",
                "native",
                counting,
                String.format(Locale.ROOT, "%s; in a new JVM Adit takes %,.0f ms", counter.name(), cold));

        NativeMiner lister = fastest(task, miner -> miner.list(file, minCount, NOWHERE));
        Consumer<Path> onAdit = target -> bench.runHere(
                OutputStream.nullOutputStream(),
                "itemsets",
                file,
                "--min-count",
                minCount,
                "--format",
                "csv",
                "--output",
                target);
        List<Consumer<Path>> sides = List.of(onAdit, target -> lister.list(file, minCount, target));
        List<Supplier<List<Long>>> listings = new ArrayList<>();
        for (Consumer<Path> side : sides) {
            Path listing = bench.folder.resolve("listing.csv");
            side.accept(listing);
            List<Long> checksum = SetChecksum.ofListing(listing, baskets.length);
            Files.delete(listing);
            listings.add(() -> {
                side.accept(NOWHERE);
                return checksum;
            });
        }
        add(
                "native_listing",
                task.at(minCount) + ", listing",
                "native",
                Timing.sideBySide(listings, PATIENCE),
                lister.name());
    }

    private long countOnAdit(Path file, int minCount) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        bench.runHere(output, "itemsets", file, "--min-count", minCount, "--count-only", "--format", "csv");
        String summary = output.toString(UTF_8).strip();
        return Long.parseLong(summary.substring(summary.lastIndexOf(',') + 1));
    }

    private NativeMiner fastest(Task task, Consumer<NativeMiner> work) {
        Map<NativeMiner, Double> times = new HashMap<>();
        for (NativeMiner miner : natives) {
            Supplier<Timing<Boolean>> once = () -> Timing.once(() -> {
                work.accept(miner);
                return true;
            });
            times.put(
                    miner,
                    Stream.generate(once)
                            .limit(2)
                            .mapToDouble(Timing::milliseconds)
                            .min()
                            .orElseThrow());
            bench.log(task.name() + ", " + miner.name(), requireNonNull(times.get(miner)));
        }
        return Collections.min(times.entrySet(), Map.Entry.comparingByValue()).getKey();
    }

    private <T> void add(String mean, String workload, String peer, List<Timing<T>> times, String setup) {
        comparison.add(
                workload,
                peer,
                times.get(0),
                times.get(1),
                times.get(0).result().equals(times.get(1).result()),
                setup);
        ratios.computeIfAbsent(mean, absent -> new ArrayList<>())
                .add(times.get(1).milliseconds() / times.get(0).milliseconds());
    }
}
