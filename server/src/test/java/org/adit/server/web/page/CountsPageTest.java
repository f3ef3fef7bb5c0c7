package org.adit.server.web.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.adit.server.testing.Project;
import org.junit.jupiter.api.Test;

/** The histogram of a pair, and estimates. */
class CountsPageTest extends ChromiumFixture {
    @Test
    void aPairHasEveryCellAndWholeLabels() throws IOException {
        Page page = open(
                csv("pair.csv", "x,name", 4000, row -> (-98_765_432.123456 + row / 7.0) + ",n" + row / 100),
                "pair&column=x&column=name&bins=35");
        assertThat(page.locator(".cell")).hasCount(35 * 36);
        assertThat(page.locator(".cell text").allTextContents().stream()
                        .mapToInt(Integer::parseInt)
                        .sum())
                .isEqualTo(4000);
        assertThat(page.locator(".cell.low:has(text:text-is('0'))").count()).isGreaterThan(1000);
        Locator ranges = page.locator(".name[text-anchor=end]");
        assertThat(ranges.allTextContents())
                .hasSize(35)
                .doesNotHaveDuplicates()
                .allMatch(label -> label.matches("\\[-9876\\d{4}, -9876\\d{4}[)\\]]"));
        assertThat(ranges.first().boundingBox().x)
                .isGreaterThanOrEqualTo(page.locator(".heat-map svg").boundingBox().x);
        assertThat(page.locator(".name[text-anchor=start]").last()).hasText("(5 others)");
    }

    @Test
    void estimatesARangeOfTheUsersOwn() throws IOException {
        Page page = open(Project.EXAMPLE, "estimate");
        control(page, "Your range from").fill("30");
        control(page, "Up to").fill("44");
        button(page, "Estimate").click();
        long exact = drivers()
                .mapToInt(row -> Integer.parseInt(row.get("age")))
                .filter(age -> age >= 30 && age <= 44)
                .count();
        assertThat(page.locator(".own-range td[data-field=exact]")).hasText(withCommas(exact));
        List<String> lines = Files.readAllLines(download(page, "CSV"));
        assertThat(lines.getFirst()).isEqualTo("query,estimate,exact,error");
        assertThat(lines.get(1)).startsWith("age >= 30 and age <= 44,").contains("," + exact + ",");
    }
}
