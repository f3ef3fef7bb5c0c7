package org.adit.server.ingest.source;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.server.ingest.spill.RowWriter;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;
import org.adit.server.runtime.Cancellation;
import org.jspecify.annotations.Nullable;

/** Streams the rows of a query, in a read-only transaction that is never committed. */
final class DatabaseReader {
    private static final int FETCHED_CELLS = 100_000;
    private static final int MAX_FETCHED_ROWS = 5_000;
    private static final int FIRST_FETCHED_ROWS = 100;
    private static final Duration CANCEL_POLL = Duration.ofMillis(200);

    private final SpilledFile file;
    private final DatabaseKind kind;

    private DatabaseReader(SpilledFile file, DatabaseKind kind) {
        this.file = file;
        this.kind = kind;
    }

    static void read(Database database, String query, Spill spill) {
        String url = database.url();
        DatabaseReader reader = new DatabaseReader(spill.startFile(url, "database", "row"), DatabaseKind.of(url));
        DatabaseKind.dialectOf(url).ifPresent(dialect -> reader.file.detected("dialect", dialect));
        Cancellation cancellation = spill.context().workers().cancellation();
        try (Connection connection = reader.connect(database);
                Statement statement = connection.createStatement()) {
            String single = SingleStatement.of(query, reader.kind, reader.escapesWithBackslash(connection));
            connection.setAutoCommit(false);
            Thread watcher = Thread.ofVirtual().start(() -> cancelWhenAsked(statement, cancellation));
            try {
                // MySQL's own driver streams only at this size, and otherwise fetches all rows first.
                statement.setFetchSize(
                        connection.getMetaData().getDriverName().startsWith("MySQL")
                                ? Integer.MIN_VALUE
                                : FIRST_FETCHED_ROWS);
                reader.copy(statement.executeQuery(single));
            } finally {
                watcher.interrupt();
            }
            connection.rollback();
        } catch (SQLException e) {
            cancellation.check();
            throw failure(database, "the query failed on " + url, e, "check --query");
        }
    }

    private Connection connect(Database database) {
        String url = database.url();
        Properties login = database.login();
        login.putAll(kind.properties());
        if (DriverManager.drivers().noneMatch(driver -> accepts(driver, url))) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    "there is no driver for " + url
                            + "; check the address, or put the driver's jar in a folder and name that in ADIT_DRIVERS");
        }
        Connection connection = null;
        try {
            connection = DriverManager.getConnection(url, login);
            makeReadOnly(connection);
            if (kind == DatabaseKind.POSTGRESQL) {
                file.detected("time_zone", PostgresZone.set(connection, database.zone()));
            }
            return connection;
        } catch (SQLException e) {
            abandon(connection, e);
            throw failure(
                    database,
                    "cannot connect to " + url,
                    e,
                    kind == DatabaseKind.SQLITE
                            ? "check the path"
                            : "check the address, the user and " + Database.PASSWORD_VARIABLE);
        }
    }

    private boolean escapesWithBackslash(Connection connection) {
        return kind == DatabaseKind.MYSQL
                || (kind == DatabaseKind.POSTGRESQL
                        && PostgresZone.first(connection, "show standard_conforming_strings")
                                .equals(Optional.of("off")));
    }

    private static boolean accepts(Driver driver, String url) {
        try {
            return driver.acceptsURL(url);
        } catch (SQLException malformed) {
            return false;
        }
    }

    private void makeReadOnly(Connection connection) {
        try {
            connection.setReadOnly(true);
        } catch (SQLException unsupported) {
            file.warn("its driver has no read-only mode; the query runs in a transaction that is rolled back");
        }
    }

    private static void abandon(@Nullable Connection connection, SQLException failure) {
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            failure.addSuppressed(e);
        }
    }

    /** The exception is not kept as the cause, because its text has not been censored. */
    private static AditException failure(Database database, String what, SQLException cause, String remedy) {
        return new AditException(
                ErrorCode.BAD_INPUT,
                what + " ("
                        + database.censor(String.valueOf(cause.getMessage())).replaceAll("\\s+", " ") + "); " + remedy);
    }

    private static void cancelWhenAsked(Statement statement, Cancellation cancellation) {
        try {
            while (true) {
                Thread.sleep(CANCEL_POLL);
                try {
                    cancellation.check();
                } catch (AditException stopped) {
                    statement.cancel();
                }
            }
        } catch (InterruptedException | SQLException ended) {
            // The query is over, or cannot be cancelled and stops at its next batch of rows.
        }
    }

    private void copy(ResultSet rows) throws SQLException {
        List<DatabaseColumn> columns = new ArrayList<>();
        for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
            columns.add(DatabaseColumn.of(rows.getMetaData(), column, kind));
            file.addColumn(columns.getLast().heading());
        }
        if (kind == DatabaseKind.POSTGRESQL || kind == DatabaseKind.OTHER) {
            rows.setFetchSize(Math.clamp(FETCHED_CELLS / Math.max(1, columns.size()), 1, MAX_FETCHED_ROWS));
        }
        RowWriter writer = new RowWriter(file);
        BitSet strings = new BitSet();
        BitSet numbers = new BitSet();
        for (long number = 1; rows.next(); number++) {
            for (int column = 0; column < columns.size(); column++) {
                Object value = columns.get(column).getter().get(rows);
                NativeValues.set(writer, column, value);
                if (value instanceof String text && !text.isEmpty()) {
                    strings.set(column);
                } else if (value instanceof Number) {
                    numbers.set(column);
                }
            }
            writer.endRow(number);
        }
        writer.flush();
        for (int column = 0; kind == DatabaseKind.SQLITE && column < columns.size(); column++) {
            declareByCells(column, strings.get(column), numbers.get(column));
        }
    }

    /** SQLite does not hold a column to its type. Text alone is text, unless the column is meant for dates. */
    private void declareByCells(int column, boolean hasStrings, boolean hasNumbers) {
        ColumnType declared = file.headings().get(column).declared();
        if (hasNumbers) {
            file.redeclare(
                    column,
                    heading -> hasStrings
                            ? heading.declaredAs(null).withStrings()
                            : heading.declaredAs(ColumnType.NUMBER));
        } else if (hasStrings && declared == ColumnType.NUMBER) {
            file.redeclare(column, heading -> heading.declaredAs(ColumnType.TEXT));
        }
    }
}
