package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.adit.client.AditClient;
import org.adit.protocol.Value;
import org.adit.protocol.api.FoundRule;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.result.Row;
import org.adit.server.testing.Project;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class UsingFindingsTest {
    private static final Path INSURANCE = Project.ROOT.resolve("examples/insurance.csv");

    @TempDir
    Path home;

    private long count(String where) {
        return Run.of(home, "describe", INSURANCE, "--where", where, "--format", "json")
                .json()
                .get("summary")
                .get("rows")
                .asLong();
    }

    @Test
    void explainCountsTheGroupWithoutEachPartAndWhatIsTypicalOfIt() {
        JsonNode rows = Run.of(
                        home,
                        "explain",
                        INSURANCE,
                        "--rule",
                        "town = detroit and accident = yes",
                        "--target",
                        "age <= 40",
                        "--format",
                        "json")
                .json()
                .get("rows");

        assertThat(rows.valueStream()
                        .map(row -> row.get("kind").asString() + " "
                                + row.get("condition").asString()))
                .containsExactly(
                        "rule town = 'detroit' and accident = 'yes'",
                        "part town = 'detroit'",
                        "part accident = 'yes'",
                        "column category = 'lease'");
        long group = count("town = detroit and accident = yes");
        assertThat(rows.get(1).get("cover").asLong()).isEqualTo(count("accident = yes"));
        assertThat(rows.get(1).get("adds").asDouble())
                .isCloseTo(
                        (double) count("town = detroit and accident = yes and age <= 40") / group
                                - (double) count("accident = yes and age <= 40") / count("accident = yes"),
                        within(1e-12));
        assertThat(rows.get(3).get("inside").asDouble())
                .isEqualTo((double) count("town = detroit and accident = yes and category = lease") / group);
    }

    @Test
    void storedRulesAreMeasuredAndMarkedOnOtherRows() {
        try (TestServer server = new TestServer(home).start();
                AditClient client = server.client()) {
            List<FoundRule> rules = client.rules(
                    INSURANCE,
                    RuleQuery.target("accident=yes")
                            .where(Cover.select(Condition.of("age", Operator.AT_LEAST, Value.of(20))))
                            .storeAs("risky"));
            Path other = Reading.write(
                    home,
                    "other.csv",
                    Run.of(home, "generate", "insurance", "--seed", 2).output().getBytes(UTF_8));
            String address = "127.0.0.1:" + server.port();

            List<String> marked = Run.of(home, "apply", "risky", other, "--mark", "--connect", address)
                    .output()
                    .lines()
                    .toList();
            List<Row> measured = client.apply("risky", other).map(row -> row);

            assertThat(marked).hasSize(25_001).first().asString().endsWith("accident,rule_1,rule_2,rule_3");
            for (int i = 0; i < rules.size(); i++) {
                int flag = 6 + i;
                List<String> rows = marked.stream()
                        .filter(line -> line.split(",", -1)[flag].equals("1"))
                        .map(line -> line.substring(0, line.length() - 6))
                        .toList();
                assertThat(rows)
                        .isEqualTo(Run.of(
                                        home,
                                        "export",
                                        other,
                                        "--where",
                                        "age >= 20 and " + rules.get(i).rule())
                                .output()
                                .lines()
                                .skip(1)
                                .toList());
                assertThat(measured.get(i).integer(1)).isEqualTo(rows.size());
                assertThat(measured.get(i).integer(3))
                        .isEqualTo(rows.stream()
                                .filter(line -> line.endsWith("yes"))
                                .count());
            }
            assertThat(client.execute("explain(risky, rule: \"cover > 0\")").summaryCount("cover"))
                    .isEqualTo(3);
        }
    }

    @Test
    void rulesNeverReplaceDataAndSayWhatATableLacks() {
        Run.of(home, "load", INSURANCE);
        Run.of(home, "rules", "insurance", "--target", "accident=yes", "--as", "risky");
        Path unlabelled = Reading.write(
                home,
                "new.csv",
                Run.of(home, "export", "insurance", "--ignore", "accident")
                        .output()
                        .getBytes(UTF_8));

        assertThat(Run.of(home, "rules", "insurance", "--target", "accident=yes", "--as", "insurance")
                        .errors())
                .contains("is another kind of table");
        assertThat(Run.of(home, "apply", "risky", Reading.write(home, "few.csv", "age\n1\n".getBytes(UTF_8)))
                        .errors())
                .contains("has no column carprice");
        Run counted = Run.of(home, "apply", "risky", unlabelled, "--format", "csv");
        assertThat(counted.errors()).contains("counting only rows").hasLineCount(1);
        assertThat(counted.output()).contains("carprice >= 50000,788,");
    }

    @Test
    void sqlSelectsTheSameRowsInSqlite() throws SQLException {
        String url = "jdbc:sqlite:" + home.resolve("t.db");
        List<List<Object>> choices = List.of(
                List.of("it's", "say \"hi\"", "two\nlines", "a%b", "A_B", "[x]", "É"),
                List.of(0.1 + 0.2, 0.3, -1e-7, 9007199254740992L, Double.POSITIVE_INFINITY),
                List.of(
                        "2024-03-05 10:00:00",
                        "2024-03-05 10:00:00.5",
                        "2024-03-05T11:00:00+02:00",
                        "2023-01-01 00:00"),
                List.of(true, false),
                List.of(1, 2, 5));
        try (Connection sqlite = DriverManager.getConnection(url);
                Statement statement = sqlite.createStatement()) {
            sqlite.setAutoCommit(false);
            statement.execute(
                    "create table t (id integer, \"the \"\"name\"\"\" text, \"select\" real, \"when; --\" text, flag boolean, y integer)");
            SplittableRandom random = new SplittableRandom(1);
            try (PreparedStatement insert = sqlite.prepareStatement("insert into t values (?, ?, ?, ?, ?, ?)")) {
                for (int row = 0; row < 600; row++) {
                    insert.setInt(1, row);
                    for (int column = 0; column < choices.size(); column++) {
                        insert.setObject(
                                column + 2,
                                random.nextInt(6) == 0
                                        ? null
                                        : choices.get(column)
                                                .get(random.nextInt(
                                                        choices.get(column).size())));
                    }
                    insert.execute();
                }
            }
            sqlite.commit();
            Reading.of(home, url, "--query", "select * from t");
            for (String where : List.of(
                    "true",
                    "(flag = true or id > 300) except (\"the \"\"name\"\"\" like 'a_b' or \"select\" < 0)",
                    "\"the \"\"name\"\"\" not like '[%'")) {
                JsonNode rules = Run.of(
                                home,
                                "rules",
                                "t",
                                "--target",
                                "y",
                                "--where",
                                where,
                                "--ignore",
                                "id",
                                "--raw",
                                "--top",
                                60,
                                "--depth",
                                2,
                                "--direction",
                                "both",
                                "--conditions",
                                "set,interval,not-equal",
                                "--sql",
                                "--format",
                                "json")
                        .json()
                        .get("rows");
                assertThat(rules).hasSize(60);
                for (JsonNode rule : rules) {
                    try (ResultSet ids = statement.executeQuery("select group_concat(id, ' ') from t where "
                            + rule.get("sql").asString())) {
                        String own = Run.of(
                                        home,
                                        "export",
                                        "t",
                                        "--columns",
                                        "id",
                                        "--where",
                                        "(" + where + ") and y is not missing and "
                                                + rule.get("rule").asString())
                                .output();
                        assertThat(ids.getString(1))
                                .as(rule.get("sql").asString())
                                .isEqualTo(own.lines().skip(1).collect(Collectors.joining(" ")));
                    }
                }
            }
        }
    }
}
