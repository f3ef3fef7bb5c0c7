package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class TreeExportsTest extends TreeCommands {
    @Test
    void sqlitePredictsAsAditDoes() throws Exception {
        List<List<Object>> choices = List.of(
                List.of("it's", "say \"hi\"", "two\nlines", "a%b", "É", "unseen"),
                List.of(0.1 + 0.2, 0.3, -1e-7, 9007199254740992L, Double.POSITIVE_INFINITY, 0.25),
                List.of("2024-03-05 10:00:00", "2024-03-05 10:00:00.5", "2023-01-01 00:00", "2024-01-01 00:00"),
                List.of("2024-03-05", "2021-01-01", "2025-12-31", "2022-02-02"),
                List.of("true", "false", "true"));
        String url = "jdbc:sqlite:" + home.resolve("t.db");
        try (Connection sqlite = DriverManager.getConnection(url);
                java.sql.Statement statement = sqlite.createStatement()) {
            statement.execute("create table t (id, \"na\"\"me\", x, \"at\", day, flag, y)");
            sqlite.setAutoCommit(false);
            SplittableRandom random = new SplittableRandom(1);
            try (PreparedStatement insert = sqlite.prepareStatement("insert into t values (?, ?, ?, ?, ?, ?, ?)")) {
                for (int id = 0; id < 1500; id++) {
                    insert.setInt(1, id);
                    for (int column = 0; column < choices.size(); column++) {
                        int offered = choices.get(column).size() - (id < 700 ? 1 : 0);
                        insert.setObject(
                                column + 2,
                                random.nextInt(6) == 0
                                        ? null
                                        : choices.get(column).get(random.nextInt(offered)));
                    }
                    insert.setString(7, List.of("a'", "b", "c").get(random.nextInt(3)));
                    insert.executeUpdate();
                }
            }
            sqlite.commit();
            Path sql = home.resolve("tree.sql");
            Run.of(home, "load", url, "--query", "select * from t order by id", "--as", "t", "--format", "json")
                    .json();
            JsonNode summary = json(
                            "tree",
                            "t",
                            "--where",
                            "id < 700",
                            "--ignore",
                            "id",
                            "--target",
                            "y",
                            "--prune",
                            "none",
                            "--as",
                            "m",
                            "--sql",
                            sql,
                            "--test",
                            "t")
                    .get("summary");

            List<String> expected = new ArrayList<>();
            long right = 0;
            try (ResultSet rows =
                    statement.executeQuery("select " + Files.readString(sql) + ", y from t order by id")) {
                while (rows.next()) {
                    expected.add(rows.getString(1));
                    right += rows.getString(1).equals(rows.getString(2)) ? 1 : 0;
                }
            }
            assertThat(summary.get("importance").size()).isEqualTo(5);
            assertThat(json("predict", "m", "t").get("rows").findValuesAsString("class"))
                    .isEqualTo(expected);
            assertThat(summary.get("test_accuracy").asDouble()).isEqualTo(right / 1500.0);
        }
    }

    @Test
    void theSqlOfALongChainStaysShallow() throws IOException {
        Path sql = home.resolve("chain.sql");
        Path chain = write(
                "chain.csv",
                IntStream.range(0, 60)
                        .mapToObj(x -> (x + "," + (x % 2 == 0 ? "a" : "b") + "\n").repeat(x + 1))
                        .collect(Collectors.joining("", "x,y\n", "")));

        assertThat(json("tree", chain, "--target", "y", "--prune", "none", "--max-depth", 100, "--sql", sql)
                        .at("/summary/depth")
                        .asInt())
                .isGreaterThan(40);
        assertThat(Files.readString(sql)).contains("IS NOT TRUE").doesNotContain("  ".repeat(8));
    }

    @Test
    void graphvizGetsValuesAsText() throws IOException {
        Path dot = home.resolve("tree.dot");
        json(
                "tree",
                write("t.csv", "x,y\n" + "\"a\"\"]; \\N&\",p\nb,q\nb,q\n".repeat(20)),
                "--target",
                "y",
                "--dot",
                dot);

        assertThat(Files.readString(dot))
                .contains("n0 [label=\"x = 'a\\\"]; \\\\N&amp;'\\n60 rows\"];", "n0 -> n1 [label=\"yes\"]");
    }

    @Test
    void anExportReplacesNeitherTheInputNorAnotherExport() {
        Path file = zipCodes();
        Path both = home.resolve("both.txt");

        assertThat(Run.of(home, "tree", file, "--target", "class", "--sql", file)
                        .errors())
                .contains("already an input or an output");
        assertThat(Run.of(home, "tree", file, "--target", "class", "--sql", both, "--dot", both)
                        .errors())
                .contains("already an input or an output");
        assertThat(Run.of(home, "tree", file, "--target", "class", "--sql", both.resolve("x.sql"), "--as", "m")
                        .errors())
                .contains("there is no folder");
        assertThat(file).content().startsWith("zip,n,class");
        assertThat(Run.of(home, "model", "m").status()).isNotZero();
    }
}
