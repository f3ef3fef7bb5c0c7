package org.adit.server.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Objects;
import java.util.Properties;

/** The real database servers that .ci/run starts. A test that asks for one is skipped where it is absent. */
public final class Databases {
    private Databases() {}

    public static String postgres() {
        return named("ADIT_TEST_POSTGRES");
    }

    public static String mysql() {
        return named("ADIT_TEST_MYSQL");
    }

    private static String named(String variable) {
        String url = System.getenv(variable);
        assumeTrue(url != null, variable + " names no server; .ci/run starts one");
        return url;
    }

    /** A connection that may write. The address names the user. */
    public static Connection connect(String url) throws SQLException {
        Properties login = new Properties();
        login.put("password", Objects.requireNonNullElse(System.getenv("ADIT_DB_PASSWORD"), ""));
        return DriverManager.getConnection(url, login);
    }

    public static void execute(String url, String... statements) throws SQLException {
        try (Connection connection = connect(url);
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }
}
