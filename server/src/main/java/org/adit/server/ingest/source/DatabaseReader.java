package org.adit.server.ingest.source;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.server.ingest.spill.Heading;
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
    private final boolean isSqlite;

    private DatabaseReader(SpilledFile file, boolean isSqlite) {
        this.file = file;
        this.isSqlite = isSqlite;
    }

    static void read(Database database, String query, Spill spill) {
        String url = database.url();
        DatabaseReader reader =
                new DatabaseReader(spill.startFile(url, "database", "row"), url.startsWith("jdbc:sqlite:"));
        Cancellation cancellation = spill.context().workers().cancellation();
        try (Connection connection = reader.connect(database);
                Statement statement = connection.createStatement()) {
            Thread watcher = Thread.ofVirtual().start(() -> cancelWhenAsked(statement, cancellation));
            try {
                statement.setFetchSize(FIRST_FETCHED_ROWS);
                reader.copy(statement.executeQuery(query));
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
        if (isSqlite) {
            // Read-only, and with no second file: ATTACH and VACUUM INTO could read or write any.
            login.putAll(Map.of("open_mode", "1", "limit_attached", "0"));
        }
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
            connection.setAutoCommit(false);
            if (url.startsWith("jdbc:postgresql:")) {
                try (Statement setting = connection.createStatement()) {
                    // The driver would use this machine's zone.
                    setting.execute("set time zone 'UTC'");
                }
            }
            return connection;
        } catch (SQLException e) {
            abandon(connection, e);
            throw failure(
                    database,
                    "cannot connect to " + url,
                    e,
                    isSqlite ? "check the path" : "check the address, the user and " + Database.PASSWORD_VARIABLE);
        }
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
        ResultSetMetaData columns = rows.getMetaData();
        int count = columns.getColumnCount();
        for (int column = 1; column <= count; column++) {
            file.addColumn(Heading.of(columns.getColumnLabel(column), typeOf(columns, column)));
        }
        if (!isSqlite) {
            rows.setFetchSize(Math.clamp(FETCHED_CELLS / Math.max(1, count), 1, MAX_FETCHED_ROWS));
        }
        RowWriter writer = new RowWriter(file);
        for (long number = 1; rows.next(); number++) {
            for (int column = 0; column < count; column++) {
                writer.set(column, cell(rows, column));
            }
            writer.endRow(number);
        }
        writer.flush();
    }

    private @Nullable String cell(ResultSet rows, int column) throws SQLException {
        boolean isBoolean = file.headings().get(column).declared() == ColumnType.BOOLEAN;
        // SQLite would round a fraction to 15 digits for its text.
        String text = isSqlite ? NativeValues.text(rows.getObject(column + 1)) : rows.getString(column + 1);
        return isBoolean && text != null
                ? Spelling.truthOf(text).map(Object::toString).orElse(text)
                : text;
    }

    private static @Nullable ColumnType typeOf(ResultSetMetaData columns, int column) throws SQLException {
        return switch (columns.getColumnType(column)) {
            case Types.TINYINT,
                    Types.SMALLINT,
                    Types.INTEGER,
                    Types.BIGINT,
                    Types.REAL,
                    Types.FLOAT,
                    Types.DOUBLE,
                    Types.NUMERIC,
                    Types.DECIMAL -> "money".equals(columns.getColumnTypeName(column)) ? null : ColumnType.NUMBER;
            case Types.DATE -> ColumnType.DATE;
            case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE -> ColumnType.TIMESTAMP;
            case Types.BOOLEAN -> ColumnType.BOOLEAN;
            case Types.BIT -> columns.getPrecision(column) <= 1 ? ColumnType.BOOLEAN : ColumnType.TEXT;
            default -> ColumnType.TEXT;
        };
    }
}
