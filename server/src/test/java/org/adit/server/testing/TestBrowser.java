package org.adit.server.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A browser of this machine. A test is skipped without it, and fails on an error in its console or a request to another host. */
public final class TestBrowser implements BeforeEachCallback, AfterEachCallback, AfterAllCallback {
    private static final int PATIENCE_MILLISECONDS = 30_000;

    public final List<String> errors = new ArrayList<>();

    private final String variable;
    private final Path program;
    private final BiFunction<Playwright, BrowserType.LaunchOptions, Browser> launcher;
    private Playwright playwright;
    private Browser browser;

    private TestBrowser(
            String variable, String usualProgram, BiFunction<Playwright, BrowserType.LaunchOptions, Browser> launcher) {
        this.variable = variable;
        this.program = Path.of(System.getenv().getOrDefault(variable, usualProgram));
        this.launcher = launcher;
    }

    public static TestBrowser chromium() {
        return new TestBrowser(
                "ADIT_TEST_BROWSER",
                "/usr/bin/chromium",
                (playwright, options) -> playwright
                        .chromium()
                        .launch(options.setArgs(List.of(
                                "--disable-background-networking",
                                "--disable-component-update",
                                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))));
    }

    /** This channel drives a stock Firefox, through WebDriver BiDi. It tells of no downloads. */
    public static TestBrowser firefox() {
        return new TestBrowser(
                "ADIT_TEST_FIREFOX",
                "/usr/bin/firefox-esr",
                (playwright, options) -> playwright
                        .firefox()
                        .launch(options.setChannel("moz-firefox")
                                .setFirefoxUserPrefs(Map.of("network.dns.disabled", true))));
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        if (!Files.isExecutable(program)) {
            System.err.println(
                    "Skipping " + context.getDisplayName() + ": install " + program + ", or set " + variable + ".");
        }
        assumeTrue(Files.isExecutable(program), "there is no browser");
        if (browser == null) {
            playwright = Playwright.create(
                    new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
            browser = launcher.apply(playwright, new BrowserType.LaunchOptions().setExecutablePath(program));
            PlaywrightAssertions.setDefaultAssertionTimeout(PATIENCE_MILLISECONDS);
        }
    }

    public Page open(String address) {
        return open(address, new Browser.NewContextOptions());
    }

    public Page open(String address, Browser.NewContextOptions options) {
        Page page = browser.newContext(options).newPage();
        page.setDefaultTimeout(PATIENCE_MILLISECONDS);
        page.onConsoleMessage(message -> {
            if (message.type().equals("error")) {
                errors.add(message.text());
            }
        });
        page.onPageError(errors::add);
        page.onDialog(dialog -> {
            errors.add("a script ran: " + dialog.message());
            dialog.dismiss();
        });
        page.onRequest(request -> {
            if (!request.url().matches("(blob:)?https?://127\\.0\\.0\\.1:.*|data:.*")
                    && !request.url().equals(address)) {
                errors.add("a request for " + request.url());
            }
        });
        page.navigate(address);
        return page;
    }

    @Override
    public void afterEach(ExtensionContext context) {
        List<String> seen = List.copyOf(errors);
        if (browser != null) {
            browser.contexts().forEach(each -> each.close());
        }
        errors.clear();
        assertThat(seen).isEmpty();
    }

    @Override
    public void afterAll(ExtensionContext context) {
        if (playwright != null) {
            playwright.close();
            playwright = null;
            browser = null;
        }
    }
}
