package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Files;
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
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Layouts, output, and the faults that users report in other miners. */
class BasketsTest {
    @TempDir
    Path home;

    private Path file(String name, String content) throws IOException {
        return Files.writeString(home.resolve(name), content);
    }

    /** The lines of the CSV below its header, without the supports. */
    private List<String> sets(Object... arguments) {
        Run run = Run.of(
                home,
                Stream.of(List.of("itemsets"), List.of(arguments), List.of("--format", "csv"))
                        .flatMap(List::stream)
                        .toArray());
        assertThat(run.status()).as(run.errors()).isZero();
        return run.output()
                .lines()
                .skip(1)
                .map(line -> line.replaceFirst("^\"(.*)\",(\\d+),[^,]*$", "$1 $2"))
                .toList();
    }

    private JsonNode summary(Object... arguments) {
        return Run.of(
                        home,
                        Stream.concat(Stream.of(arguments), Stream.of("--format", "json"))
                                .toArray())
                .json()
                .get("summary");
    }

    private static String numbers(int count) {
        return IntStream.range(0, count).mapToObj(String::valueOf).collect(Collectors.joining(" ", "", "\n"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a,b,c\nb,a\na\n",
                "a;b;c\r\nb;a;\r\na;;\r\n",
                "Item1,Item2,Item3\na,b,c\nb,a,\na,,\n",
                "order,item\n2,b\n1,a\n3,a\n1,c\n2,a\n1,b\n",
                "a,b,c\n1,1,1\n1,1,0\n1,0,0\n",
                "id,a,b,c\n7,true,x,yes\n8,true,x,no\n9,true,,no\n"
            })
    void theLayoutIsGuessed(String content) throws IOException {
        assertThat(sets(file("shop.csv", content), "--min-count", 2)).containsExactly("{a} 3", "{b} 2", "{a, b} 2");
    }

    @Test
    void aTableGivesPairsWithNumbersInBins() throws IOException {
        Path table = file("people.csv", "age,sex,town\n10,f,x\n20,f,x\n30,m,\n40,m,y\n");

        assertThat(sets(table, "--bins", 2, "--min-count", 2, "--kind", "maximal"))
                .containsExactly("{age=[30..), sex=m} 2", "{age=(..30), sex=f, town=x} 2");
        assertThat(sets(table, "--bins", 2, "--min-count", 2, "--exclude", "age=*,town=*"))
                .containsExactly("{sex=f} 2", "{sex=m} 2");
    }

    @Test
    void idsAndItemsAreNames() throws IOException {
        String orders = IntStream.range(0, 50)
                .mapToObj(id -> id + ",1.1\n")
                .collect(Collectors.joining("", "order,item\n", "C7,1.10\n,5\n"));

        assertThat(sets(file("orders.csv", orders), "--min-count", 1)).containsExactly("{1.1} 50", "{1.10} 1");
        assertThat(Run.of(home, "itemsets", home.resolve("orders.csv")).errors())
                .contains("left out 1 row with no order");
    }

    @Test
    void aSetOnTheThresholdIsKept() throws IOException {
        Path baskets = file("edge.dat", "1 2\n".repeat(7) + "3\n".repeat(18));

        assertThat(sets(baskets, "--min-support", "0.28")).contains("{1, 2} 7");
        assertThat(sets(baskets, "--min-support", "28%")).contains("{1, 2} 7");
        assertThat(sets(baskets, "--min-support", "0.28000000000000000001")).containsExactly("{3} 18");
    }

    @Test
    void anItemInEveryBasketIsListedAndARepeatedOneCountsOnce() throws IOException {
        assertThat(sets(file("all.dat", "1 2 2\n1 1\n1\t3\n"), "--min-count", 2))
                .containsExactly("{1} 3");
        assertThat(sets(home.resolve("all.dat"), "--min-count", 1, "--kind", "closed"))
                .containsExactly("{1} 3", "{1, 2} 1", "{1, 3} 1");
    }

    @Test
    void noLengthIsTooLong() throws IOException {
        Path wide = file("wide.dat", numbers(25_000).repeat(2));
        Path repeated = file("repeated.txt", "7 -1 ".repeat(700) + "-2\n");

        assertThat(sets(wide, "--min-count", 2, "--kind", "closed"))
                .singleElement()
                .asString()
                .endsWith("24998, 24999} 2");
        assertThat(summary("itemsets", file("some.dat", numbers(100)), "--min-count", 1, "--count-only")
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

    @Test
    void anEmptyBasketCountsAndABlankLineIsNone() throws IOException {
        Run run = Run.of(
                home, "itemsets", file("gaps.csv", "a,b\n\n?\na\n\n"), "--layout", "baskets", "--min-support", "0.6");

        assertThat(run.output()).contains("1 itemset in at least 2 of 3 baskets (1 empty)", "66.7%");
        assertThat(run.errors()).contains("skipped 1 blank line");
    }

    @Test
    void namesStayWhole() throws IOException {
        Path baskets = file("names.csv", "\"salt, coarse\",crème fraîche,豆腐,\"5\"\" nail\",=1+1\n".repeat(2));

        assertThat(Run.of(
                                home,
                                "itemsets",
                                baskets,
                                "--layout",
                                "baskets",
                                "--min-count",
                                2,
                                "--kind",
                                "maximal",
                                "--format",
                                "json")
                        .json()
                        .at("/rows/0/items")
                        .valueStream()
                        .map(JsonNode::asString))
                .containsExactly("5\" nail", "=1+1", "crème fraîche", "salt, coarse", "豆腐");
        assertThat(sets(baskets, "--layout", "baskets", "--require", "salt, coarse", "--top", 1))
                .containsExactly("{'salt, coarse'} 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"itemsets", "associations", "sequences"})
    void nothingFrequentIsAnEmptyAnswerWithAHint(String verb) throws IOException {
        Run run = Run.of(home, verb, file("few.dat", "1 2\n1 3\n"), "--min-count", 3);

        assertThat(run.status()).isZero();
        assertThat(run.output()).contains("No ", "The most frequent item is in 2 ");
    }

    @Test
    void aLongListStreamsTheSameEveryWayAndAnEndlessOneIsRefused() throws IOException {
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
        file("dense.csv", lines);
        String direct = listing.apply(List.of("--threads", 1));

        assertThat(direct.lines().distinct().count()).isEqualTo(1 << 17);
        assertThat(direct.equals(listing.apply(List.of("--threads", 4)))).isTrue();
        try (TestServer server = new TestServer(home).start()) {
            assertThat(direct.equals(listing.apply(List.of("--connect", "127.0.0.1:" + server.port()))))
                    .isTrue();
        }
        assertThat(Run.of(home, "itemsets", file("endless.dat", numbers(60)), "--min-count", 1)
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
    void spmfFilesHaveNamesTimesAndEmptySequences() throws IOException {
        Path spmf = file("log.txt", "@CONVERTED_FROM_TEXT\n@ITEM=1=log in\n1 -1 2 3 -1 -2\n<4> 1 -1 <9> 3 -1 -2\n-2\n");
        Run.of(home, "load", spmf, "--as", "log");
        Run.of(home, "append", spmf, "--to", "log");

        assertThat(Run.of(home, "sequences", "log", "--min-length", 2, "--top", 1)
                        .output())
                .contains("6 sequences (2 empty)")
                .containsPattern("\\{log in} -> \\{3} +4 ");
        assertThat(Run.of(home, "sequences", spmf, "--min-count", 2, "--max-gap", 4)
                        .output())
                .contains("2 patterns");
    }

    @Test
    void wrongOptionsAreNamed() throws IOException {
        Path baskets = file("b.dat", "1 2\n2 3\n");
        Path visits = file("v.csv", "user,time,page\n1,2024-01-01 10:00,a\n");
        Map<List<Object>, String> refusals = Map.of(
                List.of("itemsets", baskets, "--taxonomy", file("t.csv", "child,parent\n1,a\na,b\nb,1\n")),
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

    @Test
    void saysWhereItLeavesOutALineOrDoubtsALayout() throws IOException {
        assertThat(Run.of(
                                home,
                                "itemsets",
                                file("hot.csv", "milk,bread,eggs\n1,,1\n1,1,\n,,\n1,1,1\n"),
                                "--min-count",
                                2)
                        .errors())
                .contains("skipped 1 line of only separators");
        assertThat(summary("itemsets", file("hot.csv", "milk,bread,eggs\n1,,1\n1,1,\n?,,\n1,1,1\n"), "--min-count", 2)
                        .get("baskets")
                        .asInt())
                .isEqualTo(4);
        assertThat(Run.of(
                                home,
                                "itemsets",
                                file("padded.csv", "tea,coffee,sugar\nbread,jam,\nmilk,bread,jam\nmilk,bread,\n"),
                                "--min-count",
                                2)
                        .errors())
                .contains("--layout baskets");
        assertThat(Run.of(
                                home,
                                "itemsets",
                                file("b.dat", "1 2\n1\n"),
                                "--min-count",
                                1,
                                "--taxonomy",
                                file("tax.csv", "item,kind,price\n1,dairy,1.25\n"))
                        .errors())
                .contains("taken as a level");
        assertThat(Run.of(home, "itemsets", file("empty.csv", "\n")).errors()).contains("is empty");
    }

    @Test
    void takesNoKeyOrDeclarationForAnItem() throws IOException {
        assertThat(sets(
                        file("hot.csv", "id,milk,eggs\n1,1,0\n2,2,0\n3,0,1\n"),
                        "--layout",
                        "one-hot",
                        "--min-count",
                        2))
                .singleElement()
                .asString()
                .startsWith("{milk}");
        assertThat(summary("itemsets", file("sep.csv", "sep=;\na,1;b\nb\n"), "--layout", "baskets", "--min-count", 1)
                        .get("baskets")
                        .asInt())
                .isEqualTo(2);
        assertThat(sets(file("named.dat", "@ITEM=1=milk\n1 2\n1\n"), "--min-count", 2))
                .singleElement()
                .asString()
                .startsWith("{milk}");
        assertThat(summary("sequences", file("open.txt", "1 -1 2 -1\n1 -1 2 3 -1\n2 -1\n"), "--min-count", 2)
                        .get("count")
                        .asInt())
                .isEqualTo(3);
    }
}
