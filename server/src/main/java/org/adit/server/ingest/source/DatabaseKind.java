package org.adit.server.ingest.source;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The databases whose drivers need settings of their own. */
enum DatabaseKind {
    SQLITE,
    POSTGRESQL,
    MYSQL,
    OTHER;

    static DatabaseKind of(String url) {
        return url.startsWith("jdbc:sqlite:")
                ? SQLITE
                : url.startsWith("jdbc:postgresql:")
                        ? POSTGRESQL
                        : url.matches("(?s)jdbc:(mysql|mariadb)[:+].*") ? MYSQL : OTHER;
    }

    /** The name that {@code --dialect} has for a database, if it has one. */
    static Optional<String> dialectOf(String url) {
        return of(url) != OTHER
                ? Optional.of(of(url).name().toLowerCase(Locale.ROOT))
                : Optional.of("duckdb").filter(name -> url.startsWith("jdbc:duckdb:"));
    }

    Map<String, String> properties() {
        return switch (this) {
            // Read-only, and with no second file: ATTACH and VACUUM INTO could read or write any.
            case SQLITE -> Map.of("open_mode", "1", "limit_attached", "0");
            // The driver would make a boolean of every tinyint(1), and a date of every year.
            case MYSQL ->
                Map.of(
                        "tinyInt1isBit",
                        "false",
                        "yearIsDateType",
                        "false",
                        "zeroDateTimeBehavior",
                        "CONVERT_TO_NULL",
                        "allowMultiQueries",
                        "false");
            case POSTGRESQL, OTHER -> Map.of();
        };
    }
}
