package org.adit.server.web.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.SelectOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestBrowser;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** A server, and the ways in which tests use its page. */
abstract class PageFixture {
    static final String MARKUP = "</script></noscript><img src=x onerror=alert(1)>";
    static final Path TRAFFIC = Project.ROOT.resolve("examples/traffic.csv");

    @TempDir
    Path home;

    TestServer server;

    abstract TestBrowser browser();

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

    /** Runs a command on the server. */
    JsonNode ask(Object... words) {
        return Run.of(
                        home,
                        Stream.concat(
                                        Stream.of(words),
                                        Stream.of("--connect", "127.0.0.1:" + server.port(), "--format", "json"))
                                .toArray())
                .json();
    }

    /** Stores a file as the table t, and opens a view of it. */
    Page open(Path file, String view) {
        ask("load", file, "--as", "t");
        return browser().open(server.page() + "#table=t&view=" + view);
    }

    Path csv(String name, String header, int rows, IntFunction<String> row) throws IOException {
        return Files.write(
                home.resolve(name),
                Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row))
                        .toList());
    }

    static String withCommas(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    static Locator button(Page page, String name) {
        return page.getByRole(
                AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    static void follow(Page page, String name) {
        page.getByRole(AriaRole.LINK, new Page.GetByRoleOptions().setName(name).setExact(true))
                .first()
                .click();
    }

    /** The labelled box or menu whose label is just this. */
    static Locator control(Page page, String label) {
        return page.locator("xpath=//label[text()[1] = \"" + label + "\"]/*");
    }

    static void choose(Page page, String label, String choice) {
        control(page, label).selectOption(new SelectOption().setLabel(choice));
    }

    static void awaitRest(Page page) {
        assertThat(page.locator("h1")).isVisible();
        assertThat(page.locator(".busy")).hasCount(0);
    }

    static Path download(Page page, String label) {
        return page.waitForDownload(
                        () -> button(page, "Download " + label).first().click())
                .path();
    }

    Run runCommand(String command) throws IOException {
        return Run.of(home, Run.wordsOf(command).stream().skip(1).toArray());
    }

    static String shownCommand(Page page) {
        return page.locator(".command code").first().textContent();
    }

    JsonNode runShownCommand(Page page) throws IOException {
        return runCommand(shownCommand(page) + " --format json").json();
    }

    /** The example's rows, read without Adit. */
    static Stream<Map<String, String>> drivers() throws IOException {
        List<String> lines = Files.readAllLines(Project.EXAMPLE);
        List<String> names = List.of(lines.getFirst().split(",", -1));
        return lines.stream()
                .skip(1)
                .map(line -> names.stream()
                        .collect(Collectors.toMap(name -> name, name -> line.split(",", -1)[names.indexOf(name)])));
    }

    static void assertGroup(Page page, Predicate<Map<String, String>> rule) throws IOException {
        List<Map<String, String>> rows = drivers().filter(rule).toList();
        double accidents = (double)
                rows.stream().filter(row -> row.get("accident").equals("yes")).count();
        assertThat(page.locator(".figure b").nth(0)).hasText(String.format(Locale.ROOT, "%,d", rows.size()));
        assertThat(page.locator(".figure b").nth(1))
                .hasText(String.format(Locale.ROOT, "%.1f%%", 100 * accidents / rows.size()));
    }

    static Predicate<Map<String, String>> menUpTo(int age) {
        return row ->
                Integer.parseInt(row.get("age")) <= age && row.get("gender").equals("m");
    }

    Path markupTable() throws IOException {
        return Files.write(
                home.resolve("markup.csv"),
                Stream.concat(
                                Stream.of(MARKUP + ",\"it's, $(a) \"\"b\"\"\",y"),
                                IntStream.range(0, 600)
                                        .mapToObj(row -> (row % 2 == 0 ? MARKUP : "<!--<script>") + "," + row % 50 + ","
                                                + (row % 2 == 0 && row % 50 > 20 && row % 7 > 0 ? "<b>" : "no")))
                        .toList());
    }
}
