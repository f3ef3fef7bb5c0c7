package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.FoundRule;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.api.Snapshot;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The default answer, on tables whose segments are known. */
class FindingsTest {
    @TempDir
    Path home;

    /** A strong segment that twenty columns show, and a weak one of two conditions. Without them, noise. */
    private Path table(long seed, int rows, boolean planted) {
        SplittableRandom random = new SplittableRandom(seed);
        int echoes = planted ? 20 : 0;
        StringBuilder csv = new StringBuilder(IntStream.range(0, echoes)
                .mapToObj(i -> "echo" + i + ",")
                .collect(Collectors.joining("", "id,strong,", "town,age,noise,cost,y\n")));
        for (int row = 0; row < rows; row++) {
            int strong = random.nextInt(100);
            int town = random.nextInt(5);
            int age = random.nextInt(20, 80);
            double rate = planted && strong >= 85 ? 0.7 : planted && town == 0 && age >= 60 ? 0.35 : 0.08;
            csv.append(row).append(',').append(strong).append(',');
            random.ints(echoes, -6, 7)
                    .forEach(error -> csv.append(strong + error).append(','));
            csv.append('t')
                    .append(town)
                    .append(',')
                    .append(age)
                    .append(',')
                    .append(random.nextInt(1_000_000) / 1000.0)
                    .append(',');
            csv.append(1_000_000_000_000L + Math.round(1000 * rate * Math.exp(random.nextGaussian())))
                    .append(random.nextDouble() < rate ? ",yes\n" : ",no\n");
        }
        return Reading.write(home, "t.csv", csv.toString().getBytes(UTF_8));
    }

    private JsonNode rules(Object source, String target, Object... options) {
        return Run.of(
                        home,
                        Stream.concat(
                                        Stream.of(
                                                "rules",
                                                source,
                                                "--target",
                                                target,
                                                "--ignore",
                                                "cost,y",
                                                "--format",
                                                "json"),
                                        Stream.of(options))
                                .toArray())
                .json();
    }

