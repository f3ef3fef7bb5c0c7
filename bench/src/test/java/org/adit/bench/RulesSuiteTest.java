package org.adit.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.adit.server.storage.Table;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulesSuiteTest {
    @ParameterizedTest
    @CsvSource({"NARROW, 30000", "AGRAWAL, 20000"})
    void everySetupOfDuckDbFindsAditsRules(Workload workload, long rows) throws IOException, SQLException {
        try (Bench bench = new Bench(2, 1, false)) {
            Path csv = bench.write(workload, rows);
            try (Table table = bench.load(csv);
                    DuckTable duck = new DuckTable(csv, workload, 2)) {
                List<RulesSuite.Found> expected = RulesSuite.onAdit(workload, table, bench.workers);
                assertThat(expected).hasSize(10);
                for (DuckSetup setup : DuckSetup.all()) {
                    assertThat(RulesSuite.onDuckDb(duck, setup, Double.POSITIVE_INFINITY))
                            .as("%s", setup)
                            .isEqualTo(expected);
                }
            }
        }
    }
}
