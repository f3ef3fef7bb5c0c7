package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.adit.client.AditClient;
import org.adit.server.storage.Disk;
import org.adit.server.testing.Project;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sources that declare their types. The binary files were written by pyarrow, pandas, delta-rs and openpyxl. */
class TypedSourcesTest {
    private static final Path FILES = Path.of("src/test/resources/misread");

    @TempDir
    Path home;

    private Reading read(String name, Object... options) {
        return Reading.of(
                home,
                Stream.concat(Stream.of(FILES.resolve(name)), Stream.of(options))
                        .toArray());
    }

    private Path write(String name, String text) {
        return Reading.write(home, name, text.getBytes(UTF_8));
    }

    @Test
    void parquetKeepsEveryType() {
        Reading table = read("all-types-brotli.parquet");
        assertThat(table.toString().split("; ", 0))
                .containsExactly(
                        "i number [1, , 3]",
                        "u text [1, 18446744073709551615, ]",
                        "f number [0.1, , ]",
                        "h number [0.5, , 2]",
                        "dec number [1.1, , -2.25]",
                        "wide number [0.12345678901234568, 0.12345678901234568, ]",
                        "code text [10-11-12, 11-12-13, ]",
                        "q text [?, NA, é]",
                        "iso date [2024-01-02, , 2024-03-04]",
                        "yn text [Yes, yes, no]",
                        "d date [2024-01-02, , 0001-01-01]",
                        "ts timestamp [2023-11-14T22:13:20.123456, , 1970-01-01T00:00:00]",
                        "t time [01:02:03, , 23:00:00]",
                        "b boolean [true, , false]",
                        "s.a number [1, , ]",
                        "s.b text [x, , z]",
                        "l text [[1], [], ]",
                        "bin text [\\x0001, ab, ]",
                        "a.b number [1, 2, 3]");
        assertThat(table.warnings()).contains("wide has '0.12345678901234567890123'", "finer than a microsecond");
        assertThat(read("int96.parquet").cells().get("ts")).startsWith("2023-11-14T22:13:20.123456", "");
    }

