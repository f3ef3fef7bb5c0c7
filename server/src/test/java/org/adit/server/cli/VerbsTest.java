package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.server.service.Verbs;
import org.adit.server.storage.Disk;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class VerbsTest {
    @TempDir
    Path home;

    private Run piped(String csv, Object... arguments) {
        return Run.of(home, Disk.LOCAL, csv.getBytes(UTF_8), arguments);
    }

    @Test
    void theExampleFileComesFromTheGenerator() throws IOException {
        assertThat(Run.of(home, "generate", "insurance").output().equals(Files.readString(Project.EXAMPLE)))
                .isTrue();
        assertThat(Run.of(home, "generate", "insurance", "--seed", 2, "--rows", 5)
                        .output())
                .hasLineCount(6)
                .isNotEqualTo(Run.of(home, "generate", "insurance", "--rows", 5).output());
    }

    @Test
    void agrawalFollowsFunctionTwo() {
        JsonNode rows = Run.of(home, "generate", "agrawal", "--rows", 3000, "--format", "json")
                .json()
                .get("rows");
        assertThat(rows).hasSize(3000).allSatisfy(row -> {
            int age = row.get("age").asInt();
            int salary = row.get("salary").asInt();
            boolean groupA = (age < 40 && salary >= 50_000 && salary <= 100_000)
                    || (age >= 40 && age < 60 && salary >= 75_000 && salary <= 125_000)
                    || (age >= 60 && salary >= 25_000 && salary <= 75_000);
            assertThat(row.get("class").asString()).isEqualTo(groupA ? "A" : "B");
            assertThat(row.get("commission").asInt() == 0).isEqualTo(salary >= 75_000);
        });
    }

    @Test
    void aStoredTableGivesTheFilesRulesUntilItIsDropped() {
        Run direct = Run.of(home, "rules", Project.EXAMPLE, "--target", "accident=yes");
        assertThat(direct.errors()).isEmpty();
        assertThat(home).isEmptyDirectory();
        assertThat(Run.of(home, "load", Project.EXAMPLE, "--as", "cars", "--format", "json")
                        .json()
                        .at("/summary/rows")
                        .asInt())
                .isEqualTo(25_000);
        assertThat(Run.of(home, "rules", "cars", "--target", "accident=yes", "--threads", 3, "--memory", "1M"))
                .isEqualTo(direct);
        assertThat(Run.of(home, "tables", "--format", "csv").output())
                .startsWith("table,rows,columns,bytes\ncars,25000,6,");
        assertThat(Run.of(home, "drop", "cars").output()).isEqualTo("Dropped cars.\n");
        assertThat(Run.of(home, "tables").output()).startsWith("No tables in ");
    }

    @Test
    void everyPrintedRuleSelectsItsRowsAgain() throws IOException {
        List<String> awkward =
                List.of("it's", "\"say \"\"hi\"\"\"", "\"two\nlines\"", "\033[31m", "=1+1", "日本", "", "007");
        SplittableRandom random = new SplittableRandom(1);
        String csv = IntStream.range(0, 900)
                .mapToObj(row ->
                        awkward.get(row % 8) + "," + random.nextGaussian() * 1e-7 + "," + (random.nextInt(9) > row % 8))
                .collect(Collectors.joining("\n", "\"odd, \"\"name\"\"\",and,y\n", "\n"));
        Path file = Files.writeString(home.resolve("awkward.csv"), csv);
        JsonNode rules = Run.of(
                        home,
                        "rules",
                        file,
                        "--target",
                        "y=true",
                        "--direction",
                        "both",
                        "--raw",
                        "--top",
                        30,
                        "--depth",
                        2,
                        "--format",
                        "json")
                .json()
                .get("rows");
        assertThat(rules)
                .hasSize(30)
                .allSatisfy(rule -> assertThat(Run.of(
                                        home,
                                        "describe",
                                        file,
                                        "--where",
                                        rule.get("rule").asString(),
                                        "--format",
                                        "json")
                                .json()
                                .at("/summary/rows"))
                        .isEqualTo(rule.get("cover")));
    }

    @Test
    void describeFollowsTheNarrowing() {
        String csv = IntStream.range(0, 1000)
                .mapToObj(i -> i / 2 + "," + (i % 4 == 0 ? "" : "t" + i % 3) + ",k")
                .collect(Collectors.joining("\n", "n,t,k\n", ""));
        String expected = "column,type,distinct,missing,min,max\nn,number,300,0,101,400\nt,text,3,150,t0,t2\n";
        assertThat(piped(csv, "describe", "-", "--where", "n between 101 and 400", "--ignore", "k", "--format", "csv")
                        .output())
                .isEqualTo(expected);
        assertThat(piped(
                                csv,
                                "load",
                                "-",
                                "--as",
                                "part",
                                "--where",
                                "n between 101 and 400 and k = 'k'",
                                "--columns",
                                "t,n")
                        .status())
                .isZero();
        assertThat(Run.of(home, "describe", "part", "--format", "csv").output()).isEqualTo(expected);
    }

    @Test
    void aFieldThatOnlyEarlyRecordsHaveIsMissingInTheOthers() throws IOException {
        Path file =
                Files.writeString(home.resolve("sparse.jsonl"), "{\"n\":1,\"early\":7}\n" + "{\"n\":2}\n".repeat(99));
        assertThat(Run.of(home, "describe", file, "--format", "csv").output())
                .isEqualTo("column,type,distinct,missing,min,max\nn,number,2,0,1,2\nearly,number,1,99,7,7\n");
    }

    @Test
    void textStaysText() {
        String csv = "=cmd,日本語,n\n@x,\033[2J,-1\n";
        assertThat(piped(csv, "describe", "-", "--format", "csv").output())
                .contains("'=cmd,text,1,0,'@x,'@x", "n,number,1,0,-1,-1");
        assertThat(piped(csv, "describe", "-").output()).isEqualTo("""
                standard input: 1 row, 3 columns.

                column  type    distinct  missing  min        max
                ------  ------  --------  -------  ---------  ---------
                =cmd    text           1        0  @x         @x
                日本語  text           1        0  \\u001b[2J  \\u001b[2J
                n       number         1        0  -1         -1

                Read with format csv, encoding utf-8, separator ',', header yes, skip 0.
                """);
    }

    @Test
    void aTargetSplitsAtTheFirstEqualsSignAndSkipsRowsWithoutIt() {
        Run run = piped(
                "g,income\na,>=50K\na,>=50K\nb,low\nb,?\nb,low\nb,>=50K\n",
                "rules",
                "-",
                "--target",
                "income=>=50K",
                "--raw",
                "--format",
                "json");
        assertThat(run.errors()).isEqualTo("adit: warning: left out 1 row with no value for income\n");
        assertThat(run.json().at("/summary/rows").asInt()).isEqualTo(5);
        assertThat(run.json().at("/rows/0/conditions"))
                .hasToString("[{\"column\":\"g\",\"op\":\"=\",\"value\":\"a\"}]");
    }

    @Test
    void aColumnAloneMeansItsRarerClassOrItsMean() {
        String csv =
                "g,c,big\na,x,1000000000000000001\na,x,1000000000000000003\nb,y,1000000000000000000\nb,x,1000000000000000000\n";
        assertThat(piped(csv, "rules", "-", "--target", "c", "--format", "json")
                        .json()
                        .at("/summary/target")
                        .asString())
                .isEqualTo("c = 'y'");
        JsonNode best = piped(
                        csv,
                        "rules",
                        "-",
                        "--target",
                        "big",
                        "--columns",
                        "g",
                        "--quality",
                        "wracc",
                        "--raw",
                        "--format",
                        "json")
                .json()
                .at("/rows/0");
        assertThat(best.get("rule").asString()).isEqualTo("g = 'a'");
        assertThat(best.get("quality").asDouble()).isEqualTo(0.5);
    }

    @Test
    void rulesThatOnlyWorkTogetherAreFound() {
        Run run = piped(
                "a,b,y\n" + "p,p,no\np,q,yes\nq,p,yes\nq,q,no\n".repeat(10),
                "rules",
                "-",
                "--target",
                "y=yes",
                "--format",
                "csv");
        assertThat(run.output().lines().skip(1).map(line -> line.split(",", 2)[0]))
                .containsExactly("a = 'p' and b = 'q'", "a = 'q' and b = 'p'");
    }

    @Test
    void meansShowTheirDifferenceAndRoundingIsNone() {
        assertThat(piped("g,y\na,2020.54\nb,2020.5\n", "rules", "-", "--raw", "--target", "y")
                        .output())
                .contains("is 2,020.520.", " 2,020.540 ");
        assertThat(piped(
                                "g,y\na,0.1\na,0.3\nb,0.2\nb,0.2\n",
                                "rules",
                                "-",
                                "--raw",
                                "--target",
                                "y",
                                "--direction",
                                "both")
                        .output())
                .contains("Found no group");
    }

    @Test
    void noRuleIsSaidPlainly() {
        assertThat(Run.of(home, "rules", Project.EXAMPLE, "--target", "accident=yes", "--min-cover", "100%")
                        .output())
                .contains("Found no group of at least 25,000 rows with a higher rate; try a lower --min-cover.");
    }

    @Test
    void traceShowsEachLevel() {
        assertThat(Run.of(home, "rules", Project.EXAMPLE, "--target", "accident=yes", "--trace")
                        .errors()
                        .lines())
                .hasSize(3)
                .allMatch(
                        line -> line.matches(
                                "level \\d: .* [1-9][\\d,]* hypotheses tested, [1-9][\\d,]* rows scanned, .* reused, [\\d.]+ ms"));
    }

    @Test
    void everyVerbHasHelpWithAnExample() {
        for (String name : Verbs.names()) {
            Run run = Run.of(home, name, "--help");
            assertThat(run.status()).isZero();
            assertThat(run.output())
                    .contains("Usage: adit " + name, "Example", "\n  adit " + name)
                    .doesNotContain("%%", "%n");
            assertThat(Run.of(home, "--help").output()).contains("\n  " + name);
        }
    }
}
