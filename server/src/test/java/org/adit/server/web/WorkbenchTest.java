package org.adit.server.web;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.BoundingBox;
import com.microsoft.playwright.options.ColorScheme;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.testing.Chromium;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class WorkbenchTest {
    private static final String MARKUP = "</script><img src=x onerror=alert(1)>";

    @RegisterExtension
    static final Chromium chromium = new Chromium();

    @TempDir
    Path home;

    private TestServer server;

    @BeforeEach
    void start() {
        server = new TestServer(home).start();
    }

    @AfterEach
    void stop() {
        if (server != null) {
            server.close();
        }
    }

    private Page open(Path file, String view) {
        Run.of(home, "load", file, "--as", "t", "--connect", "127.0.0.1:" + server.port(), "--format", "json")
                .json();
        return chromium.open(server.page() + "#table=t&view=" + view);
    }

    private static Locator button(Page page, String name) {
        return page.getByRole(
                AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    private static void follow(Page page, String name) {
        page.getByRole(AriaRole.LINK, new Page.GetByRoleOptions().setName(name).setExact(true))
                .first()
                .click();
    }

    /** The example's rows, read without Adit. */
    private static Stream<Map<String, String>> drivers() throws IOException {
        List<String> lines = Files.readAllLines(Project.EXAMPLE);
        List<String> names = List.of(lines.getFirst().split(",", -1));
        return lines.stream()
                .skip(1)
                .map(line -> names.stream()
                        .collect(Collectors.toMap(name -> name, name -> line.split(",", -1)[names.indexOf(name)])));
    }

    private static void assertGroup(Page page, Predicate<Map<String, String>> rule) throws IOException {
        List<Map<String, String>> rows = drivers().filter(rule).toList();
        double accidents = (double)
                rows.stream().filter(row -> row.get("accident").equals("yes")).count();
        assertThat(page.locator(".figure b").nth(0)).hasText(String.format(Locale.ROOT, "%,d", rows.size()));
        assertThat(page.locator(".figure b").nth(1))
                .hasText(String.format(Locale.ROOT, "%.1f%%", 100 * accidents / rows.size()));
    }

    private static Predicate<Map<String, String>> menUpTo(int age) {
        return row ->
                Integer.parseInt(row.get("age")) <= age && row.get("gender").equals("m");
    }

    @Test
    void leadsFromAnUploadToAZoomedRuleAndBack() throws IOException {
        Page page = chromium.open(server.page());
        page.getByLabel("Choose a file").setInputFiles(Project.EXAMPLE);
        assertThat(page.locator(".headline")).hasText("insurance.csv: 25,000 rows, 6 columns.");
        button(page, "Load").click();
        assertThat(page.locator(".card")).hasCount(6);
        follow(page, "Rules");
        button(page, "Find rules").click();
        assertThat(page.locator(".node.found")).hasCount(3);
        page.locator(".findings td a").nth(2).focus();
        assertThat(page.locator("svg .finding.lit text")).hasText("3");

        page.keyboard().press("Enter");
        assertThat(page.locator("h1")).hasText("age <= 21 and gender = 'm'");
        assertGroup(page, menUpTo(21));
        assertThat(page.locator("section:has(h2:text('Its rows')) tbody tr")).hasCount(20);
        page.getByLabel("Cut of age").press("ArrowRight");
        assertGroup(page, menUpTo(22));

        BoundingBox chart = page.locator(".cut-chart").boundingBox();
        page.mouse().move(chart.x + chart.width / 4, chart.y + 20);
        page.mouse().down();
        page.mouse().move(chart.x + chart.width / 2, chart.y + 20);
        int cut = Integer.parseInt(
                page.getByLabel("Cut of age").getAttribute("aria-valuetext").replace("age <= ", ""));
        assertThat(cut).isGreaterThan(30);
        assertGroup(page, menUpTo(cut));
        page.mouse().up();
        assertThat(page).hasURL(Pattern.compile("rule=age.%3C%3D." + cut));
        assertGroup(chromium.open(page.url()), menUpTo(cut));
        assertThat(page.locator(".command code").last()).containsText("age <= " + cut);
        assertThat(Files.readAllLines(page.waitForDownload(
                                () -> button(page, "Download CSV").last().click())
                        .path()))
                .hasSize(1 + (int) drivers().filter(menUpTo(cut)).count());

        button(page, "Drop").first().click();
        assertGroup(page, row -> row.get("gender").equals("m"));
        button(page, "Search inside").click();
        assertThat(page.locator(".breadcrumb li")).hasText(new String[] {"All of insurance", "gender = 'm'"});
        assertThat(page.locator(".headline"))
                .containsText(String.format(
                        Locale.ROOT,
                        "of %,d rows",
                        drivers().filter(row -> row.get("gender").equals("m")).count()));
        page.goBack();
        page.goBack();
        assertGroup(page, menUpTo(cut));
        follow(page, "All of insurance");
        assertThat(page.locator(".headline")).containsText("of 25,000 rows");
    }

    @Test
    void takesADroppedFileAndCorrections() {
        Page page = chromium.open(server.page());
        assertThat(page.locator("h1")).hasText("Tables");
        page.dispatchEvent(
                "main",
                "drop",
                Map.of(
                        "dataTransfer",
                        page.evaluateHandle(
                                "text => { const data = new DataTransfer(); data.items.add(new File([text], 'parts.csv')); return data; }",
                                "code,size\n1,5\n2,-9\n3\n4,7\n")));
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("line 4");
        page.getByLabel("Bad rows").selectOption("skip");
        assertThat(page.locator(".headline")).containsText("3 rows");
        page.getByLabel("Missing values").fill("-9");
        page.getByLabel("Missing values").press("Enter");
        assertThat(page.locator(".command code")).containsText("--missing=-9");
        page.getByLabel("Type of code").selectOption("text");
        assertThat(page.locator(".command code")).containsText("code=text");
        button(page, "Load").click();
        assertThat(page.locator(".card .hint"))
                .hasText(new String[] {"text · 3 values · none missing", "number · 2 values · 33.3% missing"});
    }

    @Test
    void minesTheExampleOfPurchases() throws IOException {
        Page page = chromium.open(server.page());
        button(page, "Load purchases").click();
        follow(page, "Associations");
        button(page, "Find associations").click();
        assertThat(page.locator(".headline")).containsText("found 4 rules that hold beyond chance");
        page.getByLabel("About an item").fill("crisps");
        button(page, "Find associations").click();
        assertThat(page.locator("tbody tr")).hasCount(1);
        assertThat(runShownCommand(page).at("/rows/0/antecedent/0").asString()).isEqualTo("beer");

        page.getByLabel("About an item").fill("");
        page.getByLabel("Least support").fill("1%");
        button(page, "Find associations").click();
        assertThat(page.locator(".headline")).containsText("in at least");
        button(page, "count").click();
        JsonNode rules = runShownCommand(page).get("rows");
        assertThat(page.locator("tbody td.number").first())
                .hasText(String.format(
                        Locale.ROOT,
                        "%,d",
                        rules.valueStream()
                                .mapToLong(rule -> rule.get("count").asLong())
                                .max()
                                .orElseThrow()));
        long withBeer = rules.valueStream()
                .filter(rule -> rule.toString().contains("beer"))
                .count();
        assertThat(withBeer).isBetween(1L, rules.size() - 1L);
        page.getByLabel("Filter").fill("BEER");
        assertThat(page.locator(".pager span")).hasText(Pattern.compile(" of " + withBeer + "$"));

        follow(page, "Sequences");
        button(page, "Find sequences").click();
        assertThat(page.locator("tbody tr")).containsText("charcoal");
        page.getByLabel("Fewest items").fill("2");
        page.getByText("More options").click();
        page.getByLabel("Most results").fill("1000");
        button(page, "Find sequences").click();
        assertThat(page.locator(".headline")).containsText("The first 1,000");
        button(page, "Next").click();
        assertThat(page.locator(".pager span")).hasText("26–50 of 1,000");
        assertThat(page.locator("tbody td.number").first())
                .hasText(String.format(
                        Locale.ROOT,
                        "%,d",
                        runShownCommand(page).at("/rows/25/count").asLong()));
    }

    private JsonNode runShownCommand(Page page) throws IOException {
        return Run.of(
                        home,
                        Run.wordsOf(page.locator(".command code").first().textContent() + " --format json").stream()
                                .skip(1)
                                .toArray())
                .json();
    }

    @Test
    void showsATreeDependenciesAndAnEstimate() throws IOException {
        Page page = open(Project.EXAMPLE, "tree");
        button(page, "Grow a tree").click();
        button(page, "Expand all").click();
        assertThat(page.locator(".node-line"))
                .hasCount(runShownCommand(page).get("rows").size());
        button(page, "Collapse all").click();
        page.locator(".tree summary").press("Enter");
        assertThat(page.locator(".node-line")).hasCount(3);

        follow(page, "Dependencies");
        page.locator(".cell:has(title:text-is('gender and accident'))").first().click();
        assertThat(page.locator(".cell")).hasCount(4);
        assertThat(page.locator(".cell:has(title:text('m and yes')) text"))
                .hasText(String.format(
                        Locale.ROOT,
                        "%,d",
                        drivers()
                                .filter(menUpTo(200))
                                .filter(row -> row.get("accident").equals("yes"))
                                .count()));

        follow(page, "Estimate");
        page.getByLabel("Numbers to store").fill("400");
        button(page, "Estimate").click();
        assertThat(page.locator(".bar").first()).isVisible();
        Locator figures = page.locator("details tbody");
        assertThat(figures.locator("td:nth-child(3)").allTextContents())
                .hasSizeBetween(15, 30)
                .isEqualTo(figures.locator("td:nth-child(2)").allTextContents());
    }

    private Path markupTable() throws IOException {
        return Files.write(
                home.resolve("markup.csv"),
                Stream.concat(
                                Stream.of(MARKUP + ",\"it's, $(a) \"\"b\"\"\",y"),
                                IntStream.range(0, 600)
                                        .mapToObj(row -> (row % 2 == 0 ? MARKUP : "<!--<script>") + "," + row % 50 + ","
                                                + (row % 2 == 0 && row % 50 > 20 && row % 7 > 0 ? "<b>" : "no")))
                        .toList());
    }

    @Test
    void keepsNamesAndValuesAsText() throws IOException {
        Page page = open(markupTable(), "columns");
        assertThat(page.locator(".card h2").first()).hasText(MARKUP);
        follow(page, "Rules");
        button(page, "Find rules").click();
        assertThat(page.locator(".findings td a").first())
                .hasText(runShownCommand(page).at("/rows/0/rule").asString());
        page.locator(".findings td a").first().click();
        assertThat(page.locator("td.cell").first()).hasText(MARKUP);
        assertThat(page.locator(".figure b").first())
                .hasText(runShownCommand(page).at("/summary/cover").asString());
        follow(page, "Dependencies");
        page.locator("td a").first().click();
        assertThat(page.locator(".cell").first()).isVisible();
        assertThat(page.locator("main img, main script")).hasCount(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"rules --target y=no", "tree --target y", "associations --layout table --min-support 5%"})
    void aReportOpensFromAFile(String command) throws IOException {
        Path report = home.resolve("report.html");
        assertThat(Run.of(
                                home,
                                Stream.concat(Run.wordsOf(command).stream(), Stream.of(markupTable(), "--html", report))
                                        .toArray())
                        .status())
                .isZero();
        Page page = chromium.open(report.toUri().toString());
        assertThat(page.locator("tbody, .tree")).containsText(MARKUP);
        assertThat(page.locator("main img, main script")).hasCount(0);
        assertThat(page.pdf()).startsWith("%PDF".getBytes(UTF_8));
    }

    @Test
    void cancelsASearchAndRecoversFromErrors() throws Exception {
        Page page = open(Project.EXAMPLE, "rules&target=accident%3Dyes&search=anneal&depth=0");
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("“Depth”");
        page.getByLabel("Depth").fill("3");
        List<Route> held = new ArrayList<>();
        page.route("**/api/rules", held::add);
        button(page, "Find rules").click();
        page.waitForCondition(() -> !held.isEmpty());
        button(page, "Cancel").click();
        page.unrouteAll();
        button(page, "Start again").click();
        assertThat(page.locator(".findings td a").first()).isVisible();

        server.close();
        follow(page, "Columns");
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("connection to the server was lost");
        server.token = "s3cret";
        server.start();
        page.getByLabel("The server's token").fill("wrong");
        page.keyboard().press("Enter");
        page.getByLabel("That token is wrong").fill("s3cret");
        page.keyboard().press("Enter");
        assertThat(page.locator(".card")).hasCount(6);
        chromium.errors.removeIf(error -> error.matches("Failed to load resource: .*(ERR_CONNECTION|401).*"));
    }

    @Test
    void aNotebooksLinkOpensItsFrameAndLosesItsToken() throws Exception {
        server.close();
        server.token = "s3cret";
        server.start();
        Page page = chromium.open(server.page() + "#token=s3cret");
        Object table = page.evaluate("""
                async () => {
                  const post = (path, body) =>
                    fetch(`api/${path}`, { method: "POST", body, headers: { Authorization: "Bearer s3cret" } }).then((answer) => answer.json());
                  const { upload } = await post("uploads?name=frame.csv", "a,b\\n1,x\\n");
                  return (await post(`uploads/${upload}/table`)).table;
                }""");

        page.navigate(server.page() + "#view=columns&table=" + table);

        assertThat(page.locator(".card")).hasCount(2);
        assertThat(page.url()).doesNotContain("s3cret");
    }

    @Test
    void fitsANarrowDarkWindow() {
        Page page = open(Project.EXAMPLE, "rules&target=accident%3Dyes");
        page.setViewportSize(360, 700);
        String paper = "getComputedStyle(document.body).backgroundColor";
        Object light = page.evaluate(paper);
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
        assertThat(page.evaluate(paper)).isNotEqualTo(light);
        for (String last : List.of(".findings", "td.cell")) {
            assertThat(page.locator(last).first()).isVisible();
            assertThat((int) page.evaluate("document.documentElement.scrollWidth"))
                    .isLessThanOrEqualTo(360);
            page.locator("main a[href]").first().click();
        }
    }
}
