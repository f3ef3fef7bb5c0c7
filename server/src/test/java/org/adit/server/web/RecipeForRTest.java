package org.adit.server.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.adit.server.testing.Project;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's recipe for R, where R and httr2 are installed. */
class RecipeForRTest {
    @Test
    void aDataFrameGetsItsRules(@TempDir Path home) throws Exception {
        assumeTrue(hasLibraries(), "there is no R with httr2 and jsonlite");
        String recipe = Files.readString(Project.ROOT.resolve("docs/reference/r.md"))
                .split("```r\n", 2)[1]
                .split("```", 2)[0];
        try (TestServer server = new TestServer(home).start()) {
            Path script = Files.writeString(
                    home.resolve("recipe.R"), recipe.replace("http://localhost:7274/", server.page()));

            Process r = new ProcessBuilder("Rscript", script.toString())
                    .directory(Project.ROOT.toFile())
                    .redirectErrorStream(true)
                    .start();

            assertThat(new String(r.getInputStream().readAllBytes(), UTF_8))
                    .containsPattern("age >= 58 and carprice >= 50000 +788");
            assertThat(r.waitFor()).isZero();
        }
    }

    private static boolean hasLibraries() throws InterruptedException {
        try {
            return new ProcessBuilder("Rscript", "-e", "library(httr2); library(jsonlite)")
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException absent) {
            return false;
        }
    }
}
