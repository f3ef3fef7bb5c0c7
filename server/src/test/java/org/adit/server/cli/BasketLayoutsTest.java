package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** How files become baskets and sequences. */
class BasketLayoutsTest extends BasketCommands {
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
    void theLayoutIsGuessed(String content) {
        assertThat(sets(write("shop.csv", content), "--min-count", 2)).containsExactly("{a} 3", "{b} 2", "{a, b} 2");
    }

    @Test
    void aTableGivesPairsWithNumbersInBins() {
        Path table = write("people.csv", "age,sex,town\n10,f,x\n20,f,x\n30,m,\n40,m,y\n");

        assertThat(sets(table, "--bins", 2, "--min-count", 2, "--kind", "maximal"))
                .containsExactly("{age=[30..), sex=m} 2", "{age=(..30), sex=f, town=x} 2");
        assertThat(sets(table, "--bins", 2, "--min-count", 2, "--exclude", "age=*,town=*"))
                .containsExactly("{sex=f} 2", "{sex=m} 2");
    }

    @Test
    void idsAndItemsAreNames() {
        String orders = IntStream.range(0, 50)
                .mapToObj(id -> id + ",1.1\n")
                .collect(Collectors.joining("", "order,item\n", "C7,1.10\n,5\n"));

        assertThat(sets(write("orders.csv", orders), "--min-count", 1)).containsExactly("{1.1} 50", "{1.10} 1");
        assertThat(Run.of(home, "itemsets", home.resolve("orders.csv")).errors())
                .contains("left out 1 row with no order");
    }

    @Test
    void anEmptyBasketCountsAndABlankLineIsNone() {
        Run run = Run.of(
                home, "itemsets", write("gaps.csv", "a,b\n\n?\na\n\n"), "--layout", "baskets", "--min-support", "0.6");

        assertThat(run.output()).contains("1 itemset in at least 2 of 3 baskets (1 empty)", "66.7%");
        assertThat(run.errors()).contains("skipped 1 blank line");
    }

    @Test
    void namesStayWhole() {
        Path baskets = write("names.csv", "\"salt, coarse\",crème fraîche,豆腐,\"5\"\" nail\",=1+1\n".repeat(2));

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

    @Test
    void spmfFilesHaveNamesTimesAndEmptySequences() {
        Path spmf =
                write("log.txt", "@CONVERTED_FROM_TEXT\n@ITEM=1=log in\n1 -1 2 3 -1 -2\n<4> 1 -1 <9> 3 -1 -2\n-2\n");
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
    void saysWhereItLeavesOutALineOrDoubtsALayout() {
        assertThat(Run.of(
                                home,
                                "itemsets",
                                write("hot.csv", "milk,bread,eggs\n1,,1\n1,1,\n,,\n1,1,1\n"),
                                "--min-count",
                                2)
                        .errors())
                .contains("skipped 1 line of only separators");
        assertThat(summary("itemsets", write("hot.csv", "milk,bread,eggs\n1,,1\n1,1,\n?,,\n1,1,1\n"), "--min-count", 2)
                        .get("baskets")
                        .asInt())
                .isEqualTo(4);
        assertThat(Run.of(
                                home,
                                "itemsets",
                                write("padded.csv", "tea,coffee,sugar\nbread,jam,\nmilk,bread,jam\nmilk,bread,\n"),
                                "--min-count",
                                2)
                        .errors())
                .contains("--layout baskets");
        assertThat(Run.of(
                                home,
                                "itemsets",
                                write("b.dat", "1 2\n1\n"),
                                "--min-count",
                                1,
                                "--taxonomy",
                                write("tax.csv", "item,kind,price\n1,dairy,1.25\n"))
                        .errors())
                .contains("taken as a level");
        assertThat(Run.of(home, "itemsets", write("empty.csv", "\n")).errors()).contains("is empty");
    }

    @Test
    void takesNoKeyOrDeclarationForAnItem() {
        assertThat(sets(
                        write("hot.csv", "id,milk,eggs\n1,1,0\n2,2,0\n3,0,1\n"),
                        "--layout",
                        "one-hot",
                        "--min-count",
                        2))
                .singleElement()
                .asString()
                .startsWith("{milk}");
        assertThat(summary("itemsets", write("sep.csv", "sep=;\na,1;b\nb\n"), "--layout", "baskets", "--min-count", 1)
                        .get("baskets")
                        .asInt())
                .isEqualTo(2);
        assertThat(sets(write("named.dat", "@ITEM=1=milk\n1 2\n1\n"), "--min-count", 2))
                .singleElement()
                .asString()
                .startsWith("{milk}");
        assertThat(summary("sequences", write("open.txt", "1 -1 2 -1\n1 -1 2 3 -1\n2 -1\n"), "--min-count", 2)
                        .get("count")
                        .asInt())
                .isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"itemsets", "associations", "describe"})
    void anEmptyFileOfBasketsIsNotAskedForAHeader(String verb) {
        for (String text : new String[] {"", "\n \n"}) {
            assertThat(Run.of(home, verb, write("none.dat", text)).errors())
                    .contains("none.dat is empty; it needs a line of items for each basket");
        }
    }
}
