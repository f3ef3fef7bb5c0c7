package org.adit.server.web.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.AriaRole;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Loading, appending and removing, none of which may lose data unasked. */
class TablesPageTest extends ChromiumFixture {
    private static void drop(Page page, String... namesAndTexts) {
        assertThat(page.locator("h1")).isVisible();
        Object files = page.evaluateHandle("""
                (parts) => {
                  const data = new DataTransfer();
                  for (let at = 0; at < parts.length; at += 2) data.items.add(new File([parts[at + 1]], parts[at]));
                  return data;
                }""", List.of(namesAndTexts));
        page.dispatchEvent("main", "drop", Map.of("dataTransfer", files));
    }

    private Page preview(String... namesAndTexts) {
        Page page = browser().open(server.page());
        drop(page, namesAndTexts);
        assertThat(page.locator(".headline")).isVisible();
        return page;
    }

    private static void answer(Page page, String action) {
        page.locator("dialog")
                .getByText(action, new Locator.GetByTextOptions().setExact(true))
                .click();
    }

    private Map<String, Long> rowsByTable() {
        return ask("tables")
                .get("rows")
                .valueStream()
                .collect(Collectors.toMap(
                        table -> table.get("table").asString(),
                        table -> table.get("rows").asLong()));
    }

    @Test
    void takesADroppedFileAndCorrections() {
        Page page = browser().open(server.page());
        drop(page, "parts.csv", "code,size\n1,5\n2,-9\n3\n4,7\n");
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
    void startsAgainWithTheNameThatIsTyped() {
        ask("load", TRAFFIC, "--as", "zero");
        Page page = preview("zero.csv", "a,b\n1,x\n");
        List<Route> held = new ArrayList<>();
        page.route("**/api/load", held::add);
        button(page, "Load").click();
        assertThat(page.locator("dialog")).containsText("1,008 rows");
        answer(page, "Replace");
        page.waitForCondition(() -> !held.isEmpty());
        button(page, "Cancel").click();
        held.getFirst().abort("aborted");
        page.unrouteAll();
        control(page, "Table name").fill("bad name");
        button(page, "Start again").click();
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("cannot be a table name");
        control(page, "Table name").fill("ZERO");
        button(page, "Try again").click();
        assertThat(page.locator(".card")).hasCount(2);
        assertThat(rowsByTable()).isEqualTo(Map.of("zero", 1008L, "ZERO", 1L));
    }

    @Test
    void replacesOnlyTheVersionThatWasAskedAbout() {
        Page page = preview("late.csv", "a,b\n1,x\n");
        ask("load", TRAFFIC, "--as", "late");
        button(page, "Load").click();
        answer(page, "Cancel");
        assertThat(rowsByTable()).isEqualTo(Map.of("late", 1008L));

        button(page, "Load").click();
        assertThat(page.locator("dialog")).containsText("1,008 rows");
        ask("append", TRAFFIC, "--to", "late");
        answer(page, "Replace");
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("changed or removed in the meantime");
        assertThat(rowsByTable()).isEqualTo(Map.of("late", 2016L));

        button(page, "Try again").click();
        assertThat(page.locator("dialog")).containsText("2,016 rows");
        answer(page, "Replace");
        assertThat(page.locator(".card")).hasCount(2);
    }

    @Test
    void readsAllDroppedFilesTogetherOrOneByOne() {
        Page page = preview("jan.csv", "a,b\n1,x\n", "jan.csv", "a,b\n2,y\n3,y\n");
        button(page, "Load").click();
        assertThat(page.locator("h1")).hasText("jan 3 rows, 2 columns");

        drop(page, "one.csv", "a,b\n1,x\n", "two.csv", "c,d,e\n1,2,x\n3,4,y\n");
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("needs the columns of one.csv");
        button(page, "Read them one by one").click();
        for (String file : List.of("one.csv", "two.csv")) {
            assertThat(page.locator(".headline")).containsText(file);
            button(page, "Load").click();
        }
        assertThat(page.locator(".card")).hasCount(3);
        assertThat(rowsByTable()).isEqualTo(Map.of("jan", 3L, "one", 1L, "two", 2L));
    }

    @Test
    void keepsCorrectionsThroughBackAndSigningIn() {
        String header = IntStream.range(0, 60).mapToObj(column -> "c" + column).collect(Collectors.joining(","));
        Page page = preview("wide.csv", header + "\n" + "1,".repeat(59) + "-9\n");
        control(page, "Table name").fill("kept");
        control(page, "Missing values").fill("-9");
        control(page, "Missing values").press("Enter");
        assertThat(page.locator(".command code")).containsText("--missing=-9");
        button(page, "Next").click();
        page.getByLabel("Type of c55").selectOption("text");
        assertThat(page.locator(".command code")).containsText("c55=text");
        assertThat(page.locator(".pager span")).hasText("51–60 of 60");

        follow(page, "Tables");
        assertThat(page.locator("h1")).hasText("Tables");
        page.goBack();
        assertThat(page.getByLabel("Type of c55")).hasValue("text");
        server.close();
        server.token = "s3cret";
        server.start();
        button(page, "Read again").click();
        page.getByLabel("The server's token").fill("s3cret");
        button(page, "Sign in").click();
        awaitRest(page);
        button(page, "Load").click();
        assertThat(page.locator("h1")).containsText("kept");
        button(page, "Show more of the other 12 columns").click();
        assertThat(page.locator(".card:has(h2:has-text('c55')) .hint").first()).containsText("text");
        assertThat(page.locator(".card").last()).containsText("100.0% missing");
        browser().errors.removeIf(error -> error.matches("Failed to load resource: .*40[14].*"));
    }

    @Test
    void appendsAndRemovesAfterAsking() {
        Page page = open(TRAFFIC, "tables");
        page.waitForFileChooser(() -> button(page, "Append to t").click()).setFiles(TRAFFIC);
        assertThat(page.locator(".headline")).isVisible();
        ask("append", TRAFFIC, "--to", "t");
        button(page, "Append").click();
        assertThat(page.locator("dialog")).containsText("It had 1,008 rows and now has 2,016 rows");
        answer(page, "Append anyway");
        assertThat(page.locator(".message")).hasText("Added 1,008 rows to t, which now has 3,024 rows.");

        follow(page, "Tables");
        button(page, "Remove t").click();
        assertThat(page.locator("dialog")).containsText("3,024 rows");
        page.keyboard().press("Enter");
        assertThat(page.locator("dialog")).hasCount(0);
        assertThat(rowsByTable()).containsKey("t");
        button(page, "Remove t").click();
        answer(page, "Remove");
        assertThat(page.locator("tbody tr")).hasCount(0);
        assertThat(rowsByTable()).isEmpty();
    }
}
