package org.adit.server.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Text files whose values or shape are easily mistaken. */
class MisreadTest {
    private static final Path FILES = Path.of("src/test/resources/misread");

    @TempDir
    Path home;

    private Path write(String name, String text) {
        return Reading.write(home, name, text.getBytes(UTF_8));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "v/1.1/1.10/1.2 | v text [1.1, 1.10, 1.2] | keep '1.1' and '1.10' apart",
                "k,v/a,\"2,10\"/b,\"2,1\" | k text [a, b]; v text [2,10, 2,1] | apart",
                "k,v/a,\"1,2\"/b,3 | k text [a, b]; v number [1.2, 3] | lists such as 1,2",
                "v/2.5/2.50/9.99 | v number [2.5, 2.5, 9.99] | read as one number",
                "v/1E3/1000/2E5 | v text [1E3, 1000, 2E5] | apart",
                "v/1e3/1000/2e5 | v number [1000, 1000, 200000] |",
                "k,v/a,1/# seen by Ann, 2024/b,2 | k text [a, # seen by Ann, b]; v number [1, 2024, 2] | line 3 starts with #",
                ",v,y/,mean,max/g,,/a,1,2/b,3,4/c,5,6 | column1 text [a, b, c]; v number [1, 3, 5]; y number [2, 4, 6] | --header-rows",
                "k,v/a,1/b,2/__________/© Destatis | k text [a, b]; v number [1, 2] | line 4",
                "v/2/2.0/2.5 | v number [2, 2, 2.5] |",
                "v/1.5/../:/2 | v number [1.5, , , 2] |",
                "v/1/2/3/4/9999 | v number [1, 2, 3, 4, 9999] | --also-missing 9999",
                "v/-100/-50/0/50 | v number [-100, -50, 0, 50] |",
                "\"c\"/NA/\"NA\"/\"DE\" | c text [, NA, DE] |",
                "k,c/\"a,b\",NA/x,DE | k text [a,b, x]; c text [NA, DE] |",
                "k,v/a,1/# closed/b,2 | k text [a, b]; v number [1, 2] | first line 3",
                "k,v/# of users,1/b,2/c,3 | k text [# of users, b, c]; v number [1, 2, 3] |",
                "\"x\",\"y\"/\"Fiat\",1,2/\"Audi\",3,4 | column1 text [Fiat, Audi]; x number [1, 3]; y number [2, 4] | column1",
                "id,p/1,9.5,0/2,9,0 | column1 number [1, 2]; id number [9.5, 9]; p number [0, 0] | one name short",
                "t,p/°C,hPa/1,2/3,4/5,6 | t number [1, 3, 5]; p number [2, 4, 6] | --header-rows 1",
                "k,v/a,1/#checked/b,2/#----/c,3 | k text [a, b, c]; v number [1, 2, 3] | 2 lines of comments",
                "k,v/a,1/b,2//Source: the bank, 2024 | k text [a, b]; v number [1, 2] | line 5",
                "k,v/1,1/2,2/Source: the bank, York, 2024 | k number [1, 2]; v number [1, 2] | line 4",
                "k,v/a,1/b,2/Note: call back,3 | k text [a, b, Note: call back]; v number [1, 2, 3] |",
                "day/45356/45357 | day number [45356, 45357] | --type day=date",
                "created_at/45356.5/45357 | created_at number [45356.5, 45357] | --type created_at=date",
                "v/1/2/3/4/1e20 | v number [1, 2, 3, 4, 1E+20] | --also-missing 1E+20",
                "v/1/2/3/4/9.96921e36 | v number [1, 2, 3, 4, 9.96921E+36] | lies far from",
                "Site,Kew,/Height,25,/k,v,w/a,1,2/b,3,4/c,5,6 | k text [a, b, c]; v number [1, 3, 5]; w number [2, 4, 6] | --skip",
                "Account:,1234/Unit:,EUR/k,v/a,1/b,2/c,3 | k text [a, b, c]; v number [1, 2, 3] | --skip",
                "Name:,Age:/a,1/b,2/c,3 | Name: text [a, b, c]; Age: number [1, 2, 3] |",
                "Q1,Q2/Name,How old?/a,1/b,2/c,3 | Q1 text [a, b, c]; Q2 number [1, 2, 3] | --header-rows 1",
                "Q1,Q2/Which one?,Like it?/a,x/b,z/c,x | Q1 text [a, b, c]; Q2 text [x, z, x] | --header-rows 1",
                "q,r/Is it?,Why so?/Can I?,Why not?/c,x/d,z | q text [Is it?, Can I?, c, d]; r text [Why so?, Why not?, x, z] |",
                "k,v/a,1/b,2//Legend/x | k text [a, b]; v number [1, 2] | line 5",
                "k,v/a,1/b,2/New York, | k text [a, b, New York]; v number [1, 2, ] |",
                "k,v/a,1/b,2/Source: the bank, | k text [a, b]; v number [1, 2] | line 4"
            })
    void aFileGivesItsValuesAndSaysWhatWasAssumed(String lines, String expected, String warning) {
        Reading table = Reading.ofText(home, lines.replace('/', '\n') + "\n");
        assertThat(table).hasToString(expected);
        if (warning == null) {
            assertThat(table.warnings()).isEmpty();
        } else {
            assertThat(table.warnings()).contains(warning);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "Spain, Data are provisional and may be revised, 12",
        "Spain, Saint Vincent and the Grenadines, 13",
        "It was fine, The service was very slow today, 13"
    })
    void aSentenceBelowNamesIsANote(String usual, String last, int rows) {
        Path file = write("t.csv", "k,v,w\n" + (usual + ",1,2\n").repeat(12) + last + ",,\n");
        Run exported = Run.of(home, "export", file);
        assertThat(exported.output().lines()).hasSize(1 + rows);
        assertThat(exported.errors().contains("--skip-last 0")).isEqualTo(rows == 12);
    }

    @Test
    void aCodeAmongManyWholeNumbersIsKept() {
        assertThat(Reading.ofText(home, "n\n" + "5007\n".repeat(99) + "C5007\n")
                        .cells()
                        .get("n"))
                .endsWith("C5007");
        assertThat(Reading.ofText(home, "n\n" + "5007\n".repeat(99) + "unknown\n")
                        .types())
                .containsEntry("n", "number");
    }

    @Test
    void aMarkerMatchesTheNumberInAnySpelling() {
        String file = "k;v\na;-200\nb;-200,0\nc;0\nd;2,5\ne;NA\n";
        assertThat(Reading.ofText(home, file, "--also-missing", "-200").cells().get("v"))
                .containsExactly("", "", "0", "2.5", "");
        assertThat(Reading.ofText(home, file, "--missing", "\"-200,0\",NA")
                        .cells()
                        .get("v"))
                .containsExactly("", "", "0", "2.5", "");
        assertThat(Reading.ofText(home, file, "--missing", "-200,0,NA").warnings())
                .contains("--missing '\"-200,0\"'");
    }

    @Test
    void amountsOfMoneyTakeTheirMagnitude() {
        assertThat(Reading.ofText(home, "a,b\n$75 B,75 m\n$9.8k,2 m\n", "--type", "*=number"))
                .hasToString("a number [75000000000, 9800]; b number [75, 2]");
    }

    @ParameterizedTest
    @CsvSource({
        "survey-header-rows.csv, Duration, 300",
        "key-value-preamble.csv, column2, 30",
        "footer-notes.csv, 2020 [YR2020], 40",
        "semicolon-bank.csv, column3, 20"
    })
    void whatSurroundsATableIsLeftOut(String name, String numbers, int rows) {
        Reading table = Reading.of(home, FILES.resolve(name));
        assertThat(table.types()).containsEntry(numbers, "number");
        assertThat(table.cells().get(numbers)).hasSize(rows);
        assertThat(table.warnings()).contains("skipped");
    }

    @Test
    void notesAreFoundWhereverTheLastChunkStarts() {
        for (int rows : List.of(262_140, 262_141, 262_143)) {
            Path file = write("t.csv", "k,v\n" + "a,1\n".repeat(rows) + "\nAll figures are made up\n");
            Run run = Run.of(home, "describe", file, "--format", "json");
            assertThat(run.json().get("summary").get("rows").asInt()).isEqualTo(rows);
            assertThat(run.errors()).contains("from line " + (rows + 3));
        }
    }

    private String firstRule(Path file, String target, String... options) {
        return Run.of(
                        home,
                        Stream.concat(
                                        Stream.of("rules", file, "--target", target, "--format", "json"),
                                        Stream.of(options))
                                .toArray())
                .json()
                .get("rows")
                .get(0)
                .get("rule")
                .asString();
    }

    @Test
    void defaultFindingsTreatCountsKeysAndFlagsAsSuch() {
        assertThat(firstRule(FILES.resolve("count-as-id.csv"), "closed=yes")).startsWith("VisitorNumber <=");
        assertThat(firstRule(FILES.resolve("leak-missing.csv"), "churned=yes")).isEqualTo("cancel_date is not missing");
        Path file = write(
                "t.csv",
                "merchant_id,flag,fraud,late\n"
                        + IntStream.range(0, 6_000)
                                .mapToObj(row -> row % 300 + "," + row / 300 % 2 + "," + (row % 300 == 17) + ","
                                        + (row / 300 % 2 == 1 && row % 7 > 0) + "\n")
                                .collect(Collectors.joining()));
        assertThat(firstRule(file, "fraud=true", "--min-cover", "5")).isEqualTo("merchant_id = 17");
        assertThat(firstRule(file, "late=true")).isEqualTo("flag = 1");
        assertThat(firstRule(file, "late=true", "--raw", "--depth", "1")).isEqualTo("flag >= 1");
    }

    @Test
    void basketsSayWhatMayNotBeMeant() {
        Path baskets = write("b.csv", "# exported today\ntea,jam\nTea,oat milk\noat\u00a0milk\ntea\n");
        Run run = Run.of(
                home,
                "itemsets",
                baskets,
                "--layout",
                "baskets",
                "--taxonomy",
                write("x.csv", "item,group,note\nJAM,food,ok\ntea,drinks,ok\n"));
        assertThat(run.errors())
                .contains(
                        "1 line of comments",
                        "'Tea' and 'tea'",
                        "'JAM' and 'jam'",
                        "'oat milk' and",
                        "column 3 too, which starts with 'note'");
        assertThat(run.output()).contains("4 baskets");
    }

    @Test
    void strayWordsAmongTheFirstRowsAreNoPreamble() {
        String first = IntStream.range(0, 30)
                .mapToObj(row -> "pupil" + (char) ('a' + row % 26) + ","
                        + (row % 3 > 0
                                ? "" + row
                                : row < 9 ? List.of("absent", "ill", "late").get(row / 3) : "") + "\n")
                .collect(Collectors.joining());
        assertThat(Reading.ofText(home, "name,score\n" + first + "zoe,7\n".repeat(60))
                        .cells()
                        .get("score"))
                .hasSize(90);
    }

    @Test
    void flaggedValuesInTheFirstRowsAreNoPreamble() {
        Reading table = Reading.ofText(home, "land,rate\nAT,12.3 p\nBE,15.1 e\nCZ,: c\n" + "DE,7.5\n".repeat(80));
        assertThat(table.cells().get("rate")).hasSize(83);
        assertThat(table.warnings()).contains("first '12.3 p' on line 2; name such words in --also-missing");
    }
}
