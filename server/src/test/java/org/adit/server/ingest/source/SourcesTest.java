package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.adit.client.AditClient;
import org.adit.protocol.Limits;
import org.adit.server.storage.Disk;
import org.adit.server.testing.Project;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourcesTest {
    private static final String TABLE = "name text [Al, Bo]; age number [3, 4.5]";
    private static final byte[] CSV = "name,age\nAl,3\nBo,4.5\n".getBytes(UTF_8);
    private static final Map<String, byte[]> HALVES = Map.of(
            "1.csv",
            "name,age\nAl,3\n".getBytes(UTF_8),
            "more/2.jsonl",
            "{\"AGE\": 4.5, \"Name\": \"Bo\"}".getBytes(UTF_8),
            "__MACOSX/._1.csv",
            new byte[9],
            "_SUCCESS",
            new byte[0]);

    @TempDir
    Path home;

    private static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream output = new GZIPOutputStream(packed)) {
            output.write(content);
        }
        return packed.toByteArray();
    }

    private static byte[] zip(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipOutputStream output = new ZipOutputStream(packed)) {
            for (var file : files.entrySet()) {
                output.putNextEntry(new ZipEntry(file.getKey()));
                output.write(file.getValue());
            }
        }
        return packed.toByteArray();
    }

    private static byte[] tar(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (TarArchiveOutputStream output = new TarArchiveOutputStream(packed)) {
            for (var file : new TreeMap<>(files).entrySet()) {
                TarArchiveEntry entry = new TarArchiveEntry("./" + file.getKey());
                entry.setSize(file.getValue().length);
                output.putArchiveEntry(entry);
                output.write(file.getValue());
                output.closeArchiveEntry();
            }
        }
        return packed.toByteArray();
    }

    private static byte[] workbook() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(bytes, "test", "1.0")) {
            Worksheet staff = workbook.newWorksheet("Staff");
            staff.value(0, 1, "Our staff");
            staff.value(2, 1, "name");
            staff.value(2, 2, "age");
            staff.value(3, 1, " Al ");
            staff.value(3, 2, 3);
            staff.value(5, 1, "Bo");
            staff.value(5, 2, 4.5);
            Worksheet kinds = workbook.newWorksheet("Kinds");
            List<String> formats = List.of("dd/mm/yyyy", "yyyy-mm-dd hh:mm", "h:mm", "00000", "[Red]0.0 \"days\"");
            List<Double> values = List.of(45356.0, 45356.4375, 0.75, 501.0, 2.5);
            for (int column = 0; column < formats.size(); column++) {
                kinds.value(0, column, "c" + column);
                kinds.value(1, column, values.get(column));
                kinds.style(1, column).format(formats.get(column)).set();
            }
            kinds.value(0, 5, "flag");
            kinds.value(1, 5, true);
        }
        return bytes.toByteArray();
    }

    @Test
    void archivesAreUnpackedFromFilesAndFromStandardInput() throws IOException {
        byte[] twoMembers = ByteBuffer.allocate(1000)
                .put(gzip(Arrays.copyOf(CSV, 12)))
                .put(gzip(Arrays.copyOfRange(CSV, 12, CSV.length)))
                .array();
        for (byte[] archive : List.of(
                gzip(CSV),
                twoMembers,
                zip(Map.of("data", CSV)),
                zip(HALVES),
                gzip(tar(HALVES)),
                zip(Map.of("a.csv.gz", gzip(CSV))))) {
            Reading reading = Reading.of(home, Reading.write(home, "packed", archive));

            assertThat(reading).hasToString(TABLE);
            assertThat(reading.warnings()).isEmpty();
            assertThat(Run.of(home, Disk.LOCAL, archive, "export", "-").output())
                    .isEqualTo(new String(CSV, UTF_8));
        }
    }

    @Test
    void severalFilesAreOneTableHereAndOnAServer() {
        HALVES.forEach((name, content) -> Reading.write(home, "in/" + name, content));
        Reading.write(home, "in/chart.png", new byte[1]);
        Path folder = home.resolve("in");

        assertThat(Reading.of(home, folder.resolve("1.csv"), folder.resolve("more/2.jsonl")))
                .hasToString(TABLE);
        Run local = Run.of(home, "export", folder);
        assertThat(local.output()).isEqualTo(new String(CSV, UTF_8));
        assertThat(local.errors()).contains("left out chart.png");
        TestServer server = new TestServer(home);
        server.importFolder = folder;
        try (TestServer running = server.start();
                AditClient client = running.client()) {
            assertThat(Run.of(home, "export", folder, "--connect", "127.0.0.1:" + running.port()))
                    .isEqualTo(local);
            assertThat(client.load(folder, "uploaded")).isEqualTo(2);
            assertThat(client.execute("load(\"1.csv\", \"more\", as: imported)").summaryCount("rows"))
                    .isEqualTo(2);
        }
    }

    @Test
    void aLinkOutOfAnImportedFolderIsNotFollowed() throws IOException {
        Reading.write(home, "in/sub/a.csv", CSV);
        Files.createSymbolicLink(home.resolve("in/sub/b.csv"), Reading.write(home, "secret.csv", CSV));
        TestServer server = new TestServer(home);
        server.importFolder = home.resolve("in");
        try (TestServer running = server.start();
                AditClient client = running.client()) {
            assertThatThrownBy(() -> client.execute("describe(\"sub\")")).hasMessageContaining("no file sub/b.csv");
        }
    }

    @Test
    void filesWithOtherColumnsAreRefused() {
        Run run = Run.of(
                home,
                "describe",
                Reading.write(home, "a.csv", CSV),
                Reading.write(home, "b.csv", "name,size\nCy,1\n".getBytes(UTF_8)));

        assertThat(run.errors()).contains("b.csv needs the columns of", "lacks age, and has size too");
    }

    @Test
    void aSheetIsReadWithItsDatesAndWithoutItsTitle() throws IOException {
        Path file = Reading.write(home, "t.xlsx", workbook());

        Reading first = Reading.of(home, file);
        assertThat(first).hasToString(TABLE);
        assertThat(first.warnings()).contains("choose with --sheet from: Staff, Kinds", "above row 3");
        assertThat(Reading.of(home, file, "--sheet", "kinds"))
                .hasToString(
                        "c0 date [2024-03-05]; c1 timestamp [2024-03-05T10:30:00]; c2 time [18:00:00]; c3 text [00501]; c4 number [2.5]; flag boolean [true]");
        assertThat(Run.of(
                        home, Disk.LOCAL, workbook(), "export", "-", "--sheet", "1", "--skip", "2", "--skip-last", "1"))
                .isEqualTo(new Run(0, "name,age\nAl,3\n", ""));
        assertThat(Run.of(home, "describe", file, "--sheet", "3").errors()).contains("has no sheet 3");
    }

    @Test
    void aWorkbookFromExcelEqualsItsGermanCsv() {

        Reading sheet = Reading.of(home, Project.publicTable("airquality.xlsx"));
        Reading text = Reading.of(home, Project.publicTable("airquality-decimal-comma.csv"));

        assertThat(sheet.types()).isEqualTo(text.types());
        assertThat(sheet.cells().get("Date")).isEqualTo(text.cells().get("Date"));
        assertThat(sheet.cells().get("CO(GT)")).isEqualTo(text.cells().get("CO(GT)"));
    }

    @Test
    void arffKeepsItsTypes() {
        assertThat(Reading.ofText(home, """
                % a comment
                @RELATION 'a test'
                @attribute 'the class' {1, 2}
                @attribute size REAL % in metres
                @attribute note string
                @attribute day date "dd.MM.yyyy"
                @data
                2, 1.5, 'it\\'s, so', 05.03.2024
                ?,?,50%,?
                {1 7, 3 '06.03.2024'}
                """))
                .hasToString(
                        "the class text [2, , 1]; size number [1.5, , 7]; note text [it's, so, 50%, ]; day date [2024-03-05, , 2024-03-06]");
    }

    @Test
    void jsonKeysBecomeColumnsWheneverTheyAppear() {
        String rows =
                "{\"id\": 9007199254740993, \"at\": null}\n\n{\"at\": {\"x\": 1.500}, \"tags\": [1, \"a\"], \"ok\": true}";
        String expected =
                "id number [9007199254740993, ]; at.x number [, 1.5]; tags text [, [1,\"a\"]]; ok boolean [, true]";

        assertThat(Reading.ofText(home, rows)).hasToString(expected);
        assertThat(Reading.ofText(home, "[" + rows.replace("\n\n", ",\n") + "]"))
                .hasToString(expected);
    }

    @Test
    void aBadSourceGetsOneMessageAndLeavesTheTable() throws IOException {
        byte[] noise = new byte[5000];
        new SplittableRandom(1).nextBytes(noise);
        byte[] endless = ("a,b\n" + "1,2\n".repeat(25_000_000)).getBytes(UTF_8);
        byte[] wrongSum = gzip(CSV);
        wrongSum[wrongSum.length - 6]++;
        byte[] sheet = workbook();
        String cell = "x".repeat(Limits.MAX_RECORD_BYTES + 1);
        List<Map.Entry<byte[], String>> sources = List.of(
                Map.entry(noise, "holds binary data"),
                Map.entry(new byte[5000], "holds binary data"),
                Map.entry("%PDF-1.7\n".getBytes(UTF_8), "no table"),
                Map.entry(Arrays.copyOf(gzip(CSV), 25), "broken archive (it is cut short)"),
                Map.entry(wrongSum, "broken archive"),
                Map.entry(Arrays.copyOf(sheet, sheet.length / 2), "broken archive"),
                Map.entry(zip(Map.of("[Content_Types].xml", CSV, "xl/workbook.xml", CSV)), "broken workbook"),
                Map.entry(zip(Map.of("[Content_Types].xml", CSV, "word/document.xml", CSV)), "no .xlsx workbook"),
                Map.entry(gzip(endless), "expands to more than 200 times"),
                Map.entry(zip(Map.of("a.csv", endless)), "expands to more than 200 times"),
                Map.entry(gzip(gzip(gzip(gzip(CSV)))), "more than 3 archives"),
                Map.entry(("a\n" + cell).getBytes(UTF_8), "line 2 starts a record of more than 16 MB"),
                Map.entry(
                        ("a,b\n1,2\n" + ",".repeat(9_000_000) + "x\n").getBytes(UTF_8), "line 3 has too many columns"),
                Map.entry(("{\"a\": \"" + cell + "\"}").getBytes(UTF_8), "16 MB"),
                Map.entry("{\"a\": 1}\n{\"a\": }\n".getBytes(UTF_8), "line 2 is not JSON"),
                Map.entry("{\"a\": 1, \"a\": 2}".getBytes(UTF_8), "the key a twice"),
                Map.entry("@relation r\n@attribute a real\n@data\n1,2\n".getBytes(UTF_8), "line 4 has more values"));
        Reading.of(home, Reading.write(home, "good.csv", CSV));

        for (var source : sources) {
            Run run = Run.of(home, "load", Reading.write(home, "bad", source.getKey()), "--as", "t");

            assertThat(run.errors()).contains(source.getValue()).hasLineCount(1);
            assertThat(run.status()).isOne();
            assertThat(Run.of(home, "export", "t").output()).isEqualTo(new String(CSV, UTF_8));
        }
    }

    @Test
    void partsWithoutAHeaderKeepAllTheirRows() {
        Map.of("part-0", "1,a\n", "part-1", "2,b\n3,c\n", "part-2", ",d\n")
                .forEach((name, rows) -> Reading.write(home, "out/" + name, rows.getBytes(UTF_8)));

        assertThat(Reading.of(home, home.resolve("out")))
                .hasToString("column1 number [1, 2, 3, ]; column2 text [a, b, c, d]");
    }
}
