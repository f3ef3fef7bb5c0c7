package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.storage.Disk;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Output, and the faults that users report in other miners. */
class BasketsTest extends BasketCommands {
    private static String numbers(int count) {
        return IntStream.range(0, count).mapToObj(String::valueOf).collect(Collectors.joining(" ", "", "\n"));
    }

    @Test
    void aSetOnTheThresholdIsKept() {
        Path baskets = write("edge.dat", "1 2\n".repeat(7) + "3\n".repeat(18));

        assertThat(sets(baskets, "--min-support", "0.28")).contains("{1, 2} 7");
        assertThat(sets(baskets, "--min-support", "28%")).contains("{1, 2} 7");
        assertThat(sets(baskets, "--min-support", "0.28000000000000000001")).containsExactly("{3} 18");
    }

    @Test
    void anItemInEveryBasketIsListedAndARepeatedOneCountsOnce() {
        assertThat(sets(write("all.dat", "1 2 2\n1 1\n1\t3\n"), "--min-count", 2))
                .containsExactly("{1} 3");
        assertThat(sets(home.resolve("all.dat"), "--min-count", 1, "--kind", "closed"))
                .containsExactly("{1} 3", "{1, 2} 1", "{1, 3} 1");
    }

    @Test
    void noLengthIsTooLong() {
        Path wide = write("wide.dat", numbers(25_000).repeat(2));
        Path repeated = write("repeated.txt", "7 -1 ".repeat(700) + "-2\n");

        assertThat(sets(wide, "--min-count", 2, "--kind", "closed"))
                .singleElement()
                .asString()
                .endsWith("24998, 24999} 2");
        assertThat(summary("itemsets", write("some.dat", numbers(100)), "--min-count", 1, "--count-only")
                        .get("count")
                        .asBigInteger())
                .isEqualTo(BigInteger.TWO.pow(100).subtract(BigInteger.ONE));
        assertThat(sets(home.resolve("some.dat"), "--top", 2, "--min-length", 50))
                .hasSize(2)
                .last()
                .asString()
                .endsWith("47, 48, 50} 1");
        assertThat(summary("sequences", repeated, "--min-count", 1, "--count-only")
                        .get("count")
                        .asInt())
                .isEqualTo(700);
    }

    @ParameterizedTest
    @ValueSource(strings = {"itemsets", "associations", "sequences"})
    void nothingFrequentIsAnEmptyAnswerWithAHint(String verb) {
        Run run = Run.of(home, verb, write("few.dat", "1 2\n1 3\n"), "--min-count", 3);

        assertThat(run.status()).isZero();
        assertThat(run.output()).contains("No ", "The most frequent item is in 2 ");
    }

    @Test
    void aLongListStreamsTheSameEveryWayAndAnEndlessOneIsRefused() {
        SplittableRandom random = new SplittableRandom(1);
        String lines = Stream.generate(() -> IntStream.range(0, 17)
                        .filter(item -> item < 3 || random.nextInt(12) > 0)
                        .mapToObj(item -> item == 5 ? "\"a \"\"b\"\", c\"" : "é" + item)
                        .collect(Collectors.joining(",", "", "\n")))
                .limit(60)
                .collect(Collectors.joining());
        Function<List<Object>, String> listing = more -> Run.of(
                        home,
                        Stream.concat(
                                        Stream.of(
                                                "itemsets",
                                                home.resolve("dense.csv"),
                                                "--layout",
                                                "baskets",
                                                "--min-count",
                                                2,
                                                "--format",
                                                "csv"),
                                        more.stream())
                                .toArray())
                .output();
        write("dense.csv", lines);
        String direct = listing.apply(List.of("--threads", 1));

        assertThat(direct.lines().distinct().count()).isEqualTo(1 << 17);
        assertThat(direct.equals(listing.apply(List.of("--threads", 4)))).isTrue();
        try (TestServer server = new TestServer(home).start()) {
            assertThat(direct.equals(listing.apply(List.of("--connect", "127.0.0.1:" + server.port()))))
                    .isTrue();
        }
        assertThat(Run.of(home, "itemsets", write("endless.dat", numbers(60)), "--min-count", 1)
                        .errors())
                .contains("more than 100,000,000 itemsets", "--kind closed", "--top N");
        assertThat(Run.of(home, "associations", home.resolve("endless.dat"), "--min-count", 1)
                        .errors())
                .contains("at most 20,000,000 itemsets");
    }

    @Test
    void aTerminalShowsAFewRulesAndSaysHowManyMore() {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        Console terminal = new Console(
                InputStream.nullInputStream(),
                output,
                output,
                false,
                true,
                false,
                Map.of("ADIT_DATA", home.toString()));
        String purchases = Project.ROOT.resolve("examples/purchases.csv").toString();
        int all = summary("associations", purchases, "--min-count", 5)
                .get("count")
                .asInt();

        assertThat(new Cli(terminal, Disk.LOCAL).run(List.of("associations", purchases, "--min-count", "5")))
                .isZero();
        assertThat(output.toString(UTF_8))
                .contains(String.format(Locale.ROOT, "%,d more", all - 20))
                .containsPattern("---\n\\{(bread|butter)}");
    }

    @Test
    void wrongOptionsAreNamed() {
        Path baskets = write("b.dat", "1 2\n2 3\n");
        Path visits = write("v.csv", "user,time,page\n1,2024-01-01 10:00,a\n");
        Map<List<Object>, String> refusals = Map.of(
                List.of("itemsets", baskets, "--taxonomy", write("t.csv", "child,parent\n1,a\na,b\nb,1\n")),
                        "the taxonomy has a cycle: 1 > a > b > 1",
                List.of("itemsets", baskets, "--min-support", "1.5"), "--min-support is a fraction from 0 to 1",
                List.of("sequences", baskets, "--min-gap", 3, "--max-gap", 3),
                        "no gap is more than --min-gap 3 and at most --max-gap 3",
                List.of("sequences", visits, "--max-gap", 30), "--max-gap needs a unit",
                List.of("sequences", baskets, "--window", "2h"), "takes a plain number",
                List.of("itemsets", baskets, "--max-sum", 3), "needs --attribute",
                List.of("itemsets", baskets, "--kind", "maximal"), "needs a threshold",
                List.of("itemsets", baskets, "--min-count", 1, "--as", "s"), "store the file first",
                List.of("itemsets", visits, "--id", "usr", "--item", "page"), "did you mean user?");

        refusals.forEach((arguments, message) -> {
            Run run = Run.of(home, arguments.toArray());
            assertThat(run.status()).as(message).isPositive();
            assertThat(run.errors()).contains(message);
        });
    }

    @ParameterizedTest
    @CsvSource({
        "itemsets,baskets/chess.dat,1500,--kind=closed,549872",
        "itemsets,baskets/retail.dat,5,--kind=maximal,212923",
        "itemsets,baskets/BreadBasket_DMS.csv,10,--kind=frequent,537",
        "associations,baskets/groceries.csv,10,--max-consequent=1,5668",
        "sequences,sequences/LEVIATHAN.txt,117,--max-gap=3,559"
    })
    void publicDataGivesTheCountsOfOtherMiners(String verb, String name, int minCount, String option, int expected) {
        assertThat(summary(verb, Project.publicFile(name), "--min-count", minCount, option, "--count-only")
                        .get("count")
                        .asInt())
                .isEqualTo(expected);
    }
}
