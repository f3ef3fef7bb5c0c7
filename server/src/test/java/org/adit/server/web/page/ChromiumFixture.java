package org.adit.server.web.page;

import org.adit.server.testing.TestBrowser;
import org.junit.jupiter.api.extension.RegisterExtension;

abstract class ChromiumFixture extends PageFixture {
    @RegisterExtension
    static final TestBrowser CHROMIUM = TestBrowser.chromium();

    @Override
    TestBrowser browser() {
        return CHROMIUM;
    }
}
