package org.adit.server.ingest.source;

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
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, which pyarrow has written with several encodings, page sizes and row groups. */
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
