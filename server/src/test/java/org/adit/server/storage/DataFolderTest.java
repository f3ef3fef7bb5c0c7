package org.adit.server.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
    @TempDir
    Path home;

    private void load(String name, String text) throws IOException {
        assertThat(Run.of(home, "load", Files.writeString(home.resolve("t.csv"), text), "--as", name)
                        .status())
                .isZero();
    }

    @Test
    void aWriterSweepsWhatKilledOnesLeftInAnyTable() throws IOException {
        load("kept", "a\n1\n");
        load("damaged", "a\n1\n");
        Path tables = home.resolve("data/tables");
        Path stray = Files.createFile(tables.resolve("kept").resolve(Manifest.newSegmentName()));
        Path foreign = Files.createFile(tables.resolve("kept/notes.txt"));
        Files.createFile(Files.createDirectory(tables.resolve("first")).resolve(Manifest.newSegmentName()));
        Files.writeString(tables.resolve("damaged").resolve(Manifest.FILE_NAME), "?");
        load("other", "a\n2\n");
        assertThat(stray).doesNotExist();
        assertThat(tables.resolve("first")).doesNotExist();
        assertThat(foreign).exists();
        assertThat(Disk.LOCAL.list(tables.resolve("damaged"))).hasSize(2);
        assertThat(Run.of(home, "export", "kept").output()).isEqualTo("a\n1\n");
    }

    @Test
    void aKeptTableIsMappedOnceAndFollowsOtherWriters() throws IOException {
        load("t", "a\n1\n");
        TableName name = new TableName("t");
        try (DataFolder folder = new DataFolder(Disk.LOCAL, home.resolve("data")).keepingOpen();
                Table first = folder.open(name);
                Table again = folder.open(name)) {
            assertThat(again).isSameAs(first);
            load("t", "a\n1\n2\n");
            try (Table changed = folder.open(name)) {
                assertThat(changed.info().rows()).isEqualTo(2);
            }
            Run.of(home, "drop", "t");
            assertThatThrownBy(() -> folder.open(name)).hasMessageContaining("no table t");
        }
    }
}
