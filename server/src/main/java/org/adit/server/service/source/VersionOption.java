package org.adit.server.service.source;

import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.storage.DataFolder;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** Lets a caller change only the table that it has seen, and not one that somebody else has stored since. */
public record VersionOption(
        @Option(
                flag = "--if-version",
                label = "VERSION",
                order = 30,
                help =
                        "Change nothing unless the stored table or result has this version, which tables gives in JSON. none means that the name is free.")
        @Nullable
        String expected) {

    public static final VersionOption ANY = new VersionOption(null);

    private static final String NO_TABLE = "none";

    /** For a verb that stores its result only if it is given a name. */
    public void requireName(@Nullable String name) {
        if (expected != null && name == null) {
            throw Arguments.bad("--if-version applies to the result that --as stores; give that too");
        }
    }

    /** Call this while holding the table's change, so that no other change can come between. */
    public void check(DataFolder data, TableName table) {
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
