package org.adit.server.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RefusedExportTest {
    @TempDir
    Path home;

    @Test
    void aRefusedExportStoresNothing() throws IOException {
        Path file = Files.writeString(
                home.resolve("t.csv"), "x,y\n" + "1,a class with a control\u0001 in it\n2,b\n".repeat(50));
        assertThat(Run.of(home, "tree", file, "--target", "y", "--as", "m", "--pmml", home.resolve("m.pmml"))
                        .errors())
                .contains("XML cannot hold");
        assertThat(Run.of(home, "rules", file, "--target", "y=b", "--where", "sample(0.9, 7)", "--sql", "--as", "r")
                        .errors())
                .contains("SQL");
        assertThat(Run.of(home, "tables").output()).contains("No tables");
    }
}
