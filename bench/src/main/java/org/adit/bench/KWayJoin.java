package org.adit.bench;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** Apriori in SQL with the k-way join of Thomas's section 3.5.1, and the pruned table and the second pass of his section 3.8. */
final class KWayJoin implements AutoCloseable {
    private final Connection duck;

    KWayJoin(int[][] baskets, int threads) throws SQLException {
        duck = DuckTable.connect(threads);
        try (Statement sql = duck.createStatement()) {
            // The order that DuckDB chooses takes ten times as long as the one written.
            sql.execute("SET disabled_optimizers = 'join_order'");
            sql.execute("CREATE TABLE t (tid INTEGER, item INTEGER)");
        }
        try (DuckDBAppender rows = duck.unwrap(DuckDBConnection.class).createAppender("t")) {
            for (int tid = 0; tid < baskets.length; tid++) {
                for (int item : baskets[tid]) {
                    rows.beginRow().append(tid).append(item).endRow();
                }
            }
        }
    }

    List<Long> mine(int minCount) {
        SetChecksum checksum = new SetChecksum();
        String having = " GROUP BY ALL HAVING count(*) >= " + minCount;
        try (Statement sql = duck.createStatement()) {
            sql.execute("CREATE OR REPLACE TEMP TABLE f1 AS SELECT item AS i1, count(*) AS n FROM t" + having);
            sql.execute("CREATE OR REPLACE TEMP TABLE tf AS SELECT t.* FROM t, f1 WHERE item = i1");
            for (int k = 2; fetch(sql, k - 1, checksum); k++) {
                if (k > 2) {
                    sql.execute("CREATE OR REPLACE TEMP TABLE c AS " + candidates(k));
                }
                sql.execute("CREATE OR REPLACE TEMP TABLE f" + k + " AS "
                        + (k == 2
                                ? "SELECT p.item AS i1, q.item AS i2, count(*) AS n FROM tf p, tf q WHERE p.tid = q.tid AND p.item < q.item"
                                : supports(k))
                        + having);
            }
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        return SetChecksum.of(List.of(checksum));
    }

    private static String each(int from, int to, String separator, IntFunction<String> part) {
        return IntStream.rangeClosed(from, to).mapToObj(part).collect(Collectors.joining(separator));
    }

    private static String candidates(int k) {
        String before = "f" + (k - 1);
        return "SELECT * FROM (SELECT " + each(1, k - 1, ", ", i -> "p.i" + i) + ", q.i" + (k - 1) + " AS i" + k
                + " FROM " + before + " p, " + before + " q WHERE "
                + each(1, k - 1, " AND ", i -> "p.i" + i + (i < k - 1 ? " = " : " < ") + "q.i" + i) + ") j WHERE "
                + each(
                        1,
                        k - 2,
                        " AND ",
                        skipped -> "EXISTS (FROM " + before + " s WHERE "
                                + each(1, k - 1, " AND ", i -> "s.i" + i + " = j.i" + (i < skipped ? i : i + 1)) + ")");
    }

    private static String supports(int k) {
        return "SELECT c.*, count(*) AS n FROM c "
                + each(
                        1,
                        k,
                        " ",
                        i -> "JOIN tf t" + i + " ON t" + i + ".item = c.i" + i
                                + (i > 1 ? " AND t" + i + ".tid = t" + (i - 1) + ".tid" : ""));
    }

    private static boolean fetch(Statement sql, int k, SetChecksum checksum) throws SQLException {
        boolean any = false;
        try (ResultSet sets = sql.executeQuery("FROM f" + k)) {
            for (; sets.next(); any = true) {
                long items = 0;
                for (int column = 1; column <= k; column++) {
                    items += SetChecksum.hash(sets.getInt(column));
                }
                checksum.add(items, sets.getLong(k + 1));
            }
        }
        return any;
    }

    @Override
    public void close() throws SQLException {
        duck.close();
    }
}
