package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What an answer of rules says beside its figures, and how it is laid out. */
class RuleWordingTest extends SaleCommands {
    @Test
    void anAnswerSaysWhatItReachesAndWhatElseGivesItsRows() {
        List<Sale> sales = sales(7, 4000, true);
        JsonNode found = json(
                "rules",
                write("t.csv", sales),
                "--target",
                "y=1",
                "--derive",
                "late = if(x >= 405, 'yes', 'no')",
                "--columns",
                "g,x,late");
        List<Sale> inside = sales.stream()
                .filter(sale -> sale.g().equals("g1") && sale.x() >= 400)
                .toList();

        assertThat(found.at("/summary/reach/0/share_of_target").asDouble())
                .isCloseTo(sum(inside, Sale::y) / sum(sales, Sale::y), within(0.01));
        assertThat(found.at("/rows/0/aliases/0").toString()).contains("late = 'yes'", "x >= ");
    }

    @Test
    void theTableFitsAndMarkdownKeepsTextAsText() {
        Path file = write(
                "t.csv",
                "what,y\n"
                        + "<b>*a|b* [x](y) with a very long name that goes on and on and on,1\nplain,0\nplain,0\nplain,1\n"
                                .repeat(40));

        assertThat(Run.of(home, "rules", file, "--target", "y=1").output().lines())
                .allMatch(line -> line.length() <= 100)
                .contains("what = '<b>*a|b* [x](y) with a very long name that goes on and on and on'");
        assertThat(Run.of(home, "rules", file, "--target", "y=1", "--format", "markdown")
                        .output())
                .contains("| what = '\\<b>\\*a\\|b\\* \\[x\\](y) with", "| 95% interval |");
    }

    @Test
    void onlyAColumnWithGapsIsBlamedForThem() {
        assertThat(Run.of(home, "rules", write("t.csv", "g,a,b\nx,1,2\ny,,3\nx,2,5\ny,4,1\n"), "--target", "corr(a, b)")
                        .errors())
                .contains("1 row with no value for a")
                .doesNotContain("or b");
    }

    @Test
    void aSampleIsDescribedInWhatWasSearched() {
        Path file = write("t.csv", sales(11, 4000, true));

        assertThat(json("rules", file, "--target", "y=1", "--weight", "b", "--sample", 1000)
                        .at("/summary/sample_rows")
                        .asInt())
                .isEqualTo(1000);
        assertThat(Run.of(home, "rules", file, "--target", "median(a)", "--sample", 1000)
                        .output()
                        .replace('\n', ' '))
                .contains("the share beyond the overall median in a group of 1% is off by up to 31 percentage points");
    }
}
