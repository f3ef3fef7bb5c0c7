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
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The machine's own browser. A test is skipped without one, and fails on an error in its console or a request to another host. */
public final class Chromium implements BeforeEachCallback, AfterEachCallback, AfterAllCallback {
    private static final Path PROGRAM = Path.of(System.getenv().getOrDefault("ADIT_TEST_BROWSER", "/usr/bin/chromium"));
    private static final int PATIENCE_MILLISECONDS = 30_000;

    public final List<String> errors = new ArrayList<>();

    private Playwright playwright;
    private Browser browser;

    @Override
    public void beforeEach(ExtensionContext context) {
        if (!Files.isExecutable(PROGRAM)) {
            System.err.println("Skipping " + context.getDisplayName() + ": install Chromium as " + PROGRAM
                    + ", or set ADIT_TEST_BROWSER.");
        }
        assumeTrue(Files.isExecutable(PROGRAM), "there is no browser");
        if (browser == null) {
            playwright = Playwright.create(
                    new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
            browser = playwright
                    .chromium()
                    .launch(new BrowserType.LaunchOptions()
                            .setExecutablePath(PROGRAM)
                            .setArgs(List.of(
                                    "--disable-background-networking",
                                    "--disable-component-update",
                                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")));
            PlaywrightAssertions.setDefaultAssertionTimeout(PATIENCE_MILLISECONDS);
        }
    }

    public Page open(String address) {
        Page page = browser.newContext().newPage();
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
            if (!request.url().matches("(blob:)?http://127\\.0\\.0\\.1:.*|data:.*")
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
        }
    }
}
