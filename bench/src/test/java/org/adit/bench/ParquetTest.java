package org.adit.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.adit.protocol.AditException;
import org.adit.protocol.Reporter;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.FoundItemset;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Result;
import org.adit.server.embed.EmbeddedAdit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet files that DuckDB wrote. The test is here because peers are. */
class ParquetTest {
    @TempDir
    Path home;

    private final List<String> warnings = new ArrayList<>();

    private Path write(String query, String target, String options) throws SQLException {
        Path file = home.resolve(target);
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = connection.createStatement()) {
            statement.execute("SET autoinstall_known_extensions = false");
            statement.execute("COPY (" + query + ") TO '" + file + "' (" + options + ")");
        }
        return file;
    }

    private Result run(String verb, Path file) {
        return run(Request.onFile(verb, file));
    }

    private Result run(Request request) {
        try (Adit adit = EmbeddedAdit.open(home.resolve("data"))) {
            return adit.run(request, new Reporter() {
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
    }

    @ParameterizedTest
    @ValueSource(strings = {"uncompressed", "snappy", "zstd", "gzip", "lz4"})
    void aFileEqualsItsCsvTwin(String codec) throws SQLException {
        String query = """
                SELECT i, (i * 7919 % 1000) / 8.0 AS x, ((i % 50) / 10)::FLOAT AS f, (i / 7)::DECIMAL(12, 3) AS d,
                  CASE WHEN i % 9 > 0 THEN 'é' || i % 300 END AS t, DATE '1969-01-01' + (i % 900)::INT AS day,
                  TIMESTAMP '1969-12-31 23:00:00.25' + to_seconds(i) AS moment, nullif(i % 3, 2) = 1 AS flag
                FROM range(30000) r(i)""";
        Result parquet = run("export", write(query, "t.parquet", "COMPRESSION " + codec + ", ROW_GROUP_SIZE 8192"));
        Result csv = run("export", write(query, "t.csv", "FORMAT csv"));

        assertThat(parquet.fields()).isEqualTo(csv.fields());
        assertThat(parquet.rows()).hasSize(30_000).isEqualTo(csv.rows());
        assertThat(warnings).isEmpty();
    }

    @Test
    void unusualTypesKeepTheirValues() throws SQLException {
        Path file = write("""
                SELECT 18446744073709551615::UBIGINT AS big, 4294967295::UINTEGER AS unsigned, '12' AS code,
                  {'town': 'Köln', 'geo': {'lat': 50.5}} AS address, [1.5, 2]::DOUBLE[] AS tags, 'inf'::DOUBLE AS far, 'nan'::DOUBLE AS "no.value",
                  TIMESTAMPTZ '2024-03-05 10:00:00+02' AS zoned, TIME '09:30:00' AS clock, NULL::DATE AS never""", "t.parquet", "FORMAT parquet");

        assertThat(run("describe", file)
                        .map(row -> row.text(0) + " " + row.text(1) + " "
                                + row.cells().get(5)))
                .containsExactly(
                        "big text 18446744073709551615",
                        "unsigned number 4294967295",
                        "code text 12",
                        "address.town text Köln",
                        "address.geo.lat number 50.5",
                        "far number inf",
                        "no.value number null",
                        "zoned timestamp 2024-03-05T08:00:00",
                        "clock time 09:30:00",
                        "never date null");
        assertThat(warnings).singleElement().asString().contains("left out tags");
    }

    @Test
    void listsAreBasketsAcrossBatchesAndBesideAMap() throws SQLException {
        String rows = """
                SELECT i, CASE WHEN i % 11 > 0 THEN list_filter(['tea', 'jam, "red"', NULL, 'é'], lambda x, n: i % (n + 1) = 0) END AS items,
                  {'codes': [i % 3, 7]} AS s, MAP {'k': i} AS m
                FROM range(150000) r(i)""";
        Path file = write(rows, "t.parquet", "FORMAT parquet, ROW_GROUP_SIZE 40000");
        LongFunction<Long> everyNth = step -> LongStream.range(0, 150_000)
                .filter(i -> i % 11 > 0 && i % step == 0)
                .count();

        assertThat(itemCounts(file, "items"))
                .isEqualTo(Map.of("tea", everyNth.apply(2), "jam, \"red\"", everyNth.apply(3), "é", everyNth.apply(5)));
        assertThat(itemCounts(file, "s.codes"))
                .isEqualTo(Map.of("0", 50_000L, "1", 50_000L, "2", 50_000L, "7", 150_000L));
        assertThat(warnings)
                .allMatch(warning -> warning.contains("left out m,"))
                .isNotEmpty();
    }

    @Test
    void aTableWithoutTheListsCanStillBeAppendedTo() throws SQLException {
        try (Adit adit = EmbeddedAdit.open(home.resolve("data"))) {
            adit.load(write("SELECT 1 AS i", "old.parquet", "FORMAT parquet"), "t");
            adit.append(write("SELECT 2 AS i, ['a'] AS tags", "new.parquet", "FORMAT parquet"), "t");

            assertThat(adit.run(Request.of("export", "t")).inMemory().rows()).hasToString("[[1], [2]]");
        }
    }

    private Map<String, Long> itemCounts(Path file, String column) {
        return FoundItemset.allOf(run(Request.onFile("itemsets", file)
                        .withAll(Map.of("item", column, "min-count", 1, "max-length", 1))))
                .stream()
                .collect(Collectors.toMap(set -> set.items().getFirst(), FoundItemset::count));
    }

    @Test
    void partitionsBecomeColumns() throws SQLException {
        Path folder =
                write("SELECT i, 2020 + i % 2 AS year FROM range(5) r(i)", "lake", "FORMAT parquet, PARTITION_BY year");

        assertThat(run("export", folder).rows()).hasToString("[[0, 2020], [2, 2020], [4, 2020], [1, 2021], [3, 2021]]");
    }

    @Test
    void aFileThatIsCutShortIsRefused() throws SQLException, IOException {
        Path file = write("FROM range(5000)", "t.parquet", "FORMAT parquet");
        byte[] whole = Files.readAllBytes(file);
        Files.write(file, Arrays.copyOf(whole, whole.length - 20));

        assertThatThrownBy(() -> run("describe", file))
                .isInstanceOf(AditException.class)
                .hasMessageContaining("t.parquet cannot be read as Parquet");
    }
}
