package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.adit.server.testing.Databases.postgres;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
import org.adit.server.cli.Main;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.storage.TestTables;
import org.adit.server.testing.Databases;
import org.adit.server.testing.Project;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real SQLite file, and real PostgreSQL and MySQL servers. */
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

    private List<String> rows(String url, String query) {
        try (Adit adit = EmbeddedAdit.open(home)) {
            return adit.run(Request.of("export", url).with("query", query))
                    .map(row -> row.cells().toString());
        }
    }

    @Test
    void anSqliteExpressionIsTypedByAllItsCells() throws SQLException {
        assertThat(Reading.of(
                        home,
                        sqlite(),
                        "--query",
                        "select null v, null n union all select '1.10', 2 union all select '1.1', 2.5"))
                .hasToString("v text [, 1.10, 1.1]; n number [, 2, 2.5]");
    }

    @Test
    void postgresRunsOneStatementInTheZoneOfTheDatabase() throws SQLException {
        Databases.execute(
                postgres(),
                "drop database if exists zoned",
                "create database zoned",
                "alter database zoned set timezone = 'Asia/Tokyo'");
        String url = postgres().replace("/postgres?", "/zoned?");
        Databases.execute(url, "create table t as select timestamptz '2024-01-01 20:00Z' seen, '10-11-12'::text code");
        for (String query : List.of(
                "commit; delete from t returning 1",
                "select 'a\\'; commit; delete from t --'",
                "select 1 a$b$; commit; delete from t; --$b$",
                "select 1 /* /* */ ' */; commit; delete from t; --'")) {
            assertThatThrownBy(() -> rows(url, query)).hasMessageContaining("one statement");
        }
        assertThat(rows(url, "select seen::date, seen, code, $x$;$x$ a, E'\\';' b from t; -- done"))
                .containsExactly("[2024-01-02, 2024-01-01T20:00:00, 10-11-12, ;, ';]");
    }

    @Test
    void mysqlValuesArriveWhole() throws SQLException {
        String url = Databases.mysql();
        Databases.execute(
                url,
                "drop table if exists kinds",
                "create table kinds (stars tinyint(1), built year, id binary(2), big bigint unsigned, flag bit(1), mask bit(8), f float, seen datetime(6), took time)",
                "insert into kinds values (5, 1999, x'00ff', 9223372036854775807, 1, b'101', 0.1, '2024-03-05 10:00:00.5', '30:00:00'), (null, null, null, null, null, null, null, null, null)");
        assertThat(rows(url, "select * from kinds"))
                .containsExactly(
                        "[5, 1999, \\x00ff, 9223372036854775807, true, 5, 0.1, 2024-03-05T10:00:00.5, 30:00:00]",
                        "[null, null, null, null, null, null, null, null, null]");
        assertThatThrownBy(() -> rows(url, "commit; delete from kinds")).hasMessageContaining("one statement");
    }

    @Test
    void mysqlRowsStreamThroughASmallHeap() throws IOException {
        Process load = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx64m",
                        "--add-opens",
                        "java.base/jdk.internal.misc=ALL-UNNAMED",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "load",
                        Databases.mysql(),
                        "--as",
                        "t",
                        "--data",
                        home.toString(),
                        "--query",
                        "with recursive n(i) as (select 1 union all select i + 1 from n where i < 600) select a.i, concat(repeat('x', 300), b.i % 7) t from n a, n b")
                .redirectErrorStream(true)
                .start();
        assertThat(new String(load.getInputStream().readAllBytes(), UTF_8)).contains("Stored t with 360,000 rows");
    }
}
