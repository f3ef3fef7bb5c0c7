package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.client.AditClient;
import org.adit.protocol.Value;
import org.adit.protocol.api.CombiCell;
import org.adit.protocol.api.Dependency;
import org.adit.protocol.api.Snapshot;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.adit.server.testing.Telnet;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class CombiVerbsTest {
    @TempDir
    Path home;

    private Path write(String text) {
        return Reading.write(home, "t.csv", text.getBytes(UTF_8));
    }

    private Path small() {
        return write("a,count,v\nx,p,1\nx,,2.5\nx,p,\ny,p,-4\n");
    }

    private Path generated(String header, int rows, IntFunction<String> row) {
        return write(IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n")));
    }

    @Test
    void theWideLayoutTellsMissingFromNotGrouped() {
        assertThat(Run.of(home, "combi", small(), "--k", 1, "--measure", "v", "--layout", "wide", "--format", "csv")
                        .output())
                .isEqualTo("""
                a,input_count,grouping_a,grouping_count,count,sum,min,max,mean
                x,,0,1,3,3.5,1,2.5,1.75
                y,,0,1,1,-4,-4,-4,-4.0
                ,,1,0,1,2.5,2.5,2.5,2.5
                ,p,1,0,3,-3,-4,1,-1.5
                """);
    }

    @Test
    void kRunsFromNoneToAllAndSmallCellsCanBeDropped() {
        assertThat(Run.of(home, "combi", small(), "--k", 0, "--format", "csv").output())
                .isEqualTo("count\n4\n");
        assertThat(Run.of(home, "combi", small(), "--k", 2, "--ignore", "v", "--min-count", 2, "--format", "csv")
                        .output())
                .isEqualTo("column1,value1,column2,value2,count\na,x,count,p,2\n");
        assertThat(Run.of(home, "combi", small(), "--k", 4).errors())
                .contains("--k is 4, but there are only 3 columns");
        assertThat(Run.of(home, "combi", small(), "--measure", "a"))
                .satisfies(
                        run -> assertThat(run.output()).isEmpty(),
                        run -> assertThat(run.errors()).contains("cannot be summed"));
    }

    @Test
    void binsTakeDatesAndInfinities() {
        Path file = write("day,x\n2024-01-01,0\n2024-01-02,1\n2024-01-09,10\n2024-01-11,inf\n");

        assertThat(Run.of(home, "combi", file, "--k", 1, "--bins", 2, "--format", "json")
                        .json()
                        .get("rows")
                        .findValuesAsString("value1"))
                .containsExactly("[2024-01-01, 2024-01-06)", "[2024-01-06, 2024-01-11]", "[0, 5)", "[5, inf]");
    }

    @Test
    void aHugeRequestIsRefusedWithItsSize() {
        Path wide = generated(
                IntStream.range(0, 60).mapToObj(column -> "c" + column).collect(Collectors.joining(",")),
                3,
                row -> (row + ",").repeat(59) + row);

        assertThat(Run.of(home, "combi", wide, "--k", 6).errors()).contains("50,063,860 combinations");
    }

    @Test
    void aTableTooWideForDependenciesIsOfferedOneColumn() {
        Path wide = generated(
                IntStream.range(0, 200).mapToObj(column -> "c" + column).collect(Collectors.joining(",")),
                4,
                row -> (row % 2 + ",").repeat(199) + row % 2);

        assertThat(Run.of(home, "dependencies", wide, "--k", 3).errors())
                .contains("1,313,400 combinations", "--with COL");
        assertThat(Run.of(home, "dependencies", wide, "--k", 3, "--with", "c7", "--top", 1)
                        .output())
                .contains("c7");
    }

    @Test
    void aVeryLongAnswerIsAnnouncedBeforeItsFirstRow() throws IOException {
        Path wide = generated(
                IntStream.range(0, 60).mapToObj(column -> "c" + column).collect(Collectors.joining(",")),
                2000,
                row -> (row % 50 + ",").repeat(59) + row % 50);
        try (TestServer server = new TestServer(home).start();
                AditClient client = server.client();
                Telnet telnet = server.telnet()) {
            client.load(wide, "t");

            assertThat(telnet.ask("combi(t, k: 3).slice(0, 1)"))
                    .startsWith("~ warning\tthis may list up to 68,440,000 rows")
                    .endsWith("OK 1 rows\n");
        }
    }

    @Test
    void littleMemoryTakesPartialRescansForTheSameCells() {
        SplittableRandom random = new SplittableRandom(1);
        Path file = generated("a,b", 30_000, row -> random.nextInt(3000) + "," + random.nextInt(3000));

        Run tight = Run.of(home, "combi", file, "--memory", "1M", "--trace", "--format", "csv");
        Run roomy = Run.of(home, "combi", file, "--trace", "--format", "csv");

        assertThat(tight.output()).isEqualTo(roomy.output());
        assertThat(roomy.errors()).contains("hash for 1 combination; 1 scan, as much as 1.0 of");
        assertThat(tight.errors()).contains("sort for 1 combination; 6 scans, as much as 3.3 of");
        assertThat(Run.of(home, "combi", file, "--memory", "1M", "--algorithm", "array")
                        .errors())
                .contains("may need 36,0");
    }

    @Test
    void dependenciesFollowTheirFormulas() {
        // 30 and 10 against 10 and 30: phi squared is 0.25, and the information 1 - H(0.25) bits.
        JsonNode pair = Run.of(
                        home,
                        "dependencies",
                        write("a,b\n" + "x,p\nx,p\nx,p\nx,q\ny,p\ny,q\ny,q\ny,q\n".repeat(10)),
                        "--format",
                        "json")
                .json()
                .get("rows")
                .get(0);

        assertThat(pair.get("mutual_information").asDouble())
                .isCloseTo(0.188722 - 1 / (160 * Math.log(2)), within(1e-6));
        assertThat(pair.get("cramers_v").asDouble())
                .isCloseTo(Math.sqrt((0.25 - 1 / 79.0) / (1 - 1 / 79.0)), within(1e-12));
        assertThat(pair.get("p_value").asDouble()).isCloseTo(7.7442e-6, within(1e-9));
    }

    @Test
    void manyValuesDoNotOutrankARealDependenceAndOnlyTriplesSeeParity() {
        SplittableRandom random = new SplittableRandom(1);
        Path file = generated("wide1,wide2,a,b,parity,echo", 2000, row -> {
            int a = random.nextInt(2);
            int b = random.nextInt(2);
            return "w" + random.nextInt(20) + ",w" + random.nextInt(20) + "," + a + "," + b + "," + (a ^ b) + ","
                    + (random.nextInt(3) == 0 ? 1 - a : a);
        });
        try (TestServer server = new TestServer(home).start();
                AditClient client = server.client()) {
            client.load(file, "t");

            List<Dependency> pairs = client.dependencies("t", Map.of());
            assertThat(pairs.getFirst().columns()).containsExactly("a", "echo");
            assertThat(pairs.subList(1, 15)).allMatch(pair -> pair.pValue() > 0.05);
            assertThat(client.dependencies("t", Map.of("k", 3, "with", "b", "by", "cramer"))
                            .getFirst()
                            .columns())
                    .containsExactly("a", "b", "parity");
        }
    }

    @Test
    void theClientGetsCellsFromTheVerbAndFromThePrimitive() {
        try (TestServer server = new TestServer(home).start();
                AditClient client = server.client()) {
            client.load(small(), "t");

            assertThat(client.combi("t", 1, Map.of("measure", "v")).get(2))
                    .isEqualTo(new CombiCell(
                            List.of("count"),
                            Collections.singletonList(null),
                            1,
                            Value.of(2.5),
                            Value.of(2.5),
                            Value.of(2.5),
                            2.5));
            try (Snapshot data = client.open("t")) {
                CellScan scan =
                        new CellScan(Cover.ALL, List.of(new Axis("v", List.of(Value.of(-9), Value.of(0.5)))), "v");
                CellCursor cells = data.cells(
                                scan, List.of(new Grouping(List.of(0), Grouping.Method.SORT, List.of(1), 5)))
                        .getFirst();

                assertThat(cells.next()).isTrue();
                assertThat(List.of((long) cells.group(0), cells.count())).containsExactly(2L, 2L);
                assertThat(cells.summary().sum()).isEqualByComparingTo("3.5");
                assertThat(cells.next()).isFalse();
                assertThatThrownBy(() -> data.cells(
                                scan, List.of(Grouping.of(Collections.nCopies(40, 0), Grouping.Method.ARRAY))))
                        .hasMessageContaining("memory budget");
                assertThatThrownBy(() -> data.cells(scan, List.of(Grouping.of(List.of(1), Grouping.Method.HASH))))
                        .hasMessageContaining("that the scan lacks");
            }
        }
    }

    @Test
    void anEdgeIsRoundedOnlyAsFarAsNoRowMoves() {
        assertThat(Run.of(home, "combi", write("x\n0\n3.335\n6.6\n10\n"), "--k", 1, "--bins", 3, "--format", "json")
                        .json()
                        .get("rows")
                        .findValuesAsString("value1"))
                .containsExactly("[0, 3.334)", "[3.334, 6.67)", "[6.67, 10]");
    }

    @Test
    void noiseWithARowForEachCellDoesNotOutrankARealDependence() {
        SplittableRandom random = new SplittableRandom(1);
        Path file = generated(
                "u,v,a,b",
                10_000,
                row -> "u" + random.nextInt(100) + ",v" + random.nextInt(100) + "," + row % 2 + ","
                        + (random.nextInt(100) < 58 ? row : row + 1) % 2);

        JsonNode pairs =
                Run.of(home, "dependencies", file, "--format", "json").json().get("rows");

        assertThat(pairs.at("/0/column1").asString()).isEqualTo("a");
        assertThat(pairs.at("/1/mutual_information").asDouble()).isLessThan(0.005);
    }
}
