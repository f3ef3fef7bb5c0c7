package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Options that many verbs share. */
class OptionsTest extends FolderCommands {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true except x = 1 except x = 2            | 3,4
            true except (x <= 2 except x = 2)         | 2,3,4
            x = 1 or x = 2 except x = 1 or x = 3      | 2
            x >= 2 except x = 2 except x > 2 and x < 4 | 4
            """)
    void exceptBindsLastAndFromTheLeft(String where, String kept) {
        Run run = Run.of(home, "export", write("t.csv", "x\n1\n2\n3\n4\n"), "--where", where);
        assertThat(run.output().lines().skip(1)).containsExactly(kept.split(",", 0));
    }

    @Test
    void theNumbersOfJsonKeepTheirPointsWhicheverFileHasThem() {
        Run run = Run.of(
                home,
                "export",
                write("a.jsonl", "{\"x\": 1}\n"),
                write("b.jsonl", "{\"x\": 1.234}\n"),
                "--decimal",
                "comma");
        assertThat(run.output().lines().skip(1).map(Double::valueOf)).containsExactly(1.0, 1.234);
    }

    @Test
    void aDashAsOutputIsStandardOutput() {
        assertThat(Run.of(home, "export", write("t.csv", "x\n1\n2\n"), "--output", "-"))
                .isEqualTo(new Run(0, "x\n1\n2\n", ""));
    }

    @ParameterizedTest
    @CsvSource({"--skip", "--skip-last"})
    void anOptionThatTheFormatIgnoresIsNamed(String option) {
        Path json = write("t.jsonl", "{\"x\": 1}\n{\"x\": 2}\n");
        assertThat(Run.of(home, "export", json, option, 1).errors()).contains(option + " does not apply");
        assertThat(Run.of(home, "export", write("t.csv", "y\nx\n1\n2\n"), option, 1)
                        .errors())
                .doesNotContain("does not apply");
    }
}
