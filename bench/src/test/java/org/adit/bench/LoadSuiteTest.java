package org.adit.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import org.adit.protocol.api.Adit;
import org.adit.server.embed.EmbeddedAdit;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LoadSuiteTest {
    @ParameterizedTest
    @EnumSource(LoadFile.class)
    void duckDbLoadsTheSameValues(LoadFile kind) throws IOException, SQLException {
        try (Bench bench = new Bench(2, 1, false);
                Adit adit = EmbeddedAdit.open(bench.folder)) {
            Path csv = kind.write(bench.folder, 3_000_000);
            Path database = bench.folder.resolve("peer.duckdb");

            assertThat(adit.load(csv, "t")).isEqualTo(LoadSuite.onDuckDb(csv, database, 2, true));
            assertThat(LoadSuite.profileOf(adit)).isEqualTo(LoadSuite.profileOf(database, kind));
        }
    }
}
