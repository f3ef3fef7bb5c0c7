package org.adit.server.web.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.adit.server.testing.Project;
import org.junit.jupiter.api.Test;

/** Signing in, messages and the layout, which all views share. */
class FramePageTest extends ChromiumFixture {
    @Test
    void cancelsASearchAndRecoversFromErrors() throws Exception {
        Page page = open(Project.EXAMPLE, "rules&target=accident%3Dyes&search=anneal&depth=0");
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("“Depth”");
        page.getByLabel("Depth").fill("3");
        List<Route> held = new ArrayList<>();
        page.route("**/api/rules", held::add);
        button(page, "Find rules").click();
        page.waitForCondition(() -> !held.isEmpty());
        button(page, "Cancel").last().click();
        page.unrouteAll();
        page.getByLabel("Depth").fill("1");
        button(page, "Start again").click();
        assertThat(page.locator(".findings td a").first()).isVisible();
        assertThat(shownCommand(page)).contains("--depth 1");

        server.close();
        follow(page, "Columns");
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("connection to the server was lost");
        server.token = "s3cret";
        server.start();
        page.getByLabel("The server's token").fill("wrong");
        page.keyboard().press("Enter");
        assertThat(page.getByRole(AriaRole.ALERT)).hasText("That token is wrong.");
        page.getByLabel("The server's token").fill("s3cret");
        page.keyboard().press("Enter");
        assertThat(page.locator(".card")).hasCount(6);
        browser().errors.removeIf(error -> error.matches("Failed to load resource: .*(ERR_CONNECTION|401).*"));
    }

    @Test
    void aNotebooksLinkOpensItsFrameAndLosesItsToken() throws Exception {
        server.close();
        server.token = "s3cret";
        server.start();
        Page page = browser().open(server.page() + "#token=s3cret");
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
    void signsInOverTls() throws Exception {
        ask("load", Project.EXAMPLE, "--as", "t");
        server.close();
        server.token = "s3cret";
        server.useCertificateFor("ip:127.0.0.1");
        assertThat(server.start().page()).startsWith("https:");
        Page page = browser()
                .open(
                        server.page() + "#table=t&view=rules&target=accident%3Dyes",
                        new Browser.NewContextOptions().setIgnoreHTTPSErrors(true));
        assertThat(page.locator("h1")).hasText("Sign in to Adit");
        assertThat(page.locator(".hint")).containsText("needs its token");
        page.getByLabel("The server's token").fill("s3cret");
        button(page, "Sign in").click();
        assertThat(page.locator(".findings td a")).hasCount(3);
        assertThat(shownCommand(page)).endsWith("--tls");
        browser().errors.removeIf(error -> error.contains("401"));
    }

    @Test
    void aFailureComesIntoViewInThePagesWords() {
        Page page = open(Project.EXAMPLE, "rules&target=accident%3Dyes&min-cover=many");
        page.setViewportSize(360, 300);
        page.reload();
        assertThat(page.getByRole(AriaRole.ALERT)).containsText("“Fewest rows”");
        assertThat(page.getByRole(AriaRole.ALERT)).isInViewport();

        page.navigate(server.page() + "#table=t&view=zoom&target=accident%3Dyes&rule=age+>+500");
        assertThat(page.getByRole(AriaRole.ALERT))
                .hasText("No row of t meets the rule age > 500; loosen it. Try again");
    }

    @Test
    void aLinkNamesOnlyStoredTables() {
        Page page = open(TRAFFIC, "compare&target=orders&baseline=other.csv");
        assertThat(page.getByRole(AriaRole.ALERT)).hasText("This server has no table other.csv.");
    }

    @Test
    void everyViewFitsANarrowDarkWindow() {
        Page page = open(TRAFFIC, "columns");
        page.setViewportSize(360, 700);
        String paper = "getComputedStyle(document.body).backgroundColor";
        Object light = page.evaluate(paper);
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
        assertThat(page.evaluate(paper)).isNotEqualTo(light);
        for (String view : List.of(
                "columns",
                "rules&target=orders",
                "zoom&target=orders&rule=visits>%3D100",
                "compare&target=sum(orders)&after=day>%3D'2025-03-10'",
                "tree&target=orders",
                "dependencies",
                "pair&column=day&column=visits",
                "associations&layout=table",
                "estimate&column=visits",
                "tables")) {
            page.navigate(server.page() + "#table=t&view=" + view);
            page.reload();
            assertThat(page.locator(".command").first()).isVisible();
            awaitRest(page);
            assertThat((int) page.evaluate("document.documentElement.scrollWidth"))
                    .as(view)
                    .isLessThanOrEqualTo(360);
        }
    }

    @Test
    void anAnswerThatArrivesAfterItsQuestionChangedIsMarked() {
        Page page = open(Project.EXAMPLE, "tree");
        List<Route> held = new ArrayList<>();
        page.route("**/api/tree", held::add);
        button(page, "Grow a tree").click();
        page.waitForCondition(() -> !held.isEmpty());
        control(page, "Target").fill("gender");
        held.getFirst().resume();
        assertThat(page.locator(".stale .headline")).containsText("A tree for accident");
        assertThat(page.getByText("for the choices as they were")).isVisible();
    }

    @Test
    void adviceNamesControlsThatCanFollowIt() throws IOException {
        Page page = open(
                csv("survey.csv", "w,g,y", 2000, row -> 100_000 + 37 * row + ",g" + row % 2 + "," + row / 2 % 2),
                "rules&target=y%3D1&weight=w");
        assertThat(page.locator(".warning")).containsText("“Weight of a row” the value w + 0.001");
        control(page, "Weight of a row").fill("w + 0.001");
        button(page, "Find rules").click();
        assertThat(page.locator(".footnotes")).containsText("respondent of a survey");
        assertThat(page.locator(".footnotes")).containsText("give “Show: the best rules, untested”.");
        assertThat(page.locator(".footnotes")).not().containsText("--");
    }
}
