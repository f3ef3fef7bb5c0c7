package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Arrow and Parquet, written and read back. The Python package's tests compare both with pyarrow. */
class BinaryFormatsTest extends FolderCommands {
    private static final String ROWS = """
            n,x,code::text,flag,word::text,day,at,clock,none::number
            9007199254740993,0.1,1.10,true,é,2024-03-05,1969-12-31T23:59:58.25,09:30:00,
            ,-inf,1.1,,"a,b",,2024-01-01T00:00:00,,
            -1,,007,false,,0001-01-01,,23:59:59.5,
            """;

    @ParameterizedTest
    @ValueSource(strings = {"t.arrow", "t.feather", "t.parquet"})
    void typesAndMissingValuesSurvive(String name) {
        Path csv = write("t.csv", ROWS);

        assertThat(Run.of(home, "export", csv, "--output", home.resolve(name)).errors())
                .isEmpty();

        assertThat(json("export", home.resolve(name))).isEqualTo(json("export", csv));
        assertThat(json("describe", home.resolve(name)).get("rows"))
                .isEqualTo(json("describe", csv).get("rows"));
    }

    @Test
    void aServerGivesTheSameFile() throws IOException {
        Path csv = write("t.csv", ROWS);
        Run.of(home, "export", csv, "--output", home.resolve("here.arrow"));
        try (TestServer server = new TestServer(Files.createDirectory(home.resolve("server"))).start()) {
            Run.of(
                    home,
                    "export",
                    csv,
                    "--output",
                    home.resolve("there.arrow"),
                    "--connect",
                    "localhost:" + server.port());
        }

        assertThat(home.resolve("there.arrow")).hasSameBinaryContentAs(home.resolve("here.arrow"));
    }

    @Test
    void aScriptHasNoBinaryFormat() {
        assertThat(Run.of(home, "run", write("script.txt", "tables\n"), "--format", "arrow")
                        .errors())
                .contains("applies only to a verb");
    }
}
