package org.adit.server.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Earlier versions wrote these folders of the test resources, and every later version must read them. Never rewrite
 * one. {@code scripts/record-release} adds a folder for a new release.
 */
class ReleasedDataTest {
    private static final Path RELEASES = Path.of("src/test/resources/releases");
    private static final Path INPUT = RELEASES.resolve("input");

    /** Sums of doubles may be taken in another order, which changes their last digits. */
    private static final double RELATIVE_TOLERANCE = 1e-9;

    static List<Path> releases() throws IOException {
        try (Stream<Path> entries = Files.list(RELEASES)) {
            return entries.filter(entry -> Files.isDirectory(entry) && !entry.equals(INPUT))
                    .sorted()
                    .toList();
        }
    }

    /** The record has two lines for each command: the command after a prompt, and the release's answer in JSON. */
    @ParameterizedTest
    @MethodSource("releases")
    void answersAsTheReleaseDid(Path release, @TempDir Path home) throws IOException {
        try (Stream<Path> files = Files.walk(release.resolve("data"))) {
            for (Path file : files.toList()) {
                Files.copy(file, home.resolve(release.relativize(file)));
            }
        }
        List<String> lines = Files.readAllLines(release.resolve("answers.txt"));
        assertThat(lines).isNotEmpty();
        for (int line = 0; line < lines.size(); line += 2) {
            String command = lines.get(line).substring("$ ".length()).replace("INPUT", INPUT.toString());
            Run run = Run.of(home, Run.wordsOf(command + " --format json").toArray());
            assertIncludes(run.json(), JsonMapper.shared().readTree(lines.get(line + 1)), command + ": ");
        }
    }

    /** A later version may add fields to an answer, but must keep those that the release had. */
    private static void assertIncludes(JsonNode actual, JsonNode released, String place) {
        assertThat(actual.getNodeType()).as("%s", place).isEqualTo(released.getNodeType());
        if (released.isObject()) {
            released.forEachEntry((name, value) -> assertIncludes(actual.path(name), value, place + "/" + name));
        } else if (released.isArray()) {
            assertThat(actual.size()).as("%s, its length", place).isEqualTo(released.size());
            for (int i = 0; i < released.size(); i++) {
                assertIncludes(actual.get(i), released.get(i), place + "/" + i);
            }
        } else if (released.isFloatingPointNumber()) {
            double expected = released.doubleValue();
            assertThat(actual.doubleValue())
                    .as("%s", place)
                    .isCloseTo(expected, within(RELATIVE_TOLERANCE * Math.abs(expected)));
        } else {
            assertThat(actual.toString()).as("%s", place).isEqualTo(released.toString());
        }
    }

    @Test
    void readsEveryCellOfFormatOne(@TempDir Path home) {
        Path data = Path.of("src/test/resources/format-1");
        assertThat(Run.of(home, "verify", "sample", "--data", data).output()).contains("600 rows in 2 segments");
        IntFunction<List<Value>> expected = row -> Arrays.asList(
                Value.of((1L << 60) + row),
                row % 7 == 0 ? null : Value.of(row / 4.0),
                Value.of("é" + row),
                Value.of(row % 3 == 0 ? "yes" : "no"));
        try (Table table = new DataFolder(Disk.LOCAL, data).open(new TableName("sample"))) {
            Map<String, List<Value>> cells = TestTables.cells(table);
            assertThat(cells.keySet()).containsExactly("whole", "fraction", "name", "flag");
            for (int row = 0; row < 600; row++) {
                int at = row;
                assertThat(cells.values().stream().map(column -> column.get(at)).toList())
                        .isEqualTo(expected.apply(row));
            }
        }
        assertThat(Run.of(
                                home,
                                "describe",
                                "sample",
                                "--data",
                                data,
                                "--where",
                                "flag = 'yes' and fraction > 100",
                                "--columns",
                                "name",
                                "--format",
                                "csv")
                        .output())
                .endsWith("name,text,57,0,é402,é597\n");
    }
}
