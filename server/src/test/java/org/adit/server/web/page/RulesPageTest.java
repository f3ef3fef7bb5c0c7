package org.adit.server.web.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.BoundingBox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.server.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The target control, the findings and the view of one rule. */
class RulesPageTest extends ChromiumFixture {
    /** Has a column of each type, and some that no verb can explain. */
    private Path shops() throws IOException {
        Random random = new Random(1);
        return csv("shops.csv", "id,same,empty,half,at,clock,open,shop name,size,cost,level,n", 3000, row -> {
            int shop = random.nextInt(30);
            int hour = random.nextInt(24);
            return String.format(
                    Locale.ROOT,
                    "r%d,x,,%s,2025-01-%02dT%02d:10:00,%02d:30,%b,s%02d,%s,%d,%.5f,%d",
                    row,
                    row % 3 == 0 ? "y" : "",
                    1 + row % 28,
                    hour,
                    row % 24,
                    row % 2 == 0,
                    shop,
                    List.of("small", "medium", "large").get(random.nextInt(3) == 0 ? random.nextInt(3) : shop % 3),
                    random.nextInt(100) + (hour >= 18 ? 60 : 0),
                    25.401 + random.nextGaussian() / 1000 + (shop == 3 ? 0.002 : 0),
                    1 + random.nextInt(3));
        });
    }

    private static List<String> choicesOf(Locator menu) {
        return menu.locator("option").all().stream()
                .map(option -> option.getAttribute("value"))
                .filter(value -> !value.isEmpty())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"rules --depth 1 --raw", "tree --max-depth 1", "compare --depth 1 --after day(at)>14"})
    void theMenusOfferOnlyWhatTheServerTakes(String command) throws IOException {
        List<String> words = List.of(command.split(" ", -1));
        Page page = open(shops(), words.getFirst());
        assertThat(control(page, "Target")).not().hasValue("");
        List<String> columns = choicesOf(control(page, "Column"));
        assertThat(columns).contains("shop name", "cost", "open").doesNotContain("id", "same", "empty");
        for (String column : columns) {
            control(page, "Column").selectOption(column);
            awaitRest(page);
            List<String> targets = choicesOf(control(page, "Measure"));
            assertThat(control(page, "Target")).hasValue(targets.getFirst());
            for (String target : targets.size() > 20 ? List.of(targets.getFirst(), targets.getLast()) : targets) {
                assertThat(ask(Stream.concat(words.stream(), Stream.of("t", "--target", target))
                                        .toArray())
                                .at("/summary/target")
                                .asString())
                        .isNotEmpty();
            }
        }
    }

    @Test
    void theControlShowsWhatWasSearched() throws IOException {
        Page page = open(shops(), "rules&target=open%3Dtrue&condition=cost+>+120");
        assertThat(control(page, "Target")).hasValue("cost > 120");
        assertThat(page.locator(".headline")).containsText("cost > 120");
        choose(page, "Column", "shop name");
        choose(page, "Measure", "the rate of s29");
        assertThat(control(page, "Measure").locator("option")).hasCount(32);
        assertThat(page.getByText("for the choices as they were")).isVisible();
        button(page, "Find rules").click();
        assertThat(page.locator(".headline")).containsText("\"shop name\" = 's29' in");

        page.getByText("Weights, units and derived columns").click();
        control(page, "Derived columns, one a line").fill("twice = 2 * cost\nw = n + 1");
        control(page, "Target").focus();
        choose(page, "Column", "twice");
        choose(page, "Measure", "its median");
        assertThat(page.locator("#weights option[value=w]")).isAttached();
        control(page, "Weight of a row").fill("w");
        choose(page, "Unit of observation", "shop name");
        button(page, "Find rules").click();
        assertThat(page.locator(".headline")).containsText("median");
        JsonNode asked = ask(
                "rules",
                "t",
                "--target",
                "median(twice)",
                "--derive",
                "twice = 2 * cost",
                "--derive",
                "w = n + 1",
                "--weight",
                "w",
                "--unit",
                "shop name");
        assertThat(control(page, "Measure")).hasValue("median(twice)");
        assertThat(control(page, "Weight of a row")).hasValue("w");
        follow(page, asked.at("/rows/0/rule").asString());
        assertThat(page.locator(".figure b").first())
                .hasText(withCommas(asked.at("/rows/0/cover").asLong()));
        assertThat(page.getByLabel("Lower cut of hour(at)")).isEnabled();
    }

    @ParameterizedTest
    @ValueSource(strings = {"level", "cost", "sum(cost)/sum(n)", "p95(cost)", "size=small", "sum(cost>90)/sum(n)"})
    void figuresHaveTheTerminalsDigits(String target) throws IOException {
        Page page = open(shops(), "rules&top=1&target=" + target.replace("=", "%3D"));
        assertThat(page.locator(".findings td a")).hasCount(1);
        List<String> cells = page.locator(".findings td:not([data-field=''])").allTextContents();
        assertThat(runCommand(shownCommand(page)).output().replaceAll(" {2,}", "|"))
                .contains(String.join("|", cells).replace('×', 'x'));
        page.locator(".findings td a").click();
        assertThat(page.locator(".figure b")).hasCount(3);
        assertThat(page.locator(".figure b").allTextContents()).doesNotHaveDuplicates();
    }

    @Test
    void aRuleKeepsTheQuestionThatFoundIt() throws IOException {
        Page page = open(shops(), "rules&target=size&ignore=cost,clock");
        page.locator(".findings td a").first().click();
        assertThat(page.locator("th[data-field=level]")).isVisible();
        assertThat(page.locator("main")).not().containsText(Pattern.compile("(?<!--ignore )cost"));
        button(page, "Search inside").click();
        assertThat(control(page, "Target")).hasValue(Pattern.compile("size = '\\w+'"));
        button(page, "Find rules").click();
        follow(page, "All of t");
        assertThat(page.locator(".headline")).containsText("size has 3 classes");
        assertThat(shownCommand(page)).contains("--ignore cost,clock");
    }

    @Test
    void aCutCanBeTypedAndPutBack() throws IOException {
        Page page = open(Project.EXAMPLE, "zoom&target=accident%3Dyes&rule=age+<+22+and+gender+%3D+'m'");
        control(page, "Below").fill("37.50");
        control(page, "Below").press("Enter");
        assertGroup(page, menUpTo(37));
        assertThat(page.locator(".card").first()).containsText("Without it");
        assertThat(page.locator(".command code").last()).containsText("37.5");
        assertThat(Files.readAllLines(page.waitForDownload(
                                () -> button(page, "Download CSV").last().click())
                        .path()))
                .hasSize(1 + (int) drivers().filter(menUpTo(37)).count());
        button(page, "Put back").click();
        assertThat(page.locator("h1")).hasText("age < 22 and gender = 'm'");
        assertGroup(page, menUpTo(21));
    }

    @Test
    void noMarkerHidesAnother() {
        Page page = open(Project.EXAMPLE, "rules&target=accident%3Dyes&raw=true&top=25");
        assertThat(page.locator(".finding circle")).hasCount(25);
        List<BoundingBox> marks = page.locator(".finding circle").all().stream()
                .map(Locator::boundingBox)
                .toList();
        for (int at = 1; at < marks.size(); at++) {
            BoundingBox mark = marks.get(at);
            assertThat(marks.subList(0, at)).allMatch(other -> Math.hypot(other.x - mark.x, other.y - mark.y) >= 19);
        }
    }
}
