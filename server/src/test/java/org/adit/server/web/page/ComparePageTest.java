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
                    .filter(step -> !step.endsWith(": 0 rows"))
                    .map(step -> step.replaceAll(" \\(in part\\)|s$", ""))
                    .toList();
            assertThat(filled)
                    .as(unit)
                    .isNotEmpty()
                    .isEqualTo(expected.stream()
                            .filter(step -> step.compareTo(steps.getFirst().replaceFirst("( \\(|: ).*", "")) > 0)
                            .toList());
        });
        // The last four weeks that are whole.
        assertThat(control(page, "After")).hasValue("at >= '2024-12-02' and at < '2024-12-30'");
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
        assertThat(page.locator(".effects li")).hasCount(2);
        JsonNode found = ask("compare", "t", "--target", "bought=1", "--treatment", "variant = 'new'")
                .at("/rows/0");
        assertThat(page.locator(".effects li").last())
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
    }
}
