package org.adit.server.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.adit.server.storage.Disk;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Replays the seeds of each parser, and every input with which Jazzer has found a fault. */
class ReplayTest {
    @ParameterizedTest
    @EnumSource
    @Timeout(20)
    void succeedsOrGivesACodedError(Target target, @TempDir Path folder) {
        assertThat(Disk.LOCAL.list(
                        Path.of("src/test/resources/fuzz", target.name().toLowerCase(Locale.ROOT))))
                .isNotEmpty()
                .allSatisfy(input -> assertThatCode(() -> target.accept(Files.readAllBytes(input), folder))
                        .as(input.toString())
                        .doesNotThrowAnyException());
    }
}
