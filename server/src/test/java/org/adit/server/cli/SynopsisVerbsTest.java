package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.client.AditClient;
import org.adit.protocol.Value;
import org.adit.protocol.api.Request;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.synopsis.SynopsisFile;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class SynopsisVerbsTest {
    @TempDir
    Path home;

    private JsonNode json(Object... arguments) {
        return Run.of(
                        home,
                        Stream.concat(Stream.of(arguments), Stream.of("--format", "json"))
                                .toArray())
                .json();
    }

    private Path table(String header, int rows, Function<SplittableRandom, String> row) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        return Files.write(
                home.resolve("t.csv"),
                Stream.concat(
                                Stream.of(header),
                                Stream.generate(() -> row.apply(random)).limit(rows))
                        .toList());
    }

    @Test
    void theMethodFollowsTheColumnsAndIsMeasuredBesideBaselines() throws IOException {
        Path names = table("name", 3000, random -> "user" + random.nextInt(2000));

        assertThat(json("synopsis", Project.EXAMPLE, "--columns", "age,carprice")
                        .get("rows")
                        .valueStream()
                        .map(row -> row.get("estimator").asString()))
                .containsExactly("linear", "random sample", "equi-depth histogram");
        assertThat(json("synopsis", Project.EXAMPLE, "--columns", "age,town,gender")
                        .at("/summary/method")
                        .asString())
                .endsWith("-cube");
        assertThat(json("synopsis", names).at("/summary/method").asString()).isEqualTo("substring");
    }

    @ParameterizedTest
    @ValueSource(strings = {"swap", "grow", "shrink"})
    void greedyPruningLowersTheErrorThatItIsGiven(String pruning) throws IOException {
        Path skewed = table("x", 20_000, random -> Integer.toString((int) (500 * Math.pow(random.nextDouble(), 0.3))));
        Path queries = Files.write(
                home.resolve("q.txt"),
                IntStream.range(0, 500).mapToObj(bound -> "x <= " + bound).toList());
        BiFunction<String, Boolean, DoubleSummaryStatistics> errors = (options, relative) -> {
            json(Stream.concat(
                            Stream.of("synopsis", skewed, "--method=haar", "--size=30", "--as=s"),
                            Stream.of(options.split(" ")))
                    .toArray());
            return json("estimate", "s", "--queries", queries, "--exact")
                    .get("rows")
                    .valueStream()
                    .mapToDouble(row -> Math.abs(row.get("error").asDouble())
                            / (relative ? Math.max(1, row.get("exact").asInt()) : 1))
                    .summaryStatistics();
        };

        DoubleSummaryStatistics usual = errors.apply("--pruning " + pruning, false);

        assertThat(usual.getAverage())
                .isLessThan(errors.apply("--pruning largest", false).getAverage());
        assertThat(errors.apply("--norm max --pruning " + pruning, false).getMax())
                .isLessThan(usual.getMax());
        assertThat(errors.apply("--error relative --pruning " + pruning, true).getAverage())
                .isLessThan(errors.apply("--pruning " + pruning, true).getAverage());
    }

    @Test
    void answersAreRefinedProgressively() {
        json(
                "synopsis",
                Project.EXAMPLE,
                "--columns",
                "age,town,accident",
                "--method",
                "sparse-cube",
                "--size",
                2000,
                "--as",
                "s");

        JsonNode rows = json(
                        "estimate",
                        "s",
                        "--where",
                        "age <= 21 and town = Detroit and accident = yes",
                        "--progressive",
                        "--exact")
                .get("rows");

        assertThat(rows.get(0).get("coefficients").asInt()).isOne();
        assertThat(Math.abs(rows.get(0).get("error").asDouble())).isGreaterThan(5);
        assertThat(rows.get(rows.size() - 1).get("error").asDouble()).isCloseTo(0, within(1e-6));
    }

    @Test
    void rareTextSharesACell() throws IOException {
        json(
                "synopsis",
                table(
                        "town,x",
                        5000,
                        random -> "t" + (random.nextBoolean() ? 0 : random.nextInt(500)) + "," + random.nextInt(4)),
                "--size",
                300,
                "--as",
                "s");

        assertThat(json(
                                "estimate",
                                "s",
                                "--where",
                                "town = t0",
                                "--where",
                                "town not in (t0, t77)",
                                "--where",
                                "town = t78",
                                "--exact")
                        .get("rows"))
                .allSatisfy(row -> assertThat(row.get("error").asDouble()).isBetween(-30.0, 30.0));
        assertThat(Run.of(home, "estimate", "s", "--where", "town like 't1%'").errors())
                .contains("--method substring");
    }

    @ParameterizedTest
    @ValueSource(strings = {"like '%z%'", "not like '%z%'", "like '%b%'", "not like 'a%c'", "!= 'xyz'", "= 'xyz'"})
    void anEqualityDecidesTheOtherTestsOfItsText(String test) throws IOException {
        json(
                "synopsis",
                table("s", 100, random -> random.nextBoolean() ? "abc" : "xyz"),
                "--method=substring",
                "--as=s");

        JsonNode answer = json("estimate", "s", "--where", "s = 'abc' and s " + test, "--exact")
                .at("/rows/0");

        assertThat(answer.get("estimate").asDouble())
                .isCloseTo(answer.get("exact").asDouble(), within(1e-6));
    }

    @Test
    void whatASynopsisCannotTellApartIsWarnedOf() throws IOException {
        json("synopsis", table("s", 100, random -> "a" + random.nextInt(9)), "--method=substring", "--as=s");
        Function<String, String> warnings =
                query -> Run.of(home, "estimate", "s", "--where", query).errors();

        assertThat(warnings.apply("s not like 'a__'")).contains("takes _ in a pattern for %");
        assertThat(warnings.apply("s in ('a1', '" + "a".repeat(50) + "')")).contains("first 39 letters");
        assertThat(warnings.apply("s = 'a_' or s like '" + "a%".repeat(50) + "'"))
                .doesNotContain("far off");
    }

    @Test
    void aChangedTableIsNoticedThroughTheClient() {
        try (TestServer server = new TestServer(home).start();
                AditClient adit = server.client()) {
            Cover young = Cover.select(Condition.of("age", Operator.AT_MOST, Value.of(21)));
            adit.load(Project.EXAMPLE, "t");
            adit.synopsis("t", "s", Map.of("columns", "age", "size", 200));
            assertThat(adit.estimate("s", List.of(young), true))
                    .singleElement()
                    .satisfies(answer ->
                            assertThat(answer.estimate()).isPositive().isCloseTo(answer.exact(), within(1e-6)));
            assertThat(adit.run(Request.of("estimate", "s")).summary()).containsEntry("stale", false);

            adit.delete("t", young);

            assertThat(Run.of(home, "estimate", "s", "--where", "age < 30", "--connect", "127.0.0.1:" + server.port())
                            .errors())
                    .contains("t has changed since s was built");
        }
    }

    @Test
    void anExportedFileAnswersAloneAndAnyDamageIsNoticed() throws IOException {
        Path file = home.resolve("drivers.synopsis");
        json("synopsis", Project.EXAMPLE, "--columns", "age", "--size", 20, "--export", file);
        String text = Files.readString(file);
        Files.writeString(file, text.replace("\n", "\r\n"));

        assertThat(json("estimate", file, "--where", "age > 0")
                        .at("/rows/0/estimate")
                        .asDouble())
                .isEqualTo(25_000);
        for (int at = 0; at < text.length() - 1; at++) {
            for (String damaged : List.of(
                    text.substring(0, at),
                    text.substring(0, at) + (text.charAt(at) == 'A' ? 'B' : 'A') + text.substring(at + 1))) {
                assertThatThrownBy(() -> SynopsisFile.read("it", damaged)).hasMessageContaining("damaged");
            }
        }
    }

    @Test
    void whatCannotBeDoneIsRefusedWithWhatCan() throws IOException {
        Path wide = table(
                "a,b,c,d,e,f,g,h,i,j",
                2000,
                random -> random.ints(10, 0, 100).mapToObj(Integer::toString).collect(Collectors.joining(",")));
        json("synopsis", Project.EXAMPLE, "--columns", "age,carprice", "--size", 50, "--as", "s");
        json("synopsis", Project.EXAMPLE, "--columns", "town", "--method", "substring", "--as", "towns");

        assertThat(Run.of(home, "estimate", "s", "--where", "town = miami").errors())
                .contains("no column town", "answers ranges and values of age, carprice");
        assertThat(Run.of(
                                home,
                                "estimate",
                                "towns",
                                "--queries",
                                Files.writeString(home.resolve("q.txt"), "town like '%a%'\n\ntown < 'm'"))
                        .errors())
                .contains("line 3", "it answers like");
        assertThat(Run.of(home, "synopsis", wide, "--method", "dense-cube").errors())
                .contains("--method sparse-cube");
        assertThat(Run.of(home, "synopsis", wide, "--size", 20).errors()).contains("give at least");
        assertThat(Run.of(home, "synopsis", Project.EXAMPLE, "--method", "haar").errors())
                .contains("gender holds text");
        assertThat(Run.of(home, "refresh", "s").errors()).contains("no result that can be refreshed");
        assertThat(json("synopsis", wide, "--size", 500).at("/summary/numbers").asInt())
                .isBetween(490, 500);
    }

    @Test
    void readsItsFileAgainAsAtFirstAndNoticesAChange() throws IOException {
        Path file = Files.writeString(home.resolve("v.csv"), "v\n1\n2\n-999\n-999\n5\n");
        json("synopsis", file, "--missing=-999", "--as", "s");
        JsonNode answer = json("estimate", "s", "--where", "v < 3", "--exact");
        assertThat(answer.at("/rows/0/exact").asInt()).isEqualTo(2);
        assertThat(answer.at("/summary/stale").asBoolean()).isFalse();
        Files.writeString(file, "v\n1\n7\n-999\n-999\n5\n");
        assertThat(json("estimate", "s", "--where", "v < 3")
                        .at("/summary/stale")
                        .asBoolean())
                .isTrue();
    }
}
