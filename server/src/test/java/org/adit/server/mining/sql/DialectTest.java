package org.adit.server.mining.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.Reporter;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.Request;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Quoting;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.formula.Formulas;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.service.source.ExtensibleEngine;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.ResourceScope;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.Disk;
import org.adit.server.storage.TableName;
import org.adit.server.testing.Databases;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

/** Loads a table from each real database, and has the database count what Adit exports. */
class DialectTest {
    private static final String ODD = "it's a \"`name\\";
    private static final List<String> TEXTS = Arrays.asList(
            "York", "york", "York ", "Yörk", "O'Hare", "a\\b", "a\\", "50%|", "two\nlines", "", "Zoo", null);
    private static final String[] CONDITIONS = {
        "r <= 0.1",
        "r >= 0.1",
        "r = 0.7",
        "r != 0.3",
        "r in (0.1, 0.2)",
        "r > 0",
        "r is missing",
        "d <= 0.30000000000000004",
        "d > 0.3",
        "d is not missing",
        "n <= 29",
        "n > 29.5",
        "big = 9007199254740993",
        "big < 9007199254740993",
        "ok = true",
        "ok != true",
        "ok = false",
        "ok is missing",
        "day >= '2024-03-01'",
        "day = '2024-01-05'",
        "at < '2024-01-03T10:30:00'",
        "at >= '2024-01-05T04:30:00.25'",
        "at is missing",
        "T = 'York'",
        "T != 'york'",
        "T in ('a\\b', 'O''Hare', 'a\\')",
        "T not in ('Yörk', '50%|')",
        "T is missing",
        "T is not missing",
        "T like 'Y_rk'",
        "T like '%\\%'",
        "T not like '%|'",
        "true except (r <= 0.1 and T = 'York')",
        "n <= 29 or ok = true",
        "word = 'yes'",
        "word != 'yes'",
        "clock >= '09:30'",
        "clock <= '10'",
        "hour(clock) = 9",
        "clock is missing",
        "clock - '09:00' > 0.05",
        "n / 2 = 3.5",
        "n / (n - 7) is missing",
        "r * 10 - n > -20.5",
        "round(n / 8, 2) = 0.63",
        "round(n * 7, -1) = 40",
        "log(n - 10) < 2",
        "abs(-n + 30) <= 3",
        "least(n, r * 50) < 10",
        "greatest(n, r) is missing",
        "coalesce(r, 5) > 0.75",
        "if(ok, n, -n) > 20",
        "not (ok or n > 50)",
        "ok != (n > 30)",
        "word != y",
        "year(day) = 2024 and quarter(day) = 2",
        "month(day) = 3 and day(day) < 4",
        "weekday(day) in ('sat', 'sun')",
        "weekday(at) = 'mon'",
        "hour(at) in (4, 19)",
        "date(at) = day",
        "at > day",
        "day - date(at) in (31, 32)",
        "at - day > -30.4",
        "day + n >= '2024-04-01'",
        "at + 0.75 < '2024-01-03'",
        "lower(T) = 'york'",
        "length(T) = 4",
        "left(T, 2) = 'Yo'",
        "split_part(T, 'o', 2) = 'rk'",
        "split_part(T, 'r', 2) is missing",
        "lower(T) like 'z%'"
    };

    @TempDir
    Path home;

    private String address(Dialect dialect) {
        return switch (dialect) {
            case SQLITE -> "jdbc:sqlite:" + home.resolve("t.db");
            case DUCKDB -> "jdbc:duckdb:" + home.resolve("t.duckdb");
            case POSTGRESQL -> Databases.postgres();
            case MYSQL -> Databases.mysql();
        };
    }

    private static Connection connect(String url) throws SQLException {
        return url.startsWith("jdbc:duckdb") ? DriverManager.getConnection(url) : Databases.connect(url);
    }

