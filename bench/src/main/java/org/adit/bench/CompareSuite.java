package org.adit.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.StreamSupport;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.api.Request;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Row;
import org.adit.server.storage.Table;

/** The search for a change's causes, against the default search for rules and against DuckDB's counts of all triples of columns. */
final class CompareSuite {
    private CompareSuite() {}

    static Result run(Bench bench) throws IOException, SQLException {
        Comparison comparison = new Comparison(bench);
        long rows = bench.scaled(5_000_000);
        Path file = Visits.write(bench, 1, rows, 0.28, 0.3);
        try (Table table = bench.load(file);
                Connection duck = DuckTable.connect(bench.threads);
                Statement statement = duck.createStatement()) {
            load(statement, file);
            List<Timing<Object>> times = Timing.sideBySide(List.of(
                    () -> bench.answer(Visits.compared()),
                    () -> bench.answer(Request.of("rules", table.info().name()).with("target", "converted=1")),
                    () -> brokenRate(statement)));
            Result found = (Result) times.getFirst().result();
            int after = found.fields().stream().map(Field::name).toList().indexOf("after");
            String workload = "visits, " + Wording.count(rows, "row");
            comparison.add(workload, "adit-rules", times.get(0), times.get(1), null, "default answers");
            comparison.add(
                    workload,
                    "duckdb",
                    times.get(0),
                    times.get(2),
                    StreamSupport.stream(found.rows().spliterator(), false)
                            .map(Row::new)
                            .anyMatch(row -> Visits.isBroken(row)
                                    && row.real(after) == (Double) times.get(2).result()),
                    "GROUPING SETS of all triples, on enums and bytes");
        }
        return comparison.build();
    }

    private static void load(Statement duck, Path file) throws SQLException {
        duck.execute("SET perfect_ht_threshold = 16");
        duck.execute("CREATE TABLE raw AS FROM read_csv(" + Quoting.literal(Value.of(file.toString())) + ")");
        StringJoiner typed = new StringJoiner(", ");
        for (String column : Visits.COLUMNS) {
            boolean isText = !List.of("hour", "age").contains(column);
            if (isText) {
                duck.execute("CREATE TYPE enum_%1$s AS ENUM (SELECT DISTINCT %1$s FROM raw)".formatted(column));
            }
            typed.add("%1$s::%2$s AS %1$s".formatted(column, isText ? "enum_" + column : "UTINYINT"));
        }
        duck.execute("CREATE TABLE t AS SELECT " + typed
                + ", week::UTINYINT AS week, converted::UTINYINT AS converted FROM raw");
    }

    /** Counts both weeks in every cell of three columns, and reads the broken group's later rate from those. No cause is searched for. */
    private static double brokenRate(Statement duck) {
        List<String> columns = Visits.COLUMNS;
        StringJoiner triples = new StringJoiner(", ");
        for (int a = 0; a < columns.size(); a++) {
            for (int b = a + 1; b < columns.size(); b++) {
                for (int c = b + 1; c < columns.size(); c++) {
                    triples.add("(week, %s, %s, %s)".formatted(columns.get(a), columns.get(b), columns.get(c)));
                }
            }
        }
        try {
            duck.execute("CREATE OR REPLACE TEMP TABLE cells AS SELECT week, " + String.join(", ", columns)
                    + ", count(*) AS n, sum(converted) AS k FROM t GROUP BY GROUPING SETS (" + triples + ")");
            try (ResultSet rate = duck.executeQuery(
                    "SELECT sum(k) / sum(n) FROM cells WHERE week = 1 AND country = 'c4' AND app = 'a0' AND channel IS NOT NULL")) {
                rate.next();
                return rate.getDouble(1);
            }
        } catch (SQLException failure) {
            throw new IllegalStateException(failure);
        }
    }
}
