package org.adit.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.FoundRule;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.api.Snapshot;
import org.adit.protocol.result.Result;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.engine.Engine;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Disk;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;

/** A real server process: round trips, a search from the client's side, reuse, appends and many connections. */
final class ServerSuite {
    private static final Workload WORKLOAD = Workload.NARROW;
    private static final RuleQuery SEARCH =
            RuleQuery.target(WORKLOAD.target()).width(10).depth(4).raw();
    private static final int WARM_UP_ROUNDS = 8;
    private static final int ROUNDS = 21;
    private static final int RESTARTS = 3;
    private static final int SMALL_SEARCHES = 1500;

    private final Bench bench;
    private final Comparison comparison;
    private final String label;
    private final Path csv;
    private final Path oneRow;

    private ServerSuite(Bench bench) throws IOException {
        this.bench = bench;
        this.comparison = new Comparison(bench);
        this.label = WORKLOAD.label(bench.scaled(4_000_000));
        this.csv = bench.write(WORKLOAD, bench.scaled(4_000_000));
        this.oneRow = bench.write(WORKLOAD, 1);
    }

    static Result run(Bench bench) throws IOException, InterruptedException {
        ServerSuite suite = new ServerSuite(bench);
        suite.append();
        suite.restart();
        try (ServerProcess server = new ServerProcess(bench);
                AditClient client = server.connect();
                AditClient other = server.connect()) {
            suite.twoLevels(client);
            suite.reuse(client, other);
            RoundTrips.compare(server.port, suite.comparison);
            ManyConnections.run(bench, server, suite.comparison);
        }
        return suite.comparison.build();
    }

    private void append() throws IOException {
        Path percent = bench.write(WORKLOAD, bench.scaled(40_000));
        List<Timing<Long>> loads = new ArrayList<>();
        List<Timing<Long>> appends = new ArrayList<>();
        try (Adit adit = EmbeddedAdit.open(
                bench.folder, bench.threads, MemoryBudget.standard().bytes())) {
            for (int round = 0; round < 3; round++) {
                loads.add(Timing.once(() -> adit.load(csv, "t")));
                appends.add(Timing.once(() -> adit.append(percent, "t")));
            }
        }
        comparison.add("append 1% to " + label, "load", Timing.median(appends), Timing.median(loads), null, "");
    }

    private void restart() throws IOException, InterruptedException {
        List<Timing<List<FoundRule>>> times = new ArrayList<>();
        for (int start = 0; start < 2 * RESTARTS; start++) {
            try (ServerProcess server = new ServerProcess(bench);
                    AditClient client = server.connect()) {
                times.add(Timing.once(() -> client.rules("t", SEARCH)));
                if (start % 2 == 1) {
                    forget(client);
                }
            }
        }
        add(
                "search after a restart",
                "first-search",
                IntStream.range(0, RESTARTS)
                        .mapToObj(pair -> times.get(2 * pair + 1))
                        .toList(),
                IntStream.range(0, RESTARTS)
                        .mapToObj(pair -> times.get(2 * pair))
                        .toList(),
                "each the first statement of a new JVM");
    }

    private void twoLevels(AditClient client) throws IOException {
        warmUpTheWire(client);
        List<Timing<List<FoundRule>>> remote = new ArrayList<>();
        List<Timing<List<FoundRule>>> embedded = new ArrayList<>();
        for (int round = -2 * WARM_UP_ROUNDS; round < ROUNDS; round++) {
            forget(client);
            try (Snapshot served = client.open("t");
                    Table table = new DataFolder(Disk.LOCAL, bench.folder).open(new TableName("t"))) {
                Supplier<List<FoundRule>> here = () ->
                        EmbeddedAdit.searchRules(new Engine(table, bench.workers, MemoryBudget.standard()), SEARCH);
                // The server has had the table mapped and checked for long, so this side gets a run to do the same.
                Timing.once(here);
                keep(round, embedded, Timing.once(here));
                keep(round, remote, Timing.once(() -> EmbeddedAdit.searchRules(served, SEARCH)));
            }
        }
        add("search driven from the client", "embedded", remote, embedded, "nothing kept");
    }

    /** A search makes only eight calls, so a few large ones leave the protocol's code to the interpreter. */
    private void warmUpTheWire(AditClient client) throws IOException {
        client.load(bench.write(WORKLOAD, 20_000), "small");
        for (int round = 0; round < SMALL_SEARCHES; round++) {
            if (round % 3 == 0) {
                client.append(oneRow, "small");
            }
            try (Snapshot served = client.open("small")) {
                EmbeddedAdit.searchRules(served, SEARCH);
            }
        }
    }

    private void reuse(AditClient client, AditClient other) {
        List<List<Timing<List<FoundRule>>>> times = Stream.<List<Timing<List<FoundRule>>>>generate(ArrayList::new)
                .limit(5)
                .toList();
        boolean narrowedIsRight = false;
        boolean widenedIsRight = false;
        for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
            forget(client);
            keep(round, times.get(0), Timing.once(() -> client.rules("t", SEARCH)));
            keep(round, times.get(1), Timing.once(() -> other.rules("t", SEARCH)));
            keep(round, times.get(2), Timing.once(() -> other.rules("t", SEARCH.minCover(31))));
            keep(round, times.get(3), Timing.once(() -> other.rules("t", SEARCH.width(20))));
            if (round == ROUNDS - 1) {
                narrowedIsRight = times.get(2).getLast().result().equals(searchAfresh(SEARCH.minCover(31)));
                widenedIsRight = times.get(3).getLast().result().equals(searchAfresh(SEARCH.width(20)));
            }
            forget(client);
            keep(round, times.get(4), Timing.once(() -> client.rules("t", SEARCH.width(20))));
        }
        add("repeated search", "first-search", times.get(1), times.get(0), "another connection");
        comparison.add(
                "search with another min-cover, " + label,
                "first-search",
                Timing.median(times.get(2)),
                Timing.median(times.get(0)),
                narrowedIsRight,
                "from kept histograms");
        comparison.add(
                "search widened from 10 to 20, " + label,
                "first-search",
                Timing.median(times.get(3)),
                Timing.median(times.get(4)),
                widenedIsRight,
                "");
    }

    private List<FoundRule> searchAfresh(RuleQuery query) {
        try (Adit adit = EmbeddedAdit.open(bench.folder)) {
            return adit.rules("t", query);
        }
    }

    /** A new version of the table has nothing kept, though nearly all of it is mapped already. */
    private void forget(AditClient client) {
        client.append(oneRow, "t");
    }

    private static <T> void keep(int round, List<T> kept, T measurement) {
        if (round >= 0) {
            kept.add(measurement);
        }
    }

    private void add(
            String what,
            String baseline,
            List<Timing<List<FoundRule>>> adit,
            List<Timing<List<FoundRule>>> other,
            String setup) {
        comparison.add(
                what + ", " + label,
                baseline,
                Timing.median(adit),
                Timing.median(other),
                adit.getLast().result().equals(other.getLast().result()),
                setup);
    }
}
