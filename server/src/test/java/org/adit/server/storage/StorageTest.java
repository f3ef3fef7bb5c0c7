package org.adit.server.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.server.kernel.Words;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.roaringbitmap.RoaringBitmap;

class StorageTest {
    private static final TableName NAME = new TableName("t");
    private static final String OLD = "a,b\n1,x\n2,y\n";
    private static final String NEW = "c\n7\n8\n9\n";

    @TempDir
    Path home;

    private DataFolder data() {
        return new DataFolder(Disk.LOCAL, home.resolve("data"));
    }

    private void store(String csv) {
        try (TableChange change = data().change(NAME)) {
            change.replace(TestTables.content(csv));
        }
    }

    private List<Path> files() {
        return Disk.LOCAL.list(home.resolve("data/tables/t"));
    }

    private void readEverything() {
        try (Table table = data().open(NAME)) {
            for (int i = 0; i < table.info().columns().size(); i++) {
                StoredColumn column = table.segments().getFirst().column(i);
                assertThat(List.of(column.dictionary(), column.codes(), column.bins(), column.tidBitmaps()))
                        .doesNotContainNull();
            }
        }
    }

    private void assertRefused(Path file, byte[] content, ErrorCode code) throws IOException {
        Files.write(file, content);
        assertThatThrownBy(this::readEverything)
                .hasMessageContaining(file.toString())
                .isInstanceOfSatisfying(
                        AditException.class, e -> assertThat(e.code()).isEqualTo(code));
    }

    @Test
    void everyFlippedByteAndEveryTruncationIsNoticed() throws IOException {
        store(IntStream.range(0, 260)
                .mapToObj(i -> i + "," + (i % 3 == 0 ? "x" : "y"))
                .collect(Collectors.joining("\n", "wide,narrow\n", "")));
        assertThat(files()).hasSize(2);
        for (Path file : files()) {
            byte[] sound = Files.readAllBytes(file);
            for (int at = 0; at < sound.length; at += sound.length < 1000 ? 1 : 5) {
                byte[] flipped = sound.clone();
                flipped[at] ^= (byte) (1 << (at % 8));
                assertRefused(file, flipped, ErrorCode.CORRUPT);
                if (at % 7 == 0) {
                    assertRefused(file, Arrays.copyOf(sound, at), ErrorCode.CORRUPT);
                }
            }
            Files.write(file, sound);
        }
        readEverything();
    }

