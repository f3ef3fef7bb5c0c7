package org.adit.server.web.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adit.server.testing.Project;
import org.junit.jupiter.api.Test;

/** Trees, and what is stored of trees and rules. */
class TreePageTest extends ChromiumFixture {
    @Test
    void showsManyClassesAndAllOfALongCondition() throws IOException {
        Page page = open(
                csv(
                        "many.csv",
                        "place,kind",
                        8400,
                        row -> "a place with the number " + row % 140 + ",k" + (row % 140 < 28 ? 0 : row % 14)),
                "tree&target=kind&folds=2");
        assertThat(page.locator(".legend span")).hasCount(10);
        assertThat(page.locator(".legend span").first()).hasText("k0");
        assertThat(page.locator(".legend span").last()).hasText("5 other classes");
        button(page, "Expand all").click();
        List<String> legend = page.locator(".legend span").allTextContents();
        assertThat(page.locator(".leaf").all()).hasSize(14).allSatisfy(leaf -> {
            int colour = legend.indexOf(leaf.locator("b").textContent());
            assertThat(leaf.locator(".shares i")).hasClass("class-" + (colour < 0 ? 9 : colour));
        });

        Locator branch = page.locator(".branch").nth(1);
        String whole = runShownCommand(page).at("/rows/1/branch").asString();
        assertThat(branch.innerText().length()).isLessThan(whole.length());
        assertThat(whole.split(", ", -1))
                .hasSameSizeAs(runShownCommand(page).at("/rows/0/split/value").values());
        branch.getByText("show all").click();
        assertThat(branch.innerText()).isEqualTo(whole);
        assertThat(page.locator(".tree")).not().containsText(" more)");
        assertThat(runCommand(shownCommand(page)).output()).containsPattern("' and \\d+ more\\)");

        assertThat(page.locator(".heat-map .cell")).hasCount(14 * 14);
        assertThat(page.locator(".cell:has(title:text('k0, predicted as k0')) text"))
                .hasText("2,160");
    }

    @Test
    void exportsTheRegressionTreeThatIsShown() throws IOException {
        Page page = open(Project.EXAMPLE, "tree&target=carprice&regression=true&max-depth=2&prune=none");
        double mean = drivers()
                .mapToDouble(row -> Double.parseDouble(row.get("carprice")))
                .average()
                .orElseThrow();
        assertThat(page.locator(".verdict b").first()).hasText(withCommas(Math.round(mean)));
        Path folder = Files.createDirectory(home.resolve("exports"));
        runCommand(shownCommand(page) + " --dialect mysql --pmml " + folder + "/p --dot " + folder + "/d --sql-file "
                + folder + "/s");
        assertThat(download(page, "PMML")).hasSameTextualContentAs(folder.resolve("p"));
        assertThat(download(page, "DOT")).hasSameTextualContentAs(folder.resolve("d"));
        button(page, "Download SQL").click();
        choose(page, "Database", "MySQL");
        assertThat(page.waitForDownload(() -> button(page, "Download").click()).path())
                .hasSameTextualContentAs(folder.resolve("s"));

        ask("append", Project.EXAMPLE, "--to", "t");
        button(page, "Download DOT").click();
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("has changed since this answer was shown");
    }

    private Page storeAndApply(String view, String name) {
        ask("load", Project.EXAMPLE, "--as", "women", "--where", "gender = 'f'");
        Page page = open(Project.EXAMPLE, view);
        button(page, "Store…").click();
        button(page, "Store").click();
        assertThat(page.getByText("Stored as")).isVisible();
        follow(page, "Tables");
        page.locator("section:has(h2:text('Stored results'))").getByText(name).click();
        choose(page, "Apply to", "women");
        button(page, "Apply").click();
        return page;
    }

    @Test
    void appliesStoredRules() throws IOException {
        Page page = storeAndApply("rules&target=accident%3Dyes", "t_rules");
        assertThat(page.locator("h1")).hasText("t_rules stored rules");
        assertThat(page.locator(".answer tr:has-text('detroit') [data-field=cover]"))
                .hasText(withCommas(drivers()
                        .filter(row -> row.values().containsAll(List.of("f", "detroit", "lease")))
                        .count()));
        assertThat(Files.readAllLines(download(page, "all rows, marked")).getFirst())
                .endsWith("rule_3");
    }

    @Test
    void predictsWithAStoredTree() throws IOException {
        Page page = storeAndApply("tree&target=accident", "t_tree");
        assertThat(page.locator("h1")).hasText("t_tree a stored tree");
        assertThat(page.locator(".tree")).containsText("all rows");
        assertThat(page.locator(".answer td[data-field=node]"))
                .hasText(ask("predict", "t_tree", "women")
                        .get("rows")
                        .valueStream()
                        .limit(20)
                        .map(row -> row.get("node").asString())
                        .toArray(String[]::new));
        assertThat(Files.readAllLines(download(page, "CSV")))
                .hasSize(1
                        + (int) drivers().filter(row -> row.containsValue("f")).count());
    }
}
