package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ExpressionsTest extends FolderCommands {
    private Path sales() {
        return write(
                "sales.csv",
                "id,a,b,a-b,day,start,name\n1,7,2,100,2024-02-29,9:30 PM,Ann-Lee\n2,,4,200,2023-12-31,08:05,Bo\n3,-5,0,300,2024-07-06,,\n");
    }

    private List<String> column(JsonNode result, String name) {
        return result.get("rows")
                .valueStream()
                .map(row -> row.get(name).asString(""))
                .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "a / b | 3.5,,",
                "a - b | 5,,-5",
                "a-b | 100,200,300",
                "-a * 2 + 1 | -13,,11",
                "round(a / 4) | 2,,-1",
                "abs(a) | 7,,5",
                "log(b - 1) > 1 | false,true,",
                "least(a, b) | 2,,-5",
                "coalesce(a, b) | 7,4,-5",
                "if(a > b, 'up', 'down') | up,,down",
                "not (a > 0) | false,,true",
                "a > 0 or b = 4 | true,true,false",
                "quarter(day) | 1,4,3",
                "weekday(day) | thu,sun,sat",
                "day - '2024-01-01' | 59,-1,187",
                "day - 2024-01-01 | 59,-1,187",
                "2024-03-01 - day | 1,61,-127",
                "day + 1 | 2024-03-01,2024-01-01,2024-07-07",
                "hour(start) | 21,8,",
                "start | 21:30:00,08:05:00,",
                "lower(left(name, 3)) | ann,bo,",
                "split_part(name, '-', 2) | Lee,,",
                "length(name) | 7,2,"
            })
    void computes(String expression, String expected) {
        assertThat(String.join(",", column(json("export", sales(), "--derive", "x = " + expression), "x")))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "x = a + | character 8",
                "x = a + name | name holds text",
                "x = mnth(day) | did you mean month",
                "x = hour(day) | hour needs times",
                "x = (a | expected ')'",
                "a = b | there is a column a already",
                "x = sum(a) | whole --target",
                "a + b | needs a name",
                "x = bb + 1 | did you mean b"
            })
    void namesAMistake(String definition, String cause) {
        assertThat(Run.of(home, "export", sales(), "--derive", definition).errors())
                .contains(cause);
    }

    @Test
    void conditionsOnTimesAsTextKeepWorking() {
        Map.of("start >= '18'", "1", "start = '08:05'", "2", "start like '21:%'", "1", "start < '09:00:00'", "2")
                .forEach((where, id) -> assertThat(column(json("export", sales(), "--where", where), "id"))
                        .as(where)
                        .containsExactly(id));
    }

    @Test
    void aJoinKeepsEveryRowAndRefusesARepeatedKey() {
        Path people = write("people.csv", "key,town,name\n3,York,c\n1,Bath,a\n9,Hull,z\n");
        Run joined = Run.of(
                home,
                "export",
                sales(),
                "--join",
                people,
                "--on",
                "id=key",
                "--derive",
                "initial = left(town, 1)",
                "--format",
                "json");

        assertThat(column(joined.json(), "initial")).containsExactly("B", "", "Y");
        assertThat(column(joined.json(), "people_name")).containsExactly("a", "", "c");
        assertThat(joined.errors()).contains("1 row of", "has no match", "id = '2'");
        assertThat(Run.of(home, "export", sales(), "--join", write("twice.csv", "id,t\n1,a\n2,b\n1,c\n"), "--on", "id")
                        .errors())
                .contains("is in rows 1 and 3");
    }

    @Test
    void aStoredColumnIsDerivedForAppendedRowsToo() {
        Run.of(home, "load", sales(), "--as", "t", "--derive", "twice = 2 * a");
        Run.of(home, "append", sales(), "--to", "t");

        assertThat(column(json("export", "t", "--where", "twice + b > 0"), "twice"))
                .containsExactly("14", "14");
    }

    @Test
    void rulesAndTreesRememberWhatTheyDerived() {
        Path orders = home.resolve("orders.csv");
        Run.of(home, "generate", "orders", "--rows", 4000, "--output", orders);
        JsonNode found = json(
                "rules",
                orders,
                "--derive",
                "wk = weekday(day)",
                "--derive",
                "share = cost / amount",
                "--target",
                "share",
                "--as",
                "r");
        JsonNode tree = json(
                "tree",
                orders,
                "--derive",
                "wk = weekday(day)",
                "--target",
                "returned",
                "--max-depth",
                1,
                "--prune",
                "none",
                "--as",
                "m");

        assertThat(column(json("apply", "r", orders), "mean")).isNotEmpty().isEqualTo(column(found, "mean"));
        assertThat(tree.at("/rows/0/split/column").asString()).isEqualTo("wk");
        assertThat(column(json("predict", "m", orders), "node"))
                .filteredOn("1"::equals)
                .hasSize(tree.at("/rows/1/rows").asInt());
    }

    @Test
    void theDefaultSearchFindsTheWeekendAndItsRulePastesBack() {
        Path orders = home.resolve("orders.csv");
        Run.of(home, "generate", "orders", "--rows", 6000, "--output", orders);
        JsonNode rule = json("rules", orders, "--target", "returned=1").at("/rows/0");

        assertThat(rule.get("rule").asString()).isEqualTo("weekday(day) in ('sat', 'sun')");
        assertThat(rule.at("/conditions/0/column").asString()).isEqualTo("weekday(day)");
        assertThat(json("export", orders, "--where", rule.get("rule").asString())
                        .get("rows"))
                .hasSize(rule.get("cover").asInt());
        assertThat(column(json("rules", orders, "--target", "returned=1", "--raw"), "rule"))
                .noneMatch(text -> text.contains("weekday"));
    }

    @Test
    void spacesDecideWhetherATargetComparesColumns() {
        Path file = write("t.csv", "g,a,b\n" + "x,b,b\nx,c,c\ny,b,c\ny,c,c\n".repeat(5));

        assertThat(json("rules", file, "--target", "a=b", "--raw")
                        .at("/summary/overall")
                        .asDouble())
                .isEqualTo(0.5);
        assertThat(json("rules", file, "--target", "a = b", "--raw")
                        .at("/summary/overall")
                        .asDouble())
                .isEqualTo(0.75);
    }

    private List<String> cells(String column, Object... arguments) {
        return json(arguments)
                .get("rows")
                .valueStream()
                .map(row -> row.get(column).asString(""))
                .toList();
    }

    @Test
    void aJoinMatchesBySeveralKeysAndByTimesWrittenAsText() {
        Path orders = write("o.csv", "shop,start\na,09:30\nb,09:30\nb,10:00\na,10:00\n");
        Path fees = write("f.csv", "shop,slot,fee\na,09:30,1\nb,09:30,2\nb,10:00,3\nb,late,4\nc,early,5\n");

        assertThat(cells("fee", "export", orders, "--join", fees, "--on", "shop,start=slot"))
                .containsExactly("1", "2", "3", "");
        assertThat(cells(
                        "fee",
                        "export",
                        orders,
                        "--derive",
                        "s = lower(shop)",
                        "--join",
                        fees,
                        "--on",
                        "left(s, 1)=shop, start=slot"))
                .containsExactly("1", "2", "3", "");
    }

    @Test
    void aPatternAndItsNegationDivideTimes() {
        Path file = write("t.csv", "n,start\n1,09:30\n2,10:00\n3,11:30\n");

        assertThat(cells("n", "export", file, "--where", "start like '%:30'")).containsExactly("1", "3");
        assertThat(cells("n", "export", file, "--where", "not (start like '%:30')"))
                .containsExactly("2");
        assertThat(Run.of(home, "export", file, "--where", "start like '%PM'").errors())
                .contains("24-hour clock");
    }

    @Test
    void newRowsGiveTheInputsOfADerivedColumnTheirOldTypes() {
        Path file = write("t.csv", "zip,y\n" + "10115,a\n".repeat(40) + "SW1A,b\n".repeat(40));
        json("tree", file, "--target", "y", "--derive", "area = left(zip, 2)", "--columns", "area", "--as", "m");

        assertThat(cells("class", "predict", "m", write("new.csv", "zip,n\n10999,1\n")))
                .containsExactly("a");
    }

    @Test
    void aStoredDerivedTargetIsNotExplainedByItsInputs() {
        Path file = write(
                "t.csv",
                IntStream.range(0, 400)
                        .mapToObj(row -> row % 20 + "," + row % 7 + "\n")
                        .collect(Collectors.joining("", "x,other\n", "")));
        json("load", file, "--derive", "twice = 2 * x", "--as", "t");

        assertThat(json("rules", "t", "--target", "twice").get("rows")).isEmpty();
    }

    @Test
    void aBareDateBesideATimestampGetsAWarning() {
        Path file = write("t.csv", "n,at\n1,2024-03-06 10:00\n2,2024-03-07 11:00\n");

        assertThat(Run.of(home, "export", file, "--where", "at <= '2024-03-07'").errors())
                .contains("compare date(at)");
        assertThat(Run.of(home, "export", file, "--where", "at < '2024-03-07'").errors())
                .isEmpty();
    }
}