    private static void fill(Dialect dialect, Connection database) throws SQLException {
        String types = switch (dialect) {
            case SQLITE -> "text collate nocase, r real, at timestamp, ok boolean";
            case DUCKDB -> "text collate nocase.noaccent, r real, \"at\" timestamp, ok boolean";
            case POSTGRESQL -> "text collate loose, r real, at timestamptz, ok boolean";
            case MYSQL -> "varchar(20) collate utf8mb4_0900_ai_ci, r float, at datetime(3), ok bit(1)";
        };
        try (Statement statement = database.createStatement()) {
            if (dialect == Dialect.POSTGRESQL) {
                statement.execute(
                        "create collation if not exists loose (provider = icu, locale = 'und-u-ks-level1', deterministic = false); set time zone 'Asia/Tokyo'");
            }
            statement.execute("drop table if exists exported");
            statement.execute(
                    "create table exported (" + dialect.identifier(ODD) + " " + types
                            + ", d double precision, n integer, big bigint, day date, word varchar(3), y varchar(3), clock time)");
            Random random = new Random(1);
            String nan = dialect == Dialect.POSTGRESQL || dialect == Dialect.DUCKDB ? "'NaN'" : "null";
            StringJoiner rows = new StringJoiner(", ");
            for (int row = 0; row < 1_500; row++) {
                int text = random.nextInt(TEXTS.size());
                int tenths = random.nextInt(10);
                int day = 1 + random.nextInt(9);
                rows.add(Stream.of(
                                TEXTS.get(text) == null ? "null" : dialect.text(TEXTS.get(text)),
                                tenths == 9 ? nan : "0." + tenths,
                                row % 11 == 0
                                        ? "null"
                                        : "'2024-01-0" + day + (row % 2 == 0 ? " 10:30:00'" : " 04:30:00.250'"),
                                row % 7 == 0 ? "null" : row % 3 == 0 ? "true" : "false",
                                List.of("0.3e0", "0.30000000000000004e0", "1e300", nan)
                                        .get(random.nextInt(4)),
                                "" + random.nextInt(60),
                                "900719925474099" + (2 + row % 3),
                                "'2024-0" + (1 + row % 4) + "-0" + day + "'",
                                List.of("'yes'", "'no'", "''").get(row % 3),
                                tenths <= 1 || text == 1 || text == 5 || (day > 7 && row % 11 > 0) ? "'yes'" : "'no'",
                                row % 13 == 0 ? "null" : "'%02d:%02d:00'".formatted(8 + row % 4, row % 60))
                        .collect(Collectors.joining(", ", "(", ")")));
            }
            statement.execute("insert into exported values " + rows);
        }
    }

    private static long count(Connection database, String where) throws SQLException {
        try (Statement statement = database.createStatement();
                ResultSet rows = statement.executeQuery("select count(*) from exported where " + where)) {
            assertThat(rows.next()).isTrue();
            return rows.getLong(1);
        }
    }

    @ParameterizedTest
    @EnumSource
    void theDatabaseCountsWhatAditCounts(Dialect dialect) throws SQLException, IOException {
        String url = address(dialect);
        try (Connection database = connect(url)) {
            fill(dialect, database);
        }
        try (Adit adit = EmbeddedAdit.open(home.resolve("data"))) {
            adit.run(
                    Request.of("load", url)
                            .with("query", "select * from exported")
                            .with("as", "t"),
                    Reporter.SILENT);
            try (Workers workers = new Workers(1);
                    ResourceScope resources = new ResourceScope();
                    Connection database = connect(url)) {
                DataFolder data = new DataFolder(Disk.LOCAL, home.resolve("data"));
                ExtensibleEngine table = new ExtensibleEngine(
                        resources.keep(data.open(new TableName("t"))),
                        new Context(
                                Disk.LOCAL,
                                data,
                                home,
                                FileSource.local(InputStream.nullInputStream(), Map.of()),
                                workers,
                                MemoryBudget.standard(),
                                EngineCache.forOneCommand(MemoryBudget.standard()),
                                Reporter.SILENT,
                                resources,
                                null));
                for (String condition : CONDITIONS) {
                    Cover cover = Formulas.cover(
                            condition.replaceAll("\\bT\\b", Matcher.quoteReplacement(Quoting.name(ODD))), table);
                    String sql = new Sql(dialect, table.table(), Formulas.definitions(table)).of(cover);
                    assertThat(count(database, sql)).as(sql).isPositive().isEqualTo(table.count(List.of(cover))[0]);
                }
                JsonNode found = Run.of(home, "rules", "t", "--target", "y=yes", "--sql", "--format", "json")
                        .json();
                assertThat(found.get("summary").get("dialect").asString()).isEqualTo(dialect.toString());
                assertThat(found.get("rows")).hasSizeGreaterThan(2);
                for (JsonNode rule : found.get("rows")) {
                    assertThat(count(database, rule.get("sql").asString()))
                            .as(rule.toString())
                            .isEqualTo(rule.get("cover").asLong());
                }
                Run.of(home, "tree", "t", "--target", "y", "--prune", "none", "--as", "m");
                Run.of(home, "model", "m", "--sql", home.resolve("m.sql"));
                String tree = Files.readString(home.resolve("m.sql"));
                assertThat(tree).contains(dialect.title());
                assertThat(count(database, "y = " + tree)).isEqualTo(1_500);
            }
        }
    }
}
