package org.adit.server.web.page;

import org.adit.server.testing.TestBrowser;
import org.junit.jupiter.api.extension.RegisterExtension;

class MainPathsInChromiumTest extends MainPaths {
    @RegisterExtension
    static final TestBrowser BROWSER = TestBrowser.chromium();

    @Override
    TestBrowser browser() {
        return BROWSER;
    }
}
