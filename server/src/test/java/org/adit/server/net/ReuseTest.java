package org.adit.server.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.client.AditClient;
import org.adit.client.Temporary;
import org.adit.protocol.Reporter;
import org.adit.protocol.api.FoundRule;
import org.adit.protocol.api.Request;
import org.adit.protocol.api.RuleQuery;
import org.adit.server.cache.ChronicleCache;
import org.adit.server.testing.Project;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReuseTest {
    private static final RuleQuery QUERY =
            RuleQuery.target("accident=yes").width(5).raw();

    @TempDir
    Path home;

    private TestServer server;

    @BeforeEach
    void create() {
        server = new TestServer(home);
        server.cacheBytes = 4 << 20;
    }

    @AfterEach
    void stop() {
        server.close();
    }

    /** The rows that a search scans, on a connection of its own. Its trace makes it run even if its answer is kept. */
    private long rowsScanned() {
        try (AditClient client = server.client()) {
            LongAdder scanned = new LongAdder();
            client.run(Request.of("rules", "t").withAll(QUERY.options()).with("trace", true), tracing(scanned));
            return scanned.sum();
        }
    }

    private static Reporter tracing(LongAdder scanned) {
        return new Reporter() {
            @Override
            public void progress(String stage, long done, long total) {}

            @Override
            public void warn(String message) {}

            @Override
            public void trace(String line) {
                scanned.add(Long.parseLong(
                        line.replaceAll(".* ([\\d,]+) rows? scanned.*", "$1").replace(",", "")));
            }
        };
    }

    private List<FoundRule> search() {
        try (AditClient client = server.client()) {
            return client.rules("t", QUERY);
        }
    }

    private void load(Path file) {
        try (AditClient client = server.client()) {
            client.load(file, "t");
        }
    }

    @Test
    void aSearchStartsWarmOnAnotherConnectionAndAfterARestart() throws InterruptedException {
        server.start();
        load(Project.EXAMPLE);
        assertThat(rowsScanned()).isPositive();
        assertThat(rowsScanned()).isZero();
        List<FoundRule> first = search();
        server.close();
        server.start();
        assertThat(search()).isEqualTo(first);
        server.awaitStat("cache_hits_on_disk", 1);
        assertThat(rowsScanned()).isZero();
        assertThat(server.log).noneMatch(line -> line.contains("the cache"));
    }

    @Test
    void aChangedOrReloadedTableNeverGetsAnOldAnswer() throws IOException {
        server.start();
        load(Project.EXAMPLE);
        FoundRule best = search().getFirst();
        try (AditClient client = server.client()) {
            client.append(Project.EXAMPLE, "t");
            assertThat(search().getFirst().cover()).isEqualTo(2 * best.cover());
            client.drop("t");
        }
        load(Files.writeString(
                home.resolve("flipped.csv"),
                Files.readString(Project.EXAMPLE).replace(",yes", ",x").replace(",no\n", ",yes\n")));
        assertThat(search().getFirst().overall()).isCloseTo(1 - best.overall(), within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"flip", "truncate", "unseal"})
    void aDamagedCacheIsThrownAway(String damage) throws Exception {
        server.start();
        load(Project.EXAMPLE);
        List<FoundRule> first = search();
        server.close();
        Path map = server.data.resolve("cache/histograms.map");
        byte[] bytes = Files.readAllBytes(map);
        bytes[100] ^= (byte) (damage.equals("flip") ? 1 : 0);
        Files.write(map, Arrays.copyOf(bytes, damage.equals("truncate") ? bytes.length / 2 : bytes.length));
        if (damage.equals("unseal")) {
            Files.delete(map.resolveSibling("histograms.seal"));
        }
        server.start();
        assertThat(search()).isEqualTo(first);
        server.awaitStat("cache_hits_on_disk", 0);
    }

    @Test
    void aCacheThatCannotOpenIsReportedOnce() throws IOException {
        Files.writeString(Files.createDirectories(server.data).resolve("cache"), "a file is in the way");
        server.start();
        load(Project.EXAMPLE);
        assertThat(search()).isEqualTo(search()).hasSize(10);
        server.close();
        assertThat(server.log).filteredOn(line -> line.contains("the cache")).hasSize(1);
    }

    @Test
    void aFullCacheEvicts() {
        List<String> warnings = new ArrayList<>();
        byte[] value = new byte[4000];
        try (ChronicleCache cache = new ChronicleCache(home, 1 << 20, warnings::add)) {
            for (int i = 0; i < 1000; i++) {
                String name = "entry " + i;
                cache.put(() -> Map.of(name, value));
            }
        }
        try (ChronicleCache cache = new ChronicleCache(home, 1 << 20, warnings::add)) {
            cache.awaitOpen();
            assertThat(IntStream.range(0, 100)
                            .filter(i -> cache.get("entry " + i) != null)
                            .count())
                    .isLessThan(20);
            assertThat(IntStream.range(900, 1000)
                            .filter(i -> Arrays.equals(cache.get("entry " + i), value))
                            .count())
                    .isGreaterThan(20);
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void temporariesGoToDiskComeBackAndAreFreed() throws Exception {
        server.memory = 200_000;
        server.start();
        load(Project.EXAMPLE);
        try (AditClient client = server.client()) {
            List<Temporary> ages = IntStream.range(18, 65)
                    .mapToObj(age -> client.column("t", "age").select(age).keep())
                    .toList();
            assertThat(client.stats().get("temporaries_on_disk")).isGreaterThan(30);
            assertThat(client.stats().get("temporaries_memory_bytes")).isBetween(1L, 50_000L);
            for (int i = 0; i < ages.size(); i++) {
                assertThat(client.column("t", "age").semijoin(ages.get(i)).sum())
                        .isEqualByComparingTo(
                                BigDecimal.valueOf((18 + i) * ages.get(i).rows()));
            }
            assertThat(ages.stream().mapToLong(Temporary::rows).sum()).isEqualTo(25_000);
        }
        server.awaitStat("temporaries", 0);
        assertThat(server.data.resolve("scratch")).isEmptyDirectory();
    }

    /** Ten rows for each customer, who agree in the target {@code alike} if wanted, and never in {@code mixed}. */
    private Path customers(boolean areAlike) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        return Files.writeString(
                home.resolve("customers.csv"),
                IntStream.range(0, 5000)
                        .mapToObj(row -> row / 10 + "," + random.nextInt(5) + ","
                                + (areAlike ? row / 10 % 2 : random.nextInt(2)) + "," + row % 2 + "\n")
                        .collect(Collectors.joining("", "customer_id,x,alike,mixed\n", "")));
    }

    private List<String> warningsOfTree(String target, String where) {
        List<String> warnings = new ArrayList<>();
        try (AditClient client = server.client()) {
            client.run(
                    Request.of("tree", "t")
                            .with("target", target)
                            .with("columns", "x")
                            .with("where", where),
                    new Reporter() {
                        @Override
                        public void progress(String stage, long done, long total) {}

                        @Override
                        public void warn(String message) {
                            warnings.add(message);
                        }

                        @Override
                        public void trace(String line) {}
                    });
        }
        return warnings;
    }

    @Test
    void theWarningOfAKeyIsKeptOnlyForItsTargetItsRowsAndItsVersion() throws IOException {
        server.cacheBytes = 0;
        server.start();
        load(customers(true));
        for (int turn = 0; turn < 2; turn++) {
            assertThat(warningsOfTree("alike", "x >= 0"))
                    .singleElement()
                    .asString()
                    .contains("--unit customer_id");
            assertThat(warningsOfTree("mixed", "x >= 0")).isEmpty();
            // Two customers make too few pairs of rows to tell.
            assertThat(warningsOfTree("alike", "customer_id < 2")).isEmpty();
        }
        load(customers(false));
        assertThat(warningsOfTree("alike", "x >= 0")).isEmpty();
    }
}