    @ParameterizedTest
    @CsvSource({"3, FORMAT_TOO_NEW", "0, FORMAT_TOO_OLD"})
    void anotherFormatIsRefusedByName(short version, ErrorCode code) throws IOException {
        store(OLD);
        Path manifest = files().getFirst();
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(manifest))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putShort(4, version);
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.array(), 0, bytes.capacity() - 8);
        assertRefused(
                manifest,
                bytes.putLong(bytes.capacity() - 8, checksum.getValue()).array(),
                code);
    }

    @Test
    void openingReadsNoColumn() throws IOException {
        store(OLD);
        Path segment = files().getLast();
        Files.write(segment, new byte[(int) Files.size(segment)]);
        try (Table table = data().open(NAME)) {
            assertThat(table.info().rows()).isEqualTo(2);
            assertThat(table.info().column("b")).isEqualTo(new ColumnInfo("b", ColumnType.TEXT, 2, 0));
            assertThatThrownBy(() -> table.segments().getFirst().column(0)).hasMessageContaining("is damaged");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
 load - --as t         | 7 8
 append - --to t       | 1 2 3 4 5 6 7 8
 delete t --where a>=4 | 1 2 3
 """)
    void aFullDiskAtAnyStepLeavesOneWholeVersion(String command, String after) {
        int keptOld = 0;
        for (int step = 0; ; step++) {
            // Three segments, so that an append also merges.
            store("a\n1\n2\n");
            for (String rows : List.of("a\n3\n4\n", "a\n5\n6\n")) {
                assertThat(Run.of(home, Disk.LOCAL, rows.getBytes(UTF_8), "append", "-", "--to", "t")
                                .status())
                        .isZero();
            }
            List<Path> before = files();
            assertThat(before).hasSize(4);
            FailingDisk disk = new FailingDisk(step);
            Run run = Run.of(home, disk, "a\n7\n8\n".getBytes(UTF_8), (Object[]) (command + " --threads 1").split(" "));
            readEverything();
            if (column().equals("1 2 3 4 5 6")) {
                keptOld++;
                assertThat(run.status()).isEqualTo(1);
                assertThat(run.errors()).contains("the disk is full").hasLineCount(1);
                assertThat(files()).isEqualTo(before);
            } else {
                assertThat(column()).isEqualTo(after);
            }
            if (!disk.hasFailed()) {
                assertThat(run.status()).isZero();
                break;
            }
        }
        assertThat(keptOld).isGreaterThan(10);
    }

    private String column() {
        try (Table table = data().open(NAME)) {
            return TestTables.cells(table).get("a").stream()
                    .map(Value::toString)
                    .collect(Collectors.joining(" "));
        }
    }

    @Test
    void verifyNamesADamagedFileAndAQueryFails() throws IOException {
        store(OLD);
        assertThat(Run.of(home, Disk.LOCAL, "a,b\n3,z\n".getBytes(UTF_8), "append", "-", "--to", "t")
                        .status())
                .isZero();
        Run sound = Run.of(home, "rules", "t", "--target", "b=x");
        for (Path file : files()) {
            byte[] bytes = Files.readAllBytes(file);
            for (int at = 0; at < bytes.length; at += 41) {
                byte[] flipped = bytes.clone();
                flipped[at] ^= 1;
                for (byte[] damaged : List.of(flipped, Arrays.copyOf(bytes, at))) {
                    Files.write(file, damaged);
                    assertThat(Run.of(home, "verify", "t").errors()).contains(file + " is damaged");
                    Run query = Run.of(home, "rules", "t", "--target", "b=x");
                    assertThat(query.equals(sound)
                                    || (query.status() == 1 && query.output().isEmpty()))
                            .isTrue();
                }
            }
            Files.write(file, bytes);
        }
        assertThat(Run.of(home, "verify", "t").status()).isZero();
    }

    @Test
    void aReaderKeepsItsVersion() {
        store(OLD);
        try (Table before = data().open(NAME)) {
            store(NEW);
            assertThat(data().describe(NAME).info().version())
                    .isNotEqualTo(before.info().version());
            assertThat(Run.of(home, "drop", "t").status()).isZero();
            assertThat(TestTables.cells(before)).hasToString("{a=[1, 2], b=[x, y]}");
        }
        assertThat(home.resolve("data/tables")).isEmptyDirectory();
    }

    @Test
    void aSecondWriterIsRefused() {
        try (TableChange first = data().change(NAME)) {
            assertThatThrownBy(() -> data().change(new TableName("other")))
                    .hasMessageContaining("another Adit is writing");
            first.replace(TestTables.content(OLD));
        }
        store(NEW);
    }

    @Test
    void dropLeavesForeignFiles() throws IOException {
        store(OLD);
        Path notes = Files.writeString(home.resolve("data/tables/t/notes.txt"), "mine");
        assertThat(Run.of(home, "drop", "t").status()).isZero();
        assertThat(files()).containsExactly(notes);
        assertThat(data().names()).isEmpty();
    }

    @Test
    void aDamagedTableIsListedAndCanBeDropped() throws IOException {
        store(OLD);
        Files.writeString(files().getFirst(), "rubbish");
        assertThat(Run.of(home, "tables").errors()).contains("manifest.adit is damaged");
        assertThat(Run.of(home, "drop", "t").status()).isZero();
        assertThat(files()).isEmpty();
    }

    @Property(seed = "5", tries = 8)
    void tidBitmapsReadAsTheLibraryWroteThem(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        RoaringBitmap rows = new RoaringBitmap();
        for (int block = 0; block < 4; block++) {
            int count = List.of(0, 1, 4096, 4097, 65_536).get(random.nextInt(5));
            int stride = random.nextInt(1000) * 2 + 1;
            for (int i = 0; i < count; i++) {
                rows.add(block << 16 | ((i * stride) & 0xffff));
            }
        }
        rows.runOptimize();
        TidBitmap stored = new TidBitmap(TidBitmap.encode(rows), 4 << 16, "t");
        long[] expected = Arrays.copyOf(org.roaringbitmap.BitSetUtil.toLongArray(rows), 4 * 1024);
        long[] words = new long[1024];
        for (int block = 0; block < 4; block++) {
            if (stored.isList(block)) {
                char[] listed = new char[4096];
                Words.fromRows(listed, stored.readList(block, listed), words);
            } else {
                stored.readWords(block, words);
            }
            assertThat(words).isEqualTo(Arrays.copyOfRange(expected, block * 1024, block * 1024 + 1024));
        }
    }

    @Test
    void adultTakesLessRoomThanItsCsv() throws IOException {
        Path adult = Project.publicTable("adult.csv");
        store(Files.readString(adult));
        assertThat(files().stream().mapToLong(file -> file.toFile().length()).sum())
                .isLessThan(Files.size(adult) / 2);
    }
}
