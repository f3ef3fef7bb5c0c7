package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.function.Function;
import org.adit.client.AditClient;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Result;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.Project;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real SQLite file, and the PostgreSQL server that ADIT_TEST_POSTGRES names. Its password is ADIT_DB_PASSWORD. */
class DatabaseTest {
    @TempDir
    Path home;

    private String sqlite() throws SQLException {
        String url = "jdbc:sqlite:" + home.resolve("shop.db");
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.executeUpdate("""
                    create table orders (id integer, zip text, price real, day text, paid boolean);
                    insert into orders values (9007199254740993, '1234', 0.30000000000000004, '2024-03-05', 1), (2, null, null, null, 0)""");
        }
        return url;
    }

    private static String postgres() {
        String url = System.getenv("ADIT_TEST_POSTGRES");
        if (url == null) {
            System.err.println(
                    "Skipping a PostgreSQL test, because ADIT_TEST_POSTGRES names no server; .ci/run starts one.");
        }
        assumeTrue(url != null, "ADIT_TEST_POSTGRES is not set");
        return url;
    }

    @Test
    void sqliteValuesArriveWhole() throws SQLException {
        assertThat(Reading.of(home, sqlite(), "--query", "select * from orders"))
                .hasToString(
                        "id number [9007199254740993, 2]; zip text [1234, ]; price number [0.30000000000000004, ]; day date [2024-03-05, ]; paid boolean [true, false]");
    }

    @Test
    void aQueryChangesNothingAndReachesNoOtherFile() throws SQLException {
        String url = sqlite();
        Path other = home.resolve("other.db");

        for (String query : List.of(
                "delete from orders returning id",
                "vacuum into '" + other + "'",
                "attach '" + other + "' as o",
                "select nothing")) {
            assertThat(Run.of(home, "describe", url, "--query", query).errors())
                    .contains("the query failed")
                    .hasLineCount(1);
        }
        assertThat(Run.of(home, "describe", "jdbc:sqlite:" + other, "--query", "select 1")
                        .errors())
                .contains("cannot connect");
        assertThat(other).doesNotExist();
        assertThat(Run.of(home, "export", url, "--query", "select count(*) n from orders")
                        .output())
                .isEqualTo("n\n2\n");
    }

    @Test
    void aServerReadsOnlyAllowedDatabasesAndLogsNoPassword() throws SQLException {
        String url = sqlite();
        TestServer server = new TestServer(home);
        server.databases = List.of(new Database(url, "NONE", Map.of()));
        try (TestServer running = server.start();
                AditClient client = running.client()) {
            Function<String, Result> load = address -> client.run(Request.of("load", address)
                    .with("query", "select * from orders")
                    .with("as", "t"));

            assertThat(load.apply(url).summaryCount("rows")).isEqualTo(2);
            assertThatThrownBy(() -> load.apply(url + "?open_mode=6")).hasMessageContaining("--allow-db");
            assertThatThrownBy(() -> load.apply(url + "?password=sesame"))
                    .hasMessageContaining("must not hold a password")
                    .hasMessageNotContaining("sesame");
            assertThat(client.tables()).containsExactly("t");
            assertThat(running.log).isNotEmpty().noneMatch(line -> line.contains("sesame"));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"jdbc:none://h/db?user=u&Password=sesame", "jdbc:none://u:sesame@h/db", "jdbc:none:h;PWD=sesame"
            })
    void aPasswordInAnAddressIsRefusedUnseen(String url) {
        Run run = Run.of(home, "load", url, "--query", "select 1", "--as", "t");

        assertThat(run.errors()).contains("ADIT_DB_PASSWORD").doesNotContain("sesame");
    }

    private Result onPostgres(String verb, String query) {
        try (Adit adit = EmbeddedAdit.open(home)) {
            return adit.run(Request.of(verb, postgres()).with("query", query));
        }
    }

    @Test
    void postgresValuesArriveWholeInAnyTimeZone() {
        TimeZone before = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
        try {
            Result described = onPostgres("describe", """
                    select 9223372036854775807 big, 1.234::numeric price, 0.1::float8 + 0.2 sum, '-Infinity'::float4 far, '12'::text code, true flag,
                      date '2024-03-05' d, timestamptz '2024-03-05 23:00:00.5+02' zoned, (timestamptz '2024-03-05 23:00Z')::date cut, null::int nothing""");

            assertThat(described.map(row -> row.text(1) + " " + row.cells().get(5)))
                    .containsExactly(
                            "number 9223372036854775807",
                            "number 1.234",
                            "number 0.30000000000000004",
                            "number -inf",
                            "text 12",
                            "boolean true",
                            "date 2024-03-05",
                            "timestamp 2024-03-05T21:00:00.5",
                            "date 2024-03-05",
                            "number null");
        } finally {
            TimeZone.setDefault(before);
        }
    }

    @Test
    void postgresRowsStreamThroughASmallHeap() throws IOException {
        Process load = new ProcessBuilder(
                        "env",
                        "ADIT_JAVA_OPTS=-Xmx64m",
                        Project.ROOT.resolve("adit").toString(),
                        "load",
                        postgres(),
                        "--as",
                        "t",
                        "--data",
                        home.toString(),
                        "--query",
                        "select i, repeat('x', 300) || i % 7 t from generate_series(1, 500000) i")
                .redirectErrorStream(true)
                .start();

        assertThat(new String(load.getInputStream().readAllBytes(), UTF_8)).startsWith("Stored t with 500,000 rows");
    }

    @Test
    void postgresRefusesWritesAndWrongPasswords() {
        String url = postgres();

        assertThatThrownBy(() -> onPostgres("describe", "create table made (a int)"))
                .hasMessageContaining("read-only");
        try (TableReader reader = new TableReader(ReadOptions.DETECT, TestTables.INGEST)) {
            assertThatThrownBy(() -> reader.add(new Database(url, "P", Map.of("P", "sesame")), "select 1"))
                    .hasMessageContaining("authentication failed")
                    .hasMessageNotContaining("sesame");
        }
    }
}
