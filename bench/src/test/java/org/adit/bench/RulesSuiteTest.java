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
    @CsvSource({"NARROW, 20000", "AGRAWAL, 4000"})
    void duckDbFindsAditsRules(Workload workload, long rows) throws IOException, SQLException {
        try (Bench bench = new Bench(2, 1, false)) {
            Path csv = bench.write(workload, rows);
            try (Table table = bench.load(csv);
                    DuckTable duck = new DuckTable(csv, workload, 2)) {
                List<RulesSuite.Found> expected = RulesSuite.onAdit(workload, table, bench.workers);
                assertThat(expected).hasSize(10);
                // Between them these have each choice of covers, grouping and cuts once or more.
                for (int i : List.of(0, 4, 9, 11, 13)) {
                    DuckSetup setup = DuckSetup.all().get(i);
                    assertThat(RulesSuite.onDuckDb(duck, setup, Double.POSITIVE_INFINITY))
                            .as("%s", setup)
                            .isEqualTo(expected);
                }
            }
        }
    }
}