    private static List<String> texts(JsonNode answer) {
        return answer.get("rows")
                .valueStream()
                .map(rule -> rule.get("rule").asString())
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "y=yes, --search, beam",
        "cost, --search, beam",
        "y=yes, --search, anneal",
        "y=yes, --search, genetic",
        "y=yes, --holdout, 30%",
        "y=yes, --sample, 12000",
        "y=yes, --permutations, 19",
        "y=yes, --quality, infogain"
    })
    void aWeakSegmentIsFoundBesideAStrongOneAndNothingElse(String target, String option, String value) {
        JsonNode answer = rules(table(1, 30_000, true), target, option, value);

        assertThat(texts(answer)).containsExactly("strong >= 85", "town = 't0' and age >= 60");
        assertThat(answer.get("summary").get("identifiers").toString()).isEqualTo("[\"id\"]");
        for (JsonNode rule : answer.get("rows")) {
            assertThat(rule.get(target.equals("cost") ? "mean" : "rate").asDouble())
                    .isStrictlyBetween(
                            rule.get("ci_low").asDouble(), rule.get("ci_high").asDouble());
            assertThat(rule.get("p_value").asDouble()).isLessThan(1e-9);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"y=yes", "cost"})
    void noiseYieldsARuleInAtMostOneTableOfTwenty(String target) {
        try (Adit adit = EmbeddedAdit.open(home.resolve("data"))) {
            RuleQuery query = RuleQuery.target(target).ignore("cost", "y").direction("both");
            long fooled = IntStream.range(0, 200)
                    .filter(seed ->
                            !adit.rules(table(seed, 1_000, false), query).isEmpty())
                    .count();

            assertThat(fooled).isLessThanOrEqualTo(10);
            assertThat(adit.rules(table(0, 1_000, false), query.raw())).hasSize(10);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"y=yes", "cost"})
    void theBestRuleInNoiseLooksLikeThoseOnShuffledTargets(String target) {
        double[] pValues = IntStream.range(0, 20)
                .mapToDouble(seed -> rules(
                                table(seed, 400, false),
                                target,
                                "--raw",
                                "--top",
                                1,
                                "--depth",
                                1,
                                "--where",
                                "age > 25",
                                "--permutations",
                                19)
                        .get("rows")
                        .get(0)
                        .get("permutation_p")
                        .asDouble())
                .toArray();

        assertThat(Arrays.stream(pValues).average().orElseThrow()).isBetween(0.33, 0.72);
    }

    @Test
    void theAnswerIsTheSameForAnyThreadsSegmentsAndDoor() throws IOException {
        Path file = table(2, 70_000, true);
        List<String> lines = Files.readAllLines(file);
        Run.of(home, "load", Files.write(home.resolve("a.csv"), lines.subList(0, 9_000)), "--as", "parts");
        Run.of(
                home,
                "append",
                Files.write(
                        home.resolve("b.csv"),
                        Stream.concat(
                                        Stream.of(lines.getFirst()),
                                        lines.stream().skip(9_000))
                                .toList()),
                "--to",
                "parts");
        RuleQuery query = RuleQuery.target("cost")
                .columns("strong", "echo1", "town", "age", "noise")
                .direction("both")
                .holdout(0.2)
                .with("alpha", 0.5)
                .permutations(2);

        try (Adit one = EmbeddedAdit.open(home.resolve("data"), 1, 1 << 24);
                TestServer server = new TestServer(home).start();
                AditClient client = server.client()) {
            List<FoundRule> expected = one.rules(file, query);
            client.load(file, "t");
            assertThat(client.rules("t", query))
                    .isNotEmpty()
                    .isEqualTo(expected)
                    .isEqualTo(client.rules("t", query));
            try (Snapshot remote = client.open("t")) {
                assertThat(EmbeddedAdit.searchRules(remote, query)).isEqualTo(expected);
            }
            assertThat(one.rules("parts", query))
                    .extracting(FoundRule::rule)
                    .isEqualTo(expected.stream().map(FoundRule::rule).toList());
        }
    }

    @Test
    void aConditionOrEachClassCanBeTheTarget() {
        Path file = table(3, 20_000, true);

        JsonNode ofCondition = rules(file, "y = 'yes' and strong < 85", "--columns", "strong,town,age");
        assertThat(texts(ofCondition)).containsExactly("town = 't0' and age >= 60");
        JsonNode ofClasses = Run.of(
                        home,
                        "rules",
                        file,
                        "--target",
                        "town",
                        "--columns",
                        "age,y",
                        "--where",
                        "strong < 85",
                        "--format",
                        "json")
                .json();
        assertThat(ofClasses.get("summary").get("classes").asInt()).isEqualTo(5);
        assertThat(ofClasses.get("rows").get(0).get("target").asString()).isEqualTo("town = 't0'");
        assertThat(texts(ofClasses).getFirst()).isEqualTo("age >= 60 and y = 'yes'");
    }

    @Test
    void aColumnThatGivesTheTargetAwayIsNamed() {
        Path file = table(4, 5_000, true);

        assertThat(Run.of(home, "rules", file, "--target", "y=yes").errors()).isEmpty();
        Path leaky = Reading.write(
                home,
                "leaky.csv",
                Run.of(home, "export", file, "--columns", "age,noise")
                        .output()
                        .lines()
                        .map(line -> line + ","
                                + (line.startsWith("age") ? "y" : Double.parseDouble(line.split(",", -1)[1]) > 900))
                        .collect(Collectors.joining("\n"))
                        .getBytes(UTF_8));
        assertThat(Run.of(home, "rules", leaky, "--target", "y").errors()).contains("given away by noise;");
    }

    @Test
    void theBeamFollowsItsControls() {
        Path file = table(5, 3_000, true);

        assertThat(texts(rules(file, "y=yes", "--raw", "--require", "TOWN,noise")))
                .hasSize(10)
                .allMatch(rule -> rule.contains("town") && rule.contains("noise"));
        assertThat(texts(rules(file, "y=yes", "--raw", "--max-children", 2, "--depth", 2)))
                .hasSizeLessThanOrEqualTo(2 + 2 * 2);
        Object[] narrow = {"--raw", "--columns", "town,age,noise", "--depth", 2};
        assertThat(texts(rules(
                        file,
                        "y=yes",
                        Stream.concat(Stream.of(narrow), Stream.of("--width", 1, "--full-levels", 1))
                                .toArray())))
                .isEqualTo(texts(rules(
                        file,
                        "y=yes",
                        Stream.concat(Stream.of(narrow), Stream.of("--width", 10_000))
                                .toArray())));
    }

    @Test
    void aHugeSearchStopsAtItsTimeLimitWithTheBestSoFar() {
        Run run = Run.of(
                home,
                "rules",
                table(6, 5_000, true),
                "--target",
                "y=yes",
                "--search",
                "exhaustive",
                "--depth",
                8,
                "--memory",
                "2M",
                "--time-limit",
                0.5,
                "--format",
                "json");

        assertThat(run.errors()).contains("stopped early");
        assertThat(run.json().get("summary").get("stopped_early").asBoolean()).isTrue();
        assertThat(run.json().get("rows")).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cost      | --quality      | chi2     | needs a class or a condition
            age > 200 | --top          | 1        | no row meets the target
            noise     | --where        | id = 1   | single class
            id        | --type         | id=text  | a target can have 50 classes
            y=yes     | --require      | y        | cannot use a column of its target
            y=yes     | --permutations | 5        | from 19
            y=yes     | --conditions   | ranges   | not-equal, set and interval
            y=yes     | --exponent     | 2        | from 0 to 1
            """)
    void aBadRequestIsRefused(String target, String option, String value, String message) {
        Run run = Run.of(home, "rules", table(7, 3_000, false), "--target", target, option, value);

        assertThat(run.errors()).contains(message).hasLineCount(1);
        assertThat(run.status()).isNotZero();
    }

    @Test
    void aKeptAnswerRepeatsItsWarnings() {
        Path file = Reading.write(home, "t.csv", ("g,y\n" + "a,yes\nb,no\nb,\n".repeat(50)).getBytes(UTF_8));
        TestServer server = new TestServer(home);
        server.cacheBytes = 1 << 24;
        try (TestServer running = server.start();
                AditClient client = running.client()) {
            client.load(file, "t");
            Object[] command = {"rules", "t", "--target", "y=yes", "--connect", "127.0.0.1:" + running.port()};
            Run first = Run.of(home, command);
            long hits = client.stats().get("cache_hits");

            assertThat(first.errors()).contains("left out 50 rows", "given away by g");
            assertThat(Run.of(home, command)).isEqualTo(first);
            assertThat(client.stats()).containsEntry("cache_hits", hits + 1);
        }
    }

    @Test
    void anOutlierIsNamedAndARareClassStopsNoOther() {
        Path file = Reading.write(
                home, "t.csv", ("g,c,v\n" + "a,x,1\nb,y,2\nb,x,3\n".repeat(200) + "a,rare,99999\n").getBytes(UTF_8));

        assertThat(Run.of(home, "rules", file, "--target", "v").errors()).contains("the one value 99999");
        assertThat(Run.of(home, "rules", file, "--target", "c", "--sample", "20%", "--columns", "g")
                        .output())
                .contains("g = 'b'", "Found no group for: c = 'rare'");
    }
}
