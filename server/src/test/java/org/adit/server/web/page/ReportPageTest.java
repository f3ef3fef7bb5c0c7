package org.adit.server.web.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Page;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

/** Downloads and reports. */
class ReportPageTest extends ChromiumFixture {
    private static final Browser.NewContextOptions WITHOUT_SCRIPTS =
            new Browser.NewContextOptions().setJavaScriptEnabled(false);

    private String report(Path table, String command) throws IOException {
        Path report = home.resolve("report.html");
        Run run = Run.of(
                home,
                Stream.concat(Run.wordsOf(command).stream(), Stream.of(table, "--html", report))
                        .toArray());
        assertThat(run.status()).as(run.errors()).isZero();
        return report.toUri().toString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"rules --target y=no", "tree --target y", "associations --layout table --min-support 5%"})
    void aReportOpensFromAFileWithOrWithoutScripts(String command) throws IOException {
        String report = report(markupTable(), command);
        for (Page page : List.of(browser().open(report), browser().open(report, WITHOUT_SCRIPTS))) {
            assertThat(page.locator("tbody, .tree").first()).containsText(MARKUP.substring(0, 30));
            assertThat(page.locator("main img, main script")).hasCount(0);
            assertThat(page.locator("main")).containsText("adit " + command.substring(0, 4));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rules --target c0=v0 --raw --width 5000 --top 50000",
                "associations --layout table --min-count 1 --min-confidence 0 --max-length 3 --top 50000"
            })
    void aReportHolds50000Rules(String command) throws IOException {
        Random random = new Random(1);
        Path table = csv(
                "wide.csv",
                IntStream.range(0, 30).mapToObj(column -> "c" + column).collect(Collectors.joining(",")),
                4000,
                row -> random.ints(30, 0, 4).mapToObj(value -> "v" + value).collect(Collectors.joining(",")));
        Page page = browser().open(report(table, command));
        assertThat(page.locator(".pager span")).hasText(Pattern.compile("^1–\\d00 of 50,000$"));
        button(page, "Next").click();
        assertThat(page.locator("tbody tr").last()).isVisible();
    }

    @Test
    void printingUnfoldsAllOfALargeTree() {
        Page page = open(Project.EXAMPLE, "tree&target=accident&prune=none&max-depth=14");
        int nodes = ask("tree", "t", "--target", "accident", "--prune", "none", "--max-depth", "14")
                .get("rows")
                .size();
        assertThat(nodes).isGreaterThan(2500);
        assertThat(page.locator(".tree")).isVisible();
        int folded = page.locator(".node-line").count();
        page.evaluate("dispatchEvent(new Event('beforeprint'))");
        assertThat(page.locator(".node-line")).hasCount(nodes);
        assertThat(page.locator(".tree details:not([open])")).hasCount(0);
        page.evaluate("dispatchEvent(new Event('afterprint'))");
        assertThat(page.locator(".node-line")).hasCount(folded);
    }

    @Test
    void aDownloadHoldsWhatIsShownInThatOrder() throws IOException {
        Page page = open(markupTable(), "associations&layout=table&min-support=5%25");
        page.getByLabel("Filter").fill("y=<b>");
        button(page, "count").click();
        button(page, "count").click();
        List<String> counts = page.locator("td[data-field=count]").allTextContents();
        assertThat(counts).hasSizeBetween(3, 24).isSortedAccordingTo(Comparator.comparing(Integer::valueOf));
        ask("drop", "t");

        assertThat(JsonMapper.shared()
                        .readTree(download(page, "JSON"))
                        .get("rows")
                        .valueStream()
                        .map(rule -> rule.get("count").asString()))
                .containsExactlyElementsOf(counts);
        assertThat(Files.readAllLines(download(page, "CSV")).stream()
                        .skip(1)
                        .map(line -> line.replaceFirst(".*}\",(\\d+),.*", "$1")))
                .containsExactlyElementsOf(counts);
        String report = Files.copy(download(page, "Report"), home.resolve("saved.html"))
                .toUri()
                .toString();
        for (Page saved : List.of(browser().open(report), browser().open(report, WITHOUT_SCRIPTS))) {
            assertThat(saved.locator("td[data-field=count]")).hasText(counts.toArray(String[]::new));
            assertThat(saved.locator(".headline")).containsText("The filter “y=<b>” chose these " + counts.size());
            assertThat(saved.locator("main img, main script")).hasCount(0);
        }
    }

    /** The two writers spell some numbers differently, so both files are read again. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "rules&target=y%3D1",
                "tree&target=y",
                "associations&layout=table&min-support=20%25",
                "pair&column=-x&column=y"
            })
    void thePagesFilesAreThoseOfTheCommand(String view) throws IOException {
        Page page = open(
                csv(
                        "odd.csv",
                        "-x,code,y",
                        600,
                        row -> List.of("=SUM(A1)", "\"a,\"\"b\"\"\"", "'@c").get(row % 3) + ","
                                + (9_007_199_254_740_993L + 2L * (row % 5)) + ","
                                + (row % 3 == 0 || row % 5 == 4 ? 1 : -1)),
                view);
        String command = shownCommand(page);
        assertThat(cellsOf(Files.readString(download(page, "CSV"))))
                .hasSizeGreaterThan(10)
                .isEqualTo(cellsOf(runCommand(command + " --format csv").output()));
        assertThat(JsonMapper.shared().readTree(download(page, "JSON")).findValues("conditions"))
                .isEqualTo(runShownCommand(page).findValues("conditions"));
    }

    private static List<Object> cellsOf(String csv) {
        return CsvReader.builder().ofCsvRecord(csv).stream()
                .flatMap(line -> line.getFields().stream())
                .<Object>map(cell -> cell.matches("-?[\\d.]+([eE][-+]?\\d+)?") ? (Object) Double.valueOf(cell) : cell)
                .toList();
    }

    @Test
    void filteredRulesKeepTheirNumbersAndTheirSql() throws IOException {
        Page page = open(Project.EXAMPLE, "rules&target=accident%3Dyes&raw=true&top=150&width=100");
        page.getByLabel("Filter").fill("detroit");
        button(page, "rows").click();
        String[] numbers =
                page.locator("tbody td:first-child").allTextContents().toArray(String[]::new);
        List<String> rules = page.locator("td[data-field=rule]").allTextContents();
        assertThat(rules).hasSizeBetween(10, 99);
        String report = Files.copy(download(page, "Report"), home.resolve("saved.html"))
                .toUri()
                .toString();
        assertThat(browser().open(report).locator("tbody td:first-child")).hasText(numbers);

        Map<String, String> clauses = runCommand(shownCommand(page) + " --sql --format json")
                .json()
                .get("rows")
                .valueStream()
                .collect(Collectors.toMap(
                        rule -> rule.get("rule").asString(),
                        rule -> "WHERE " + rule.get("sql").asString()));
        button(page, "Download SQL").click();
        assertThat(Files.readAllLines(
                        page.waitForDownload(() -> button(page, "Download").click())
                                .path()))
                .isEqualTo(rules.stream().map(clauses::get).toList());
    }
}
