package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeTest {
    @Test
    void showsWhatTheFirstCommandPrints(@TempDir Path home) throws IOException {
        Run run = Run.of(home, "rules", Project.EXAMPLE, "--target", "accident=yes");
        assertThat(run.status()).isZero();
        assertThat(Files.readString(Project.ROOT.resolve("README.md")))
                .contains("./adit rules examples/insurance.csv --target accident=yes", run.output());
    }
}
