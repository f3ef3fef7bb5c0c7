package org.adit.server.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.client.Column;
import org.adit.protocol.Value;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.Request;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.api.Snapshot;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Measure;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.storage.Disk;
import org.adit.server.testing.Model;
import org.adit.server.testing.MoreTries;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random loads, appends, deletes, restarts and queries, against a plain model. */
class RandomChangesTest {
    @TempDir
    Path home;

    private static Model rowsOf(Model model, IntPredicate kept) {
        Map<String, List<Value>> columns = new LinkedHashMap<>();
        model.columns()
                .forEach((name, cells) -> columns.put(
                        name,
                        IntStream.range(0, model.rows())
                                .filter(kept)
                                .mapToObj(cells::get)
                                .toList()));
        return new Model(columns);
    }

    private static Model joined(Model first, Model second) {
        Map<String, List<Value>> columns = new LinkedHashMap<>();
        first.columns()
                .forEach((name, cells) -> columns.put(
                        name,
                        Stream.concat(cells.stream(), second.columns().get(name).stream())
                                .toList()));
        return new Model(columns);
    }

    private Path file(Model model, boolean reversed) throws IOException {
        Model ordered = reversed ? new Model(new LinkedHashMap<>(model.columns()).reversed()) : model;
        return Files.writeString(home.resolve("rows.csv"), ordered.toCsv(0, model.rows()));
    }

    static LongStream seeds() {
        return LongStream.rangeClosed(1, MoreTries.FACTOR);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void agreeWithTheModel(long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        try (TestServer server = new TestServer(home).start()) {
            Model model = null;
            for (int step = 0; step < 30; step++) {
                try (AditClient client = server.client()) {
                    int action = step == 0 ? 0 : random.nextInt(12);
                    if (action == 0) {
                        model = Model.random(random, random.nextInt(100, 2000));
                        assertThat(client.load(file(model, false), "t")).isEqualTo(model.rows());
                    } else if (action < 9) {
                        Model added = Model.random(
                                random, random.nextBoolean() ? random.nextInt(1, 5) : random.nextInt(1, 900));
                        model = joined(model, added);
                        assertThat(client.append(file(added, random.nextBoolean()), "t"))
                                .isEqualTo(model.rows());
                    } else {
                        Model before = model;
                        Cover doomed = Cover.select(Condition.of(
                                random.nextBoolean() ? "price" : "age",
                                Operator.ABOVE,
                                Value.of(random.nextInt(10, 40))));
                        model = rowsOf(before, row -> !before.covers(doomed, row));
                        assertThat(client.delete("t", doomed)).isEqualTo(before.rows() - model.rows());
                    }
                    compare(client, model, random);
                }
                if (random.nextInt(10) == 0) {
                    server.restart();
                }
            }
        }
    }

    private void compare(AditClient client, Model model, SplittableRandom random) throws IOException {
        List<String> names = List.copyOf(model.columns().keySet());
        assertThat(client.describe("t"))
                .isEqualTo(names.stream().map(model::describe).toList());
        String name = names.get(random.nextInt(names.size()));
        assertThat(client.column("t", name).slice(0, model.rows()).stream()
                        .map(Column.Cell::value)
                        .toList())
                .isEqualTo(model.columns().get(name));
        Value limit = Value.of(random.nextDouble(-20, 100));
        Map<Value, Long> expected = Arrays.stream(
                        model.rowsOf(Cover.select(Condition.of("price", Operator.AT_MOST, limit))))
                .mapToObj(row -> model.cell(name, row))
                .filter(Objects::nonNull)
                .collect(Collectors.groupingBy(value -> value, Collectors.counting()));
        assertThat(client.column("t", name)
                        .semijoin(client.column("t", "price").select(null, limit))
                        .histogram())
                .isEqualTo(expected);
        RuleQuery query = RuleQuery.target("flag=on").width(3).depth(2).ignore("twin");
        assertThat(client.rules("t", query)).isEqualTo(client.rules(file(model, false), query));
    }

    @Test
    void manySmallAppendsLeaveFewSegmentsAndFineBins() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        AtomicInteger clock = new AtomicInteger();
        IntFunction<String> rows = count -> random.doubles(count)
                .mapToObj(x -> x + "," + clock.incrementAndGet())
                .collect(Collectors.joining("\n", "x,time\n", ""));
        try (Adit adit = EmbeddedAdit.open(home)) {
            adit.load(Files.writeString(home.resolve("rows.csv"), rows.apply(50_000)), "t");
            for (int i = 0; i < 120; i++) {
                adit.append(Files.writeString(home.resolve("rows.csv"), rows.apply(300)), "t");
            }
            long segments = adit.run(Request.of("verify", "t")).summaryCount("segments");
            assertThat(segments).isBetween(2L, 10L);
            assertThat(Disk.LOCAL.list(home.resolve("tables/t"))).hasSize((int) segments + 1);
            try (Snapshot table = adit.open("t")) {
                for (Histogram histogram : table.histograms(
                                List.of(new HistogramRequest(Cover.ALL, List.of("x", "time"))), Measure.NONE)
                        .getFirst()) {
                    assertThat(IntStream.range(0, histogram.size())
                                    .mapToLong(histogram::count)
                                    .max()
                                    .orElseThrow())
                            .isLessThan(86_000 / 50);
                }
            }
        }
    }
}
