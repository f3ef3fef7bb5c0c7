package org.adit.server.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.adit.server.storage.Disk;
import org.adit.server.testing.Project;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MemoryPoolTest {
    private static final long MB = 1 << 20;

    private final MemoryPool pool = new MemoryPool(40 * MB, 80 * MB, () -> {});

    @Test
    void basketsLeaveRunningSearchesTheirShare() {
        MemoryPool.Lease search = pool.lease();
        MemoryPool.Lease baskets = pool.lease();
        assertThatThrownBy(() -> baskets.reserve(75 * MB, "the baskets"))
                .hasMessageContaining("other statements hold 12 of the 80 MB");
        search.close();
        baskets.reserve(75 * MB, "the baskets");
        assertThat(baskets.reserved()).isEqualTo(75 * MB);
    }

    @Test
    void aSearchBesideLargeBasketsGetsItsTwentieth() {
        pool.lease().reserve(60 * MB, "the baskets");
        assertThat(pool.lease().share()).isEqualTo(2 * MB);
    }

    @Test
    void aStatementOfTheLocalShellHasAsMuchMemoryAsACommand(@TempDir Path home) {
        Run.of(home, "load", Project.EXAMPLE, "--as", "t");
        Run command = Run.of(home, "tree", "t", "--target", "accident", "--trace");
        byte[] statement = "tree(t, target: accident, trace: true)\n".getBytes(UTF_8);
        assertThat(scansOf(Run.of(home, Disk.LOCAL, statement, "shell")))
                .isNotEmpty()
                .isEqualTo(scansOf(command));
    }

    private static List<String> scansOf(Run run) {
        return Pattern.compile("\\d+ scans?")
                .matcher(run.errors() + run.output())
                .results()
                .map(MatchResult::group)
                .toList();
    }
}