    @Test
    void optionsApplyToTypedValues() {
        Reading table =
                read("all-types-brotli.parquet", "--type", "i=text,wide=text", "--also-missing", "1.10,0001-01-01");
        assertThat(table.toString())
                .contains(
                        "i text [1, , 3]",
                        "dec number [, , -2.25]",
                        "wide text [0.12345678901234567890123,",
                        "d date [2024-01-02, , ]");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "first-part-all-null | a number [1, 2, 3, 4]; z text [, , 1.10, 1.1]",
                "repeated-name.parquet | a number [1, 2]; a_2 number [3, 4]",
                "pandas-index.parquet | x number [1, 2, 3]",
                "pandas-types.parquet | wait number [3600, 1.5]; month date [2024-01-01, 2024-03-01]; year number [2020, 2021]",
                "mixed-units.xlsx | share number [0.15, 0.2]; price text [5, ¥700]; code text [1000, 1E3]; sum text [, ]",
                "schema-grew | a number [1, 2]; b text [, x]",
                "delta | id number [1, 2]; status text [paid, open]",
                "t.csv.zst | a number [1, 2]; b text [x, y]",
                "t.csv.br | a number [1, 2]; b text [x, y]",
                "t.csv.bz2 | a number [1, 2]; b text [x, y]"
            })
    void aSourceGivesItsRows(String name, String expected) {
        assertThat(read(name)).hasToString(expected);
    }

    @Test
    void aDeltaLogIsReplayedFromItsCheckpointHereAndOnAServer() {
        Reading table = read("delta-checkpoint");
        assertThat(IntStream.range(0, 4)
                        .mapToObj(row -> table.cells().values().stream()
                                .map(cells -> cells.get(row))
                                .collect(Collectors.joining("|"))))
                .containsExactlyInAnyOrder("0|1.1|a b/c", "1|1.10|", "3|1.10|", "4|1.1|a b/c");
        assertThat(table.cells().get("id")).hasSize(4);
        try (TestServer server = new TestServer(home.resolve("server")).start();
                AditClient client = server.client()) {
            client.load(FILES.resolve("delta-checkpoint"), "t");
            assertThat(client.execute("count(t)").map(row -> row.integer(0))).containsExactly(4L);
        }
    }

    @Test
    void aTableWhoseLogCannotBeFollowedIsRefused() throws IOException {
        write("iceberg/metadata/v1.metadata.json", "{}");
        write("iceberg/data/part.csv", "a\n1\n");
        write("hudi/.hoodie/hoodie.properties", "");
        write("hudi/part.csv", "a\n1\n");
        assertThat(Run.of(home, "describe", home.resolve("iceberg")).errors()).contains("Iceberg");
        assertThat(Run.of(home, "describe", home.resolve("hudi")).errors()).contains("Hudi");
        write("hudi/2024/03/part.csv", "a\n1\n");
        Run partition = Run.of(home, "describe", home.resolve("hudi/2024/03"));
        assertThat(partition.status()).isNotZero();
        assertThat(partition.errors()).contains("Hudi");
        String start = "{\"protocol\":{\"minReaderVersion\":3}}\n{\"metaData\":{\"schemaString\":\"{}\"}}\n";
        write("vectors/p.parquet", "");
        write(
                "vectors/_delta_log/" + "0".repeat(20) + ".json",
                start + "{\"add\":{\"path\":\"p.parquet\",\"deletionVector\":{\"cardinality\":1}}}");
        assertThat(Run.of(home, "describe", home.resolve("vectors")).errors()).contains("deletion vectors");
        write("gap/_delta_log/" + "0".repeat(19) + "1.json", start);
        assertThat(Run.of(home, "describe", home.resolve("gap")).errors()).contains("without version 0");
        try (Stream<Path> parts = Files.list(FILES.resolve("delta"))) {
            assertThat(Run.of(
                                    home,
                                    Stream.concat(Stream.of("describe"), parts.sorted())
                                            .toArray())
                            .errors())
                    .contains("name the table's folder");
        }
    }

    @Test
    void whatAShellMakesOfAPatternKeepsItsPartitions() {
        Path first = write("sales/year=2023/part.csv", "a\n1\n");
        Path second = write("sales/year=2024/part.csv", "a\n2\n");
        String expected = "a number [1, 2]; year number [2023, 2024]";
        assertThat(Reading.of(home, first, second)).hasToString(expected);
        assertThat(Reading.of(home, write("sales/_SUCCESS", ""), first.getParent(), second.getParent()))
                .hasToString(expected);
        Reading withOld = Reading.of(home, write("sales/_old/part.csv", "a\n3\n"), first, second);
        assertThat(withOld).hasToString(expected);
        assertThat(withOld.warnings()).contains("_old/part.csv");
    }

    @Test
    void damagedFilesEndInAnError() {
        assertThat(Run.of(home, "describe", FILES.resolve("second-member-cut.csv.gz"))
                        .errors())
                .contains("cut short");
        Path malformed = Project.ROOT.resolve("../shared/data/tables/nation.dict-malformed.parquet");
        assumeTrue(Files.exists(malformed));
        assertThat(Run.of(home, "describe", malformed).errors()).contains("runs past the end");
    }

    @Test
    void allMembersOfAGzipFileAreRead() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int member = 0; member < 50; member++) {
            try (OutputStream packed = new GZIPOutputStream(bytes)) {
                packed.write(((member == 0 ? "n\n" : "") + (member + "\n").repeat(100)).getBytes(UTF_8));
            }
        }
        assertThat(Run.of(home, Disk.LOCAL, bytes.toByteArray(), "describe", "-")
                        .output())
                .contains("5,000 rows");
    }

    @ParameterizedTest
    @ValueSource(strings = {"formats.xlsx", "strict.xlsx", "no-xl-folder.xlsx"})
    void workbooksKeepTimesDurationsAndText(String name) {
        assertThat(read(name))
                .hasToString(
                        "when timestamp [2024-03-05T10:30:00, 2024-03-05T11:30:00, 2024-03-05T12:30:00]; dur text [30:00:00, 30:00:00, 30:00:00]; "
                                + "ver text [1.1, 1.10, 2]; pct number [0.07, 0.14, 0.21]; eur number [5.5, 5.5, 5.5]; day date [2024-01-01, 2024-01-02, 2024-01-03]");
    }

    @Test
    void jsonStringsAreConvertedUnlessTwoWouldMerge() {
        assertThat(Reading.of(home, write("t.jsonl", """
            {"a":"7","b":"7","c":1.10,"d":"yes","e":"2024-01-02T10:00:00Z"}
            {"a":"8.5","b":"7.0","c":1.1,"d":"Y","e":"2024-01-02T11:00:00+01:00"}""")))
                .hasToString(
                        "a number [7, 8.5]; b text [7, 7.0]; c number [1.1, 1.1]; d text [yes, Y]; e timestamp [2024-01-02T10:00:00, 2024-01-02T10:00:00]");
    }

    @Test
    void aQuotedQuestionMarkIsAValueInArff() {
        Run described = Run.of(
                home,
                "describe",
                write("t.arff", "@relation r\n@attribute a {'?',x}\n@data\n'?'\n?\nx\n"),
                "--format",
                "csv");
        assertThat(described.output()).contains("a,text,2,1,?,x");
    }
}
