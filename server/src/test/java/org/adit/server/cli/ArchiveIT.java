package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchiveIT {
    @Test
    void runsWhereverItIsUnpacked(@TempDir Path home) throws Exception {
        Path folder = Files.createDirectory(home.resolve("any where"));
        String script = """
                tar -xzf "$1" --strip-components 1
                ./adit rules examples/insurance.csv --target accident=yes --top 1
                source scripts/completion.bash
                COMP_WORDS=(adit rules --qual); COMP_CWORD=2; COMP_LINE="adit rules --qual"
                _complete_adit 2>/dev/null; echo "${COMPREPLY[@]}"
                """;
        ProcessBuilder command = new ProcessBuilder("bash", "-c", script, "bash", System.getProperty("adit.archive"))
                .directory(folder.toFile())
                .redirectErrorStream(true);
        command.environment().put("ADIT_JAVA_HOME", System.getProperty("java.home"));
        Process process = command.start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .contains("age >= 58 and carprice >= 50000")
                .endsWith("--quality\n");
        assertThat(folder.resolve("target")).doesNotExist();
    }
}
