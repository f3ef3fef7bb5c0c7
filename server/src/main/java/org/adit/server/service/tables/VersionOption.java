package org.adit.server.service.tables;

import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** Lets a caller change only the table that it has seen, and not one that somebody else has stored since. */
record VersionOption(
        @Option(
                flag = "--if-version",
                label = "VERSION",
                order = 2,
                help =
                        "Change nothing unless the table has this version, which tables gives in JSON. none means that there is no such table.")
        @Nullable
        String expected) {

    private static final String NO_TABLE = "none";

    /** Call this while holding the table's change, so that no other change can come between. */
    void check(DataFolder data, TableName table) {
        if (expected == null) {
            return;
        }
        if (expected.equals(NO_TABLE)) {
            if (data.contains(table)) {
                throw Arguments.bad(
                        "there is a table " + table + " already, and it stays as it is; choose another name");
            }
        } else if (!data.contains(table)
                || !data.describe(table).info().version().equals(expected)) {
            throw Arguments.bad(table
                    + " has been changed or removed in the meantime, so nothing was done; look at it again first");
        }
    }
}
