package org.adit.server.ingest.source;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gives a session the time zone that the database's other clients get, so that a query such as {@code seen::date} has
 * the same answer. The driver sets this machine's zone when it connects, which hides the server's own setting.
 */
final class PostgresZone {
    /** A setting for the user in this database comes first, then one for the user, then one for the database. */
    private static final String OF_ROLE_OR_DATABASE = """
        select substr(setting, length('timezone=') + 1) from pg_db_role_setting, unnest(setconfig) setting
        where setting ilike 'timezone=%'
          and setrole in (0, (select oid from pg_roles where rolname = session_user))
          and setdatabase in (0, (select oid from pg_database where datname = current_database()))
        order by setrole = 0, setdatabase = 0""";

    private static final String MAY_READ_FILES =
            "select 1 where has_table_privilege('pg_file_settings', 'select') and has_function_privilege('pg_show_all_file_settings()', 'execute')";

    private static final String OF_FILES =
            "select setting from pg_file_settings where lower(name) = 'timezone' order by seqno desc";

    /** Any user may read this, and a new server has the same zone for both. */
    private static final String OF_LOG = "show log_timezone";

    private PostgresZone() {}

    /** Sets the zone, which is {@code wanted} if the user has named one, and returns it. */
    static String set(Connection connection, @Nullable String wanted) throws SQLException {
        Optional<String> zone = wanted != null ? Optional.of(wanted) : first(connection, OF_ROLE_OR_DATABASE);
        if (zone.isEmpty() && first(connection, MAY_READ_FILES).isPresent()) {
            zone = first(connection, OF_FILES);
        }
        String name = zone.isPresent() ? zone.get() : first(connection, OF_LOG).orElse("UTC");
        try (PreparedStatement setting = connection.prepareStatement("select set_config('timezone', ?, false)")) {
            setting.setString(1, name);
            setting.execute();
        }
        return name;
    }

    /** Nothing also where the query fails, as it may on another database that speaks PostgreSQL's protocol. */
    static Optional<String> first(Connection connection, String query) {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            return rows.next() ? Optional.ofNullable(rows.getString(1)) : Optional.empty();
        } catch (SQLException unknown) {
            return Optional.empty();
        }
    }
}
