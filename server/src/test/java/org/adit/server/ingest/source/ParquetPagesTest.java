package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.adit.server.cli.Main;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that pyarrow has written with several encodings, page sizes and row groups. */
class ParquetPagesTest {
    private static final Path FILES = Path.of("src/test/resources/parquet");

    @TempDir
    Path home;

    private static List<String> column(IntFunction<Object> cell) {
        return IntStream.range(0, 1500).mapToObj(cell).map(Object::toString).toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"dictionaries", "dictionaries-overflow", "second-version"})
    void everyEncodingGivesTheSameRows(String name) {
        assertThat(Reading.of(home, FILES.resolve(name + ".parquet")).cells())
                .isEqualTo(Map.of(
                        "few", column(row -> row * row % 7 - 3),
                        "many", column(row -> row % 5 == 0 ? "" : row * 7919L % 1009 * 1_000_003),
                        "late", column(row -> row < 700 ? "" : row / 40),
                        "half", column(row -> row >= 1200 && row < 1210 ? "" : row % 90 + ".5"),
                        "word", column(row -> row % 13 == 0 ? "" : "w" + (row < 900 ? row % 11 : row)),
                        "flag", column(row -> row % 17 == 0 ? "" : row % 3 == 0),
                        "day", column(row -> LocalDate.ofEpochDay(19_000L + row % 50))));
    }

    /** The rows' texts add up to 240 MB. */
    @Test
    void longTextsOfADictionaryThatOverflowsFitASmallHeap() throws IOException {
        assertLoadsInASmallHeap(
                "long-texts-mixed",
                16_000,
                row -> row % 101 == 0
                        ? ","
                        : row >= 12_000 ? withLength("w" + row % 1500) : row % 2 == 0 ? "bbbbb,20000" : "aaaaa,20000");
    }

    /** The last 3,000 rows have 120 MB, and the others next to nothing. */
    @Test
    void longTextsThatLieTogetherFitASmallHeap() throws IOException {
        assertLoadsInASmallHeap(
                "long-texts-late", 200_000, row -> row >= 197_000 ? "zzzzz,40001" : row % 7 == 0 ? "," : "s,1");
    }

    private static String withLength(String text) {
        return text + "," + text.length();
    }

    /** A text is expected as its first five letters and its length. Column k is the row's thousand. */
    private void assertLoadsInASmallHeap(String name, int rows, IntFunction<String> text) throws IOException {
        Process load = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx96m",
                        "--add-opens",
                        "java.base/jdk.internal.misc=ALL-UNNAMED",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "load",
                        FILES.resolve(name + ".parquet").toString(),
                        "--as",
                        "t",
                        "--data",
                        home.resolve("data").toString())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(load.getInputStream().readAllBytes(), UTF_8)).contains("Stored t with");

        List<String> lines = Run.of(
                        home,
                        "export",
                        "t",
                        "--format",
                        "csv",
                        "--columns",
                        "k,start,size",
                        "--derive",
                        "start = left(text, 5)",
                        "--derive",
                        "size = length(text)")
                .output()
                .lines()
                .skip(1)
                .toList();
        assertThat(lines).hasSize(rows);
        assertThat(IntStream.range(0, rows)
                        .filter(row -> !lines.get(row).equals(row / 1000 + "," + text.apply(row)))
                        .limit(5))
                .isEmpty();
    }

    @Test
    void aFileWithListsAndNoRowsIsEmptyAndNotDamaged() {
        Path empty = FILES.resolve("lists-no-rows.parquet");

        assertThat(Run.of(home, "describe", empty).errors()).contains("has a header but no rows");
        Run.of(home, "load", Reading.write(home, "t.csv", "id,tags\n1,a\n".getBytes(UTF_8)), "--as", "t");
        Run appended = Run.of(home, "append", empty, "--to", "t");
        assertThat(appended.status()).as(appended.errors()).isZero();
        assertThat(Run.of(home, "export", "t", "--format", "csv").output()).isEqualToIgnoringNewLines("id,tags1,a");
    }

    @Test
    void aPageWithTheWrongChecksumIsRefused() throws IOException {
        byte[] bytes = Files.readAllBytes(FILES.resolve("dictionaries-overflow.parquet"));
        bytes[40] ^= 1;
        assertThat(Run.of(home, "describe", Reading.write(home, "t.parquet", bytes))
                        .errors())
                .contains("cannot be read as Parquet", "checksum");
    }

    @Test
    void aDamagedPageIsReadOrRefusedWithAMessage() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (int turn = 0; turn < 40; turn++) {
            byte[] bytes = Files.readAllBytes(FILES.resolve("dictionaries.parquet"));
            bytes[random.nextInt(4, bytes.length / 2)] = (byte) random.nextInt();
            Run run = Run.of(home, "describe", Reading.write(home, "t.parquet", bytes));
            assertThat(run.status() == 0 ? run.output() : run.errors())
                    .containsAnyOf("1,500 rows", "cannot be read as Parquet");
        }
    }
}
