package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableFiles;
import org.adit.server.ingest.source.TablePart;
import org.adit.server.service.verb.FileSource;
import org.adit.server.storage.Disk;
import org.adit.server.storage.TableName;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What can be tried of Windows on Jimfs' imitation of its file system, which maps no files. */
class WindowsPathsTest {
    private final FileSystem windows = Jimfs.newFileSystem(Configuration.windows());

    @AfterEach
    void close() throws IOException {
        windows.close();
    }

    @Test
    void partitionsAreFoundBehindBackslashes() throws IOException {
        Path part = windows.getPath("C:\\lake\\year=2024\\a.csv");
        Files.createDirectories(part.getParent());
        Files.writeString(part, "x\n1\n");
        String typed = FileSource.withSlashes("C:\\lake", windows);

        assertThat(TableFiles.expand(typed, windows.getPath(typed), Reporter.SILENT))
                .singleElement()
                .extracting(TablePart::partitionsAbove)
                .isEqualTo("year=2024/");
        assertThat(TableName.suggestFor(FileSource.withSlashes("C:\\data\\sales.csv", windows)))
                .isEqualTo("sales");
        assertThat(FileSource.withSlashes("jdbc:sqlite:C:\\a.db", windows)).isEqualTo("jdbc:sqlite:C:\\a.db");
    }

    @Test
    void foldersAndTemporaryFilesNeedNoPosix() throws IOException {
        Path folder = windows.getPath("C:\\Users\\ann\\.adit\\tables");

        Disk.LOCAL.createFolder(folder);

        try (Disk.Handle file = Disk.LOCAL.createTemporary(folder)) {
            file.write(0, ByteBuffer.wrap(new byte[] {4, 2}));
            assertThat(file.stream().readAllBytes()).containsExactly(4, 2);
        }
    }

    @Test
    void anOutputFileIsReplaced() throws IOException {
        Path file = Files.writeString(windows.getPath("C:\\work\\out.csv"), "old");

        Destination.write(file, output -> output.write("new"));

        assertThat(Files.readString(file)).isEqualTo("new");
    }

    @Test
    void aSegmentThatCannotBeDeletedYetIsSweptLater(@TempDir Path home) throws IOException {
        Disk keepsSegments = (Disk) Proxy.newProxyInstance(
                Disk.class.getClassLoader(), new Class<?>[] {Disk.class}, (disk, method, arguments) -> {
                    if (method.getName().equals("delete")
                            && arguments[0].toString().contains("segment-")) {
                        throw new AditException(ErrorCode.IO, "the file is in use");
                    }
                    return method.invoke(Disk.LOCAL, arguments);
                });
        for (String rows : List.of("x\n1\n", "x\n2\n", "x\n3\n")) {
            assertThat(Run.of(home, keepsSegments, rows.getBytes(UTF_8), "load", "-", "--as", "t")
                            .errors())
                    .isEmpty();
        }
        assertThat(Run.of(home, "export", "t").output()).endsWith("\n3\n");
        assertThat(Run.of(home, keepsSegments, new byte[0], "drop", "t").status())
                .isZero();
        assertThat(home.resolve("data/tables/t")).isNotEmptyDirectory();

        Run.of(home, "load", Project.EXAMPLE, "--as", "other");

        assertThat(home.resolve("data/tables/t")).doesNotExist();
    }
}
