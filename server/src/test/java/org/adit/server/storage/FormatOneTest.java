package org.adit.server.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.adit.protocol.Value;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The folder in the test resources was written in format 1, and every later version must read it. Never rewrite it. */
class FormatOneTest {
    @Test
    void opensWhole(@TempDir Path home) {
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
