package org.adit.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Quoting;

/**
 * A workload in an in-memory DuckDB, as table {@code t}, in the types that count fastest: enums for text, the
 * narrowest integers, and the class as a byte {@code y}.
 */
final class DuckTable implements AutoCloseable {
    private final Connection connection;

    final List<Column> columns = new ArrayList<>();
    final long rows;
    final long positives;

    /** {@code labels} are the values of a text column by enum code, and empty for numbers. */
    record Column(String name, List<String> labels, boolean wide) {
        boolean isText() {
            return !labels.isEmpty();
        }
    }

    interface RowReader {
        void read(ResultSet row) throws SQLException;
    }

    DuckTable(Path csv, Workload workload, int threads) throws SQLException {
        connection = connect(threads);
        execute("SET perfect_ht_threshold = 16");
        execute("CREATE TABLE raw AS FROM read_csv(" + Quoting.literal(Value.of(csv.toString()))
                + ", auto_type_candidates = ['BIGINT'])");
        StringJoiner typed = new StringJoiner(", ");
        for (String name : workload.columns().subList(0, workload.columns().size() - 1)) {
            query("SELECT any_value(typeof(" + name + ")), max(" + name + ") FROM raw", row -> {
                List<String> labels = new ArrayList<>();
                String type = "enum_" + name;
                boolean wide = false;
                if (row.getString(1).equals("VARCHAR")) {
                    query("SELECT DISTINCT " + name + " FROM raw ORDER BY 1", label -> labels.add(label.getString(1)));
                    execute("CREATE TYPE " + type + " AS ENUM (SELECT DISTINCT " + name + " FROM raw ORDER BY 1)");
                } else {
                    wide = row.getLong(2) > 255;
                    type = wide ? "INTEGER" : "UTINYINT";
                }
                columns.add(new Column(name, labels, wide));
                typed.add(name + "::" + type + " AS " + name);
            });
        }
        execute("CREATE TABLE t AS SELECT " + typed + ", (" + workload.targetColumn + " = '" + workload.targetValue
                + "')::UTINYINT AS y FROM raw");
        execute("DROP TABLE raw");
        long[] totals = new long[2];
        query("SELECT count(*), sum(y) FROM t", row -> {
            totals[0] = row.getLong(1);
            totals[1] = row.getLong(2);
        });
        rows = totals[0];
        positives = totals[1];
    }

    /**
     * Rewrites a workload's file with each wide column as the numbers of up to 255 bins of about equal rows. Equal
     * values share a bin.
     */
    static Path replaceByBins(Path csv, Workload workload, int threads) throws IOException, SQLException {
        Path binned = csv.resolveSibling("binned-" + csv.getFileName());
        try (DuckTable duck = new DuckTable(csv, workload, threads)) {
            StringJoiner cells = new StringJoiner(", ");
            for (Column column : duck.columns) {
                cells.add(
                        column.wide()
                                ? "(rank() OVER (ORDER BY %1$s) - 1) * 255 // %2$d AS %1$s"
                                        .formatted(column.name(), duck.rows)
                                : column.name());
            }
            cells.add("if(y = 1, '%s', 'other') AS %s".formatted(workload.targetValue, workload.targetColumn));
            // Rows that were left sorted by a column would be easier to count than the original ones.
            duck.execute("COPY (SELECT " + cells + " FROM t ORDER BY rowid) TO "
                    + Quoting.literal(Value.of(binned.toString())));
        }
        Files.delete(csv);
        return binned;
    }

    static Connection connect(int threads) throws SQLException {
        Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        try (Statement statement = connection.createStatement()) {
            statement.execute("SET threads = " + threads);
            statement.execute("SET autoinstall_known_extensions = false");
            statement.execute("SET preserve_insertion_order = false");
        }
        return connection;
    }

    void execute(String sql) {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(sql, e);
        }
    }

    void query(String sql, RowReader reader) {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                reader.read(rows);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(sql, e);
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
