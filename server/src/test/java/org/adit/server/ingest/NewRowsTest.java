package org.adit.server.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** New rows must mean the same as those that a table, a tree or rules came from. */
class NewRowsTest {
    private static final Path FILES = Path.of("src/test/resources/misread");

    @TempDir
    Path home;

    private Path write(String name, String text) {
        return Reading.write(home, name, text.getBytes(UTF_8));
    }

    @Test
    void percentagesAreConvertedAndCurrenciesRefused() {
        Run.of(home, "load", FILES.resolve("percent-train.csv"), "--as", "t");
        Run.of(home, "tree", "t", "--target", "bought", "--as", "m");
        Run.of(home, "rules", "t", "--target", "bought=yes", "--as", "r");
        Path workbook = FILES.resolve("percent-new.xlsx");
        assertThat(Run.of(home, "predict", "m", workbook).output()).contains("5,no,no", "30,yes,yes");
        assertThat(Run.of(home, "apply", "r", workbook, "--mark").output()).contains("5,no,0", "30,yes,1");
        Run.of(home, "append", workbook, "--to", "t");
        assertThat(Run.of(home, "export", "t").output()).endsWith("5,no\n30,yes\n40,yes\n");
        Run.of(home, "load", workbook, "--as", "fractions");
        assertThat(Run.of(home, "predict", "m", "fractions").errors()).contains("fractions shown as %");

        Run.of(home, "load", write("a.csv", "k,spend\na,$5\nb,$6\n"), "--as", "money");
        Run.of(home, "delete", "money", "--where", "k = 'b'");
        assertThat(Run.of(home, "append", write("b.csv", "k,spend\nc,7 USD\n"), "--to", "money")
                        .errors())
                .isEmpty();
        Path yen = write("c.csv", "k,spend\nd,¥500\n");
        assertThat(Run.of(home, "append", yen, "--to", "money").errors()).contains("in ¥ here, but was in $");
        assertThat(Run.of(home, "export", "money").output()).isEqualTo("k,spend\na,5\nc,7\n");
    }

    @Test
    void predictMatchesLetterCaseAndCountsUnseenValues() {
        Run.of(
                home,
                "tree",
                write("a.csv", "town,y\n" + "York,yes\nLeeds,no\nHull,no\n".repeat(50)),
                "--target",
                "y",
                "--as",
                "m");
        Run run = Run.of(home, "predict", "m", write("b.csv", "town,k\nYORK,1\nYork,2\nHULL,3\nBath,4\nBath,5\n"));
        assertThat(run.output()).contains("YORK,1,yes", "York,2,yes", "HULL,3,no");
        assertThat(run.errors()).contains("never seen in 2 rows: 'Bath';");
    }

    @Test
    void onlyAColumnThatNeverHadATypeTakesOneFromNewRows() {
        Run.of(home, "load", write("a.csv", "k,code,told,blank\n1,A1,,\n"), "--type", "told=text", "--as", "t");
        Run.of(home, "delete", "t", "--where", "true");
        assertThat(Run.of(home, "append", write("b.csv", "k,code,told,blank\n"), "--to", "t")
                        .output())
                .startsWith("Added 0 rows");
        assertThat(Run.of(home, "append", write("b.csv", "k,other\n"), "--to", "t")
                        .errors())
                .contains("lacks code");
        Run.of(home, "append", write("c.csv", "k,code,told,blank\n2,1E3,1E3,1E3\n"), "--to", "t");
        assertThat(Run.of(home, "export", "t").output()).endsWith("2,1E3,1E3,1000\n");
    }

    @Test
    void theFirstCurrencyThatIsAppendedRulesOutOthers() {
        Run.of(home, "load", write("a.csv", "k,spend\na,5\n"), "--as", "t");
        Run.of(home, "append", write("b.csv", "k,spend\nb,$6\n"), "--to", "t");
        assertThat(Run.of(home, "append", write("c.csv", "k,spend\nc,¥500\n"), "--to", "t")
                        .errors())
                .contains("in ¥ here, but was in $");
        assertThat(Run.of(home, "export", "t").output()).isEqualTo("k,spend\na,5\nb,6\n");
    }

    @Test
    void aWorkbookMayNameItsCurrencyInWords() {
        Path workbook = FILES.resolve("currency-words.xlsx");
        Run.of(home, "load", write("a.csv", "francs,crowns\n$5,6 kr\n"), "--as", "a");
        Run.of(home, "load", write("b.csv", "francs,crowns\nCHF 5,$6\n"), "--as", "b");
        assertThat(Run.of(home, "append", workbook, "--to", "a").errors()).contains("francs is in CHF here");
        assertThat(Run.of(home, "append", workbook, "--to", "b").errors()).contains("crowns is in kr here");
    }

