package org.adit.server.web.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ComparePageTest extends ChromiumFixture {
    private record Sale(LocalDateTime at, int amount) {}

    @Test
    void eachStepOfTheChartHoldsItsRows() throws IOException {
        Random random = new Random(1);
        LocalDateTime first = LocalDateTime.of(2023, 11, 15, 5, 0);
        // Few of the rows are late, so that late steps would share a bin if they could.
        List<Sale> sales = Stream.generate(() -> new Sale(
                        first.plusMinutes((long) (600_000 * Math.pow(random.nextDouble(), 4))),
                        100 + random.nextInt(900)))
                .limit(20_000)
                .toList();
        Page page = open(
                csv(
                        "sales.csv",
                        "at,amount",
                        sales.size(),
                        row -> sales.get(row).at() + "," + sales.get(row).amount()),
                "compare");
        assertThat(control(page, "Chart by")).hasValue("week");
        // The last four weeks that are whole.
        assertThat(control(page, "After")).hasValue("at >= '2024-12-02' and at < '2024-12-30'");
        Map<String, UnaryOperator<LocalDateTime>> starts = Map.of(
                "hour", at -> at.truncatedTo(ChronoUnit.HOURS),
                "day", at -> at.truncatedTo(ChronoUnit.DAYS),
                "week", at -> at.truncatedTo(ChronoUnit.DAYS).with(DayOfWeek.MONDAY),
                "month", at -> at.truncatedTo(ChronoUnit.DAYS).withDayOfMonth(1),
                "year", at -> at.truncatedTo(ChronoUnit.DAYS).withDayOfYear(1));
        starts.forEach((unit, start) -> {
            choose(page, "Chart by", unit);
            awaitRest(page);
            List<String> expected = sales.stream()
                    .collect(Collectors.groupingBy(
                            sale -> start.apply(sale.at()), TreeMap::new, Collectors.summarizingInt(Sale::amount)))
                    .entrySet()
                    .stream()
                    .map(step -> (unit.equals("hour")
                                    ? step.getKey() + ":00"
                                    : step.getKey().toLocalDate().toString()) + ": "
                            + withCommas(step.getValue().getSum()) + " in "
                            + withCommas(step.getValue().getCount()) + " row")
                    .toList();
            List<String> steps = page.locator(".timeline title").allTextContents();
            List<String> filled = steps.stream()
                    .filter(step -> !step.endsWith(" in 0 rows"))
                    .map(step -> step.replaceAll(" \\(in part\\)|s$", ""))
                    .toList();
            assertThat(filled)
                    .as(unit)
                    .isNotEmpty()
                    .isEqualTo(expected.stream()
                            .filter(step -> step.compareTo(steps.getFirst().replaceFirst("( \\(|: ).*", "")) > 0)
                            .toList());
        });
    }

    @Test
    void comparesTwoArms() throws IOException {
        Random random = new Random(1);
        Page page = open(
                csv(
                        "test.csv",
                        "variant,device,bought",
                        8000,
                        row -> (row % 2 == 0 ? "new" : "old") + "," + (row % 8 < 2 ? "phone" : "desk") + ","
                                + (random.nextInt(100) < (row % 8 == 0 ? 50 : 20) ? 1 : 0)),
                "compare");
        assertThat(control(page, "Control")).hasValue("variant = 'old'");
        assertThat(control(page, "Treatment value")).hasValue("variant = 'new'");
        assertThat(control(page, "Measure")).not().containsText("its total\n");
        button(page, "Compare").click();
        assertThat(page.locator(".effects li")).hasCount(3);
        assertThat(page.locator(".answer")).containsText("Control: variant = 'old'. Treatment: variant = 'new'.");
        JsonNode found = ask("compare", "t", "--target", "bought=1", "--treatment", "variant = 'new'")
                .at("/rows/0");
        assertThat(page.locator(".effects li").nth(1))
                .containsText(String.format(
                        Locale.ROOT,
                        "%s %+.1f points",
                        found.get("rule").asString(),
                        100 * found.get("effect").asDouble()));
        page.locator(".effects a").click();
        assertThat(page.locator(".answer .headline")).containsText("No group's effect differs");
    }

    @Test
    void comparesTwoTables() {
        ask("load", TRAFFIC, "--as", "earlier", "--where", "day < '2025-03-10'");
        ask("load", TRAFFIC, "--as", "later", "--where", "day >= '2025-03-10'");
        Page page = browser().open(server.page() + "#table=later&view=compare");
        choose(page, "Measure", "its total per visits");
        choose(page, "Compare", "an earlier table and this one");
        button(page, "Compare").click();
        assertThat(page.locator(".headline")).containsText("fell from 10.8% to 8.7%");
        choose(page, "Compare", "two arms of an experiment");
        assertThat(page.getByText("for the choices as they were")).isVisible();
    }

    @Test
    void theChartShowsAnOutageAndLeavesOutARunningDay() throws IOException {
        // An hour a row, without the fifth day, until early on the sixteenth.
        Page page = open(
                csv(
                        "hours.csv",
                        "at,amount",
                        14 * 24 + 3,
                        row -> LocalDateTime.of(2025, 3, 1, 0, 0).plusHours(row < 96 ? row : row + 24) + ","
                                + (100 + row % 24)),
                "compare");
        assertThat(control(page, "After")).hasValue("at >= '2025-03-09' and at < '2025-03-16'");
        assertThat(page.locator(".timeline title").nth(4)).hasText("2025-03-05: 0 in 0 rows");
        assertThat(page.locator(".timeline .partial")).hasCount(1);
        choose(page, "Measure", "its mean");
        assertThat(page.locator(".timeline .series")).hasAttribute("d", Pattern.compile("^M[^M]+M[^M]+$"));
    }

    @Test
    void theWaterfallTellsCloseRatesApart() throws IOException {
        Page page = open(
                csv(
                        "close.csv",
                        "week,n,hit",
                        4,
                        row -> List.of("1,25401,1", "1,74599,0", "2,25421,1", "2,74579,0")
                                .get(row)),
                "compare&target=hit%3D1&weight=n&after=week%3D2");
        assertThat(page.locator(".waterfall .end text:last-child")).hasText(new String[] {"25.40%", "25.42%"});
    }

    @Test
    void aStoredComparisonAppliesToOtherRows() {
        ask("load", TRAFFIC, "--as", "german", "--where", "country in ('DE', 'FR')");
        Page page = open(TRAFFIC, "compare&target=sum(orders)/sum(visits)&after=day>%3D'2025-03-10'");
        button(page, "Store…").click();
        button(page, "Store").click();
        follow(page, "t_compare");
        choose(page, "Apply to", "german");
        button(page, "Apply").click();
        assertThat(page.locator(".answer tr:has-text('android') [data-field=after]"))
                .hasText("3.2%");
    }

    @Test
    void chartsMonthsThatAreWrittenAsText() throws IOException {
        Page page = open(
                csv(
                        "months.csv",
                        "billed,amount",
                        120,
                        row -> String.format(Locale.ROOT, "2024-%02d,%d", 1 + row % 12, row)),
                "compare");
        assertThat(control(page, "After")).hasValue("billed = '2024-12'");
        page.locator(".timeline rect").nth(1).hover();
        page.mouse().down();
        page.locator(".timeline rect").nth(2).hover();
        page.mouse().up();
        assertThat(control(page, "Before")).hasValue("billed in ('2024-02', '2024-03')");
        assertThat(page.locator(".timeline rect.before")).hasCount(2);
    }
}
