package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import org.adit.server.testing.Project;
import org.junit.jupiter.api.Test;

/** Runs the tests of the Python package on this build, with $ADIT_PYTHON or else a python3 that has the libraries. */
class PythonPackageIT {
    @Test
    void itsTestsPass() throws Exception {
        String named = System.getenv("ADIT_PYTHON");
        String python = named != null ? named : "python3";
        assumeTrue(named != null || hasLibraries(python), "there is no Python with pandas, pyarrow and pytest");
        Path folder = Project.ROOT.resolve("python");
        PythonVerbs.main(new String[] {folder.resolve("adit/_verbs.py").toString()});
        ProcessBuilder command = new ProcessBuilder(python, "-m", "pytest", "--quiet", "--tb=short")
                .directory(folder.toFile())
                .redirectErrorStream(true);
        command.environment().put("ADIT_JAVA_HOME", System.getProperty("java.home"));
        command.environment().put("ADIT_CLASSPATH", System.getProperty("java.class.path"));

        Process tests = command.start();

        String output = new String(tests.getInputStream().readAllBytes(), UTF_8);
        assertThat(tests.waitFor()).as(output).isZero();
    }

    private static boolean hasLibraries(String python) throws InterruptedException {
        try {
            return new ProcessBuilder(python, "-c", "import pandas, pyarrow, pytest")
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException absent) {
            return false;
        }
    }
}
