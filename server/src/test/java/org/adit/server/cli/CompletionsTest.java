package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.session.Host;
import org.adit.server.storage.Disk;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompletionsTest {
    @Test
    void theShellOffersVerbsTablesAndColumns(@TempDir Path home) {
        assertThat(Run.of(home, Disk.LOCAL, "age,home town\n1,x\n".getBytes(UTF_8), "load", "-", "--as", "people")
                        .status())
                .isZero();
        try (Interpreter interpreter = new Interpreter.Embedded(
                Host.embedded(home.resolve("data"), 1, MemoryBudget.standard(), Disk.LOCAL, home))) {
            Completions completions = new Completions(interpreter);
            assertThat(completions.after("x = "))
                    .contains("rules", "semijoin", "people")
                    .doesNotContain("age");
            assertThat(completions.after("count(people."))
                    .contains("age", "\"home town\"")
                    .doesNotContain("people");
            assertThat(completions.after("people.age.")).contains("histogram").doesNotContain("age");
        }
    }
}
