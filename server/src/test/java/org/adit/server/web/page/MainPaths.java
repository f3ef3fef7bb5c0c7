package org.adit.server.web.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.BoundingBox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.adit.server.testing.Project;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What a new user does first, in any browser. */
abstract class MainPaths extends PageFixture {
    @Test
    void leadsFromAnUploadToAZoomedRuleAndBack() throws IOException {
        Page page = browser().open(server.page());
        page.getByLabel("Choose files").setInputFiles(Project.EXAMPLE);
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
        assertGroup(browser().open(page.url()), menUpTo(cut));
        assertThat(page.locator(".command code").last()).containsText("age <= " + cut);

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
    void minesTheExampleOfPurchases() throws IOException {
        Page page = browser().open(server.page());
        button(page, "Load purchases").click();
        assertThat(page.locator(".card")).hasCount(3);
        follow(page, "Associations");
        assertThat(page.locator(".headline")).containsText("found 4 rules that hold beyond chance");
        page.getByLabel("An item on either side").fill("crisps");
        button(page, "Find associations").click();
        assertThat(page.locator("tbody tr")).hasCount(1);
        assertThat(runShownCommand(page).at("/rows/0/antecedent/0").asString()).isEqualTo("beer");

        page.getByLabel("An item on either side").fill("");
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
        assertThat(figures).isAttached();
        assertThat(figures.locator("td:nth-child(3)").allTextContents())
                .hasSizeBetween(15, 30)
                .isEqualTo(figures.locator("td:nth-child(2)").allTextContents());
    }

    @Test
    void comparesTwoPeriodsAndZoomsIntoACause() throws IOException {
        Page page = open(TRAFFIC, "compare");
        choose(page, "Measure", "its total per visits");
        assertThat(page.locator(".timeline text").first()).hasText("sum(orders)/sum(visits)");
        dragOver(page, 1, 5);
        dragOver(page, 13, 8);
        assertThat(control(page, "Before")).hasValue("day >= '2025-03-04' and day < '2025-03-09'");
        assertThat(control(page, "After")).hasValue("day >= '2025-03-11' and day < '2025-03-17'");
        assertThat(page.locator(".timeline rect.after")).hasCount(6);
        button(page, "Compare").click();
        assertThat(page.locator(".waterfall .end text:last-child"))
                .hasText(new String[] {conversion("", "03-04", "03-09"), conversion("", "03-11", "03-17")});

        page.locator(".waterfall a:has(title:text('android')) rect").click();
        assertThat(page.locator(".breadcrumb li"))
                .hasText(new String[] {"All of t", "country = 'DE' and platform = 'android'"});
        String before = conversion("DE,android", "03-04", "03-09");
        assertThat(page.locator("section td[data-field=before]").first()).hasText(before);
        assertThat(page.locator(".answer .headline"))
                .containsText("from " + before + " to " + conversion("DE,android", "03-11", "03-17"));
    }

    private static void dragOver(Page page, int firstStep, int lastStep) {
        page.locator(".timeline rect").nth(firstStep).hover();
        page.mouse().down();
        page.locator(".timeline rect").nth(lastStep).hover();
        page.mouse().up();
    }

    /** Read without Adit. */
    private static String conversion(String group, String firstDay, String dayAfter) throws IOException {
        List<String[]> rows = Files.readAllLines(TRAFFIC).stream()
                .filter(line -> line.contains(group)
                        && line.compareTo("2025-" + firstDay) >= 0
                        && line.compareTo("2025-" + dayAfter) < 0)
                .map(line -> line.split(",", -1))
                .toList();
        double orders =
                rows.stream().mapToDouble(row -> Double.parseDouble(row[5])).sum();
        double visits =
                rows.stream().mapToDouble(row -> Double.parseDouble(row[4])).sum();
        return String.format(Locale.ROOT, "%.1f%%", 100 * orders / visits);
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
}