    @Test
    void treesAndRulesKeepTheMarkersOfTheirRows() {
        Path file = write("a.csv", "v,y\n" + "1,yes\n2,yes\n8,no\n9,no\n0,no\n".repeat(50));
        Path fresh = write("b.csv", "V,y\n0,no\n1,yes\n");
        Run.of(home, "load", file, "--also-missing", "0", "--as", "t");
        Run.of(home, "tree", "t", "--target", "y", "--as", "m");
        Run.of(home, "rules", file, "--also-missing", "0", "--target", "y=yes", "--as", "r");
        assertThat(Run.of(home, "predict", "m", fresh).output()).contains("\n,no,no,", "\n1,yes,yes,");
        assertThat(Run.of(home, "apply", "r", fresh, "--mark").output()).endsWith("\n,no,0\n1,yes,1\n");
        assertThat(testOf("t", fresh).get("test_accuracy").asDouble()).isEqualTo(1);
        assertThat(Run.of(home, "predict", "m", fresh, "--missing", "NA").output())
                .contains("\n0,no,yes,");
    }

    private JsonNode testOf(String table, Path rows) {
        return Run.of(home, "tree", table, "--target", "y", "--test", rows, "--format", "json")
                .json()
                .get("summary");
    }

    @Test
    void theTargetOfTestRowsMustHaveItsUnit() {
        Path file = write("a.csv", "v,y\n" + "1,$10\n2,$20\n".repeat(50));
        Path yen = write("b.csv", "v,y\n1,¥10\n2,¥20\n");
        assertThat(Run.of(home, "tree", file, "--target", "y", "--regression", "--test", yen)
                        .errors())
                .contains("in ¥ here, but was in $");
    }

    @Test
    void storedRulesKeepCodesApartThatLookLikeNumbers() {
        Path file = write("a.csv", "v,y\n" + "1.10,yes\n1.1,no\n1.2,no\n".repeat(50));
        Run.of(home, "rules", file, "--target", "y=yes", "--as", "r");
        Path older = write("b.csv", "v,k\n1.1,a\n1.2,b\n");
        assertThat(Run.of(home, "apply", "r", older, "--mark").output()).endsWith("1.1,a,0\n1.2,b,0\n");
        assertThat(Run.of(home, "apply", "r", write("c.csv", "v,k\n1.10,a\n"), "--mark")
                        .output())
                .endsWith("1.10,a,1\n");
        Run.of(home, "load", older, "--as", "numbers");
        assertThat(Run.of(home, "apply", "r", "numbers", "--mark").errors()).contains("--type v=text");
    }

    @Test
    void storedRulesTakeYesAndNoInOtherSpellings() {
        Path file = write("a.csv", "v,y\n" + "yes,yes\nno,no\nno,no\n".repeat(50));
        Run.of(home, "rules", file, "--target", "y=yes", "--as", "r");
        assertThat(Run.of(home, "apply", "r", write("b.csv", "v,k\nY,a\nyes,b\nN,c\n"), "--mark")
                        .output())
                .endsWith("a,1\nyes,b,1\nno,c,0\n");
    }

    @Test
    void appendedRowsTakeTheMarkersAndTheSpellingsOfTheTable() {
        Run.of(home, "load", write("a.csv", "ok,v\nY,-200\nN,5\n"), "--also-missing", "-200", "--as", "t");
        Run.of(home, "append", write("b.csv", "ok,v\nyes,-200.0\nFALSE,6\n"), "--to", "t");
        assertThat(Run.of(home, "export", "t").output()).isEqualTo("ok,v\nY,\nN,5\nY,\nN,6\n");
    }

    @Test
    void storedRulesMatchEverySpellingOrSayWhichTheyDoNot() {
        Run.of(
                home,
                "rules",
                write("a.csv", "town,y\n" + "York,yes\nLeeds,no\nHull,no\n".repeat(50)),
                "--target",
                "y=yes",
                "--as",
                "r");
        assertThat(Run.of(home, "apply", "r", write("b.csv", "town,k\nYORK,1\nyork,2\nHull,3\n"), "--mark")
                        .output())
                .contains("YORK,1,1", "york,2,1", "Hull,3,0");
        assertThat(Run.of(home, "apply", "r", write("c.csv", "town,k\nYORK,1\nYork,2\n"), "--mark")
                        .errors())
                .contains("town has YORK beside York");
    }

    @Test
    void storedRulesTakeAColumnOfNumbersThatHasNoValueToday() {
        Path file = write("a.csv", "v,y\n" + "1,yes\n2,yes\n8,no\n9,no\n".repeat(50));
        Run.of(home, "rules", file, "--target", "y=yes", "--as", "r");
        assertThat(Run.of(home, "apply", "r", write("b.csv", "v,k\n,a\nNA,b\n"), "--mark")
                        .output())
                .endsWith("\n,a,0\n,b,0\n");
    }

    @Test
    void aRefusedCellNamesTheOptionThatReadsIt() {
        Run.of(home, "load", write("a.csv", "day,v\n2024-03-04,1\n"), "--as", "t");
        Path serial = write("b.csv", "day,v\n45356,2\n");
        assertThat(Run.of(home, "append", serial, "--to", "t").errors()).contains("--type day=date");
        Run.of(home, "append", serial, "--to", "t", "--type", "day=date");
        assertThat(Run.of(home, "export", "t").output()).endsWith("2024-03-05,2\n");
    }
}
