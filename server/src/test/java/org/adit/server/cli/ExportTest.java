package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.server.storage.Disk;
import org.adit.server.testing.Project;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

class ExportTest {
    private static final List<String> CELLS = List.of(
            "",
            "",
            "?",
            "NA",
            "12",
            "007",
            "1,5",
            "1.500",
            "2024-03-05",
            "01/02/2024",
            "true",
            "Yes",
            "no",
            "y",
            "inf",
            "=1+1",
            "'=x",
            "-",
            "# note",
            "Total",
            "a;b",
            "a|b\tc",
            "\"",
            "two\r\nlines",
            "\u001b[31m",
            "{\"a\": 1}",
            "sep=;",
            "x::text",
            "@relation r",
            "#REF!",
            "word",
            "é");

    @TempDir
    Path home;

    /** JSON is the way in for any text, and --type and --missing keep it text. */
    @Property(seed = "5", tries = 75)
    void awkwardTextLoadsBackTheSame(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        Map<String, List<String>> choices = new LinkedHashMap<>();
        for (int left = random.nextInt(1, 4); left > 0; left--) {
            choices.put(
                    CELLS.get(random.nextInt(2, CELLS.size())),
                    random.ints(random.nextInt(1, 4), 0, CELLS.size())
                            .mapToObj(CELLS::get)
                            .toList());
        }
        StringBuilder json = new StringBuilder();
        for (int left = random.nextInt(1, 30); left > 0; left--) {
            Map<String, String> row = new LinkedHashMap<>();
            choices.forEach((name, cells) -> row.put(name, cells.get(random.nextInt(cells.size()))));
            json.append(JsonMapper.shared().writeValueAsString(row)).append('\n');
        }
        Path folder = Files.createTempDirectory("adit-export");
        try {
            Reading stored = Reading.ofText(folder, json.toString(), "--type", "*=text", "--missing", "");
            String exported = Run.of(folder, "export", "t").output();

            assertThat(Reading.ofText(folder, exported)).as(exported).hasToString(stored.toString());
        } finally {
            Project.delete(folder);
        }
    }

    @Test
    void aTypeIsMarkedOnlyWhereTheChosenRowsWouldLoseIt() throws IOException {
        String csv = "zip,at,n\n01234,2024-03-05T10:00:00,1\n90210,2024-03-06T00:00:00,\n";
        Reading.ofText(home, csv);
        Path file = home.resolve("part.csv");

        assertThat(Run.of(home, "export", "t").output()).isEqualTo(csv);
        assertThat(Run.of(home, "export", "t", "--where", "at > '2024-03-05 12:00'", "--output", file))
                .isEqualTo(new Run(0, "", ""));
        assertThat(Files.readString(file)).startsWith("zip::text,at::timestamp,n::number\n");
        assertThat(Reading.of(home, file))
                .hasToString("zip text [90210]; at timestamp [2024-03-06T00:00:00]; n number []");
    }

    @Test
    void formulasAreGuardedUnlessTheRawFormIsAskedFor() {
        Reading.ofText(home, "a,=b\n=1+1,-5\n@x,inf\n");

        assertThat(Run.of(home, "export", "t").output()).isEqualTo("a,'=b\n'=1+1,-5\n'@x,inf\n");
        assertThat(Run.of(home, "export", "t", "--raw-csv").output()).isEqualTo("a,=b\n=1+1,-5\n@x,inf\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"table", "csv", "json"})
    void controlCharactersNeverReachATerminal(String format) {
        ByteArrayOutputStream screen = new ByteArrayOutputStream();
        byte[] csv = "name\u001b[2J,b\nthe first\u009b31m,and the \u202esecond\u007f\n".getBytes(UTF_8);
        Console terminal = new Console(
                new ByteArrayInputStream(csv), screen, screen, false, true, false, Map.of("TMPDIR", home.toString()));

        assertThat(new Cli(terminal, Disk.LOCAL).run(List.of("export", "-", "--format", format)))
                .isZero();
        assertThat(screen.toString(UTF_8))
                .contains("the first\\u009b31m")
                .doesNotContain("\u001b", "\u009b", "\u202e", "\u007f");
    }

    @Test
    void wideCharactersAlign() {
        Reading.ofText(home, "a,b\n東京,1\n👨‍🎨,2\nq\u0301,3\n");

        assertThat(Run.of(home, "export", "t", "--format", "table").output())
                .isEqualTo("a     b\n----  -\n東京  1\n👨‍🎨    2\nq\u0301     3\n");
    }
}
