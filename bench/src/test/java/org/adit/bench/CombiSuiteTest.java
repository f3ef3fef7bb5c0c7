package org.adit.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import org.adit.server.storage.Table;
import org.junit.jupiter.api.Test;

class CombiSuiteTest {
    @Test
    void aditAndDuckDbCountTheSameCells() throws Exception {
        try (Bench bench = new Bench(2, 1, false)) {
            List<List<Integer>> triples = CombiSuite.combinations(6, 3);
            Path csv = CombiSuite.write(bench, 6, 40, 5000);
            try (Table table = bench.load(csv);
                    Connection duck = CombiSuite.load(bench, csv);
                    Statement sql = duck.createStatement()) {
                List<Long> expected = CombiSuite.onAdit(bench, table, triples, 40);

                assertThat(expected.getFirst()).isGreaterThan(20_000);
                assertThat(CombiSuite.SETUPS)
                        .allSatisfy(setup -> assertThat(CombiSuite.onDuckDb(sql, setup, triples, 40))
                                .isEqualTo(expected));
            }
        }
    }
}
