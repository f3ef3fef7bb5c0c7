package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/** The command in a report gives the same answer to someone whose usual data folder is another. */
class ReportCommandTest {
    @TempDir
    Path home;

    private List<String> assertRunsAgain(Object... words) throws IOException {
        Path report = home.resolve("report.html");
        Run first = Run.of(
                home,
                Stream.concat(Stream.of(words), Stream.of("--html", report)).toArray());
        assertThat(first.status()).as(first.errors()).isZero();
        String data = Files.readString(report).split("id=\"data\">", 2)[1].split("</script>", 2)[0];
        List<String> command = Run.wordsOf(
                JsonMapper.shared().readTree(data).at("/result/command").asString());
        Run again = Run.of(
                Files.createTempDirectory(home, "other"),
                command.stream().skip(1).toArray());
        assertThat(again.output()).as(again.errors()).isEqualTo(first.output());
        return command;
    }

    @Test
    void namesFilesByTheirWholePaths() throws IOException {
        String relative = "../examples/insurance.csv";
        assertThat(assertRunsAgain("compare", relative, "--baseline", relative, "--target", "accident=yes"))
                .containsSubsequence(Project.EXAMPLE.toString(), "--baseline", Project.EXAMPLE.toString())
                .doesNotContain("--data");
    }

    @Test
    void namesTheFolderOfAStoredTable() throws IOException {
        // The working folder has a folder of this name, which the table wins over.
        Run.of(home, "load", Project.EXAMPLE, "--as", "src");
        assertThat(assertRunsAgain("tree", "src", "--target", "accident")).contains("--data");
    }

    @Test
    void namesTheServer() throws IOException {
        try (TestServer server = new TestServer(home).start()) {
            String address = "127.0.0.1:" + server.port();
            Run.of(home, "load", Project.EXAMPLE, "--connect", address);
            assertThat(assertRunsAgain("rules", "insurance", "--target", "accident=yes", "--connect", address))
                    .endsWith("--connect", address);
        }
    }
}
