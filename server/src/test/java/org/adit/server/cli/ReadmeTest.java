package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadmeTest {
    @Test
    void showsWhatTheFirstCommandPrints(@TempDir Path home) throws IOException {
        Run run = Run.of(home, "rules", Project.EXAMPLE, "--target", "accident=yes");
        assertThat(run.status()).isZero();
        assertThat(Files.readString(Project.ROOT.resolve("README.md")))
                .contains("./adit rules examples/insurance.csv --target accident=yes", run.output());
    }

    @ParameterizedTest
    @ValueSource(strings = {"trees.md", "combi.md", "baskets.md", "sequences.md", "synopses.md"})
    void aPageShowsWhatItsCommandsPrint(String page, @TempDir Path home) throws IOException {
        List<MatchResult> examples = Pattern.compile("(?s)\\$ \\./adit ([^\n]*)\n(.*?)```")
                .matcher(Files.readString(Project.ROOT.resolve("docs").resolve(page)))
                .results()
                .toList();

        assertThat(examples).isNotEmpty().allSatisfy(example -> {
            Object[] arguments = Run.wordsOf(example.group(1)).stream()
                    .map(word -> word.startsWith("examples/") ? Project.ROOT.resolve(word) : word)
                    .toArray();
            assertThat(Run.of(home, arguments).output().replace(Project.ROOT + "/", ""))
                    .isEqualTo(example.group(2));
        });
    }
}
