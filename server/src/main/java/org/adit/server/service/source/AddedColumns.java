package org.adit.server.service.source;

import java.util.List;
import org.adit.server.service.query.Option;

/** The columns that a verb adds to its table before anything else. */
public record AddedColumns(
        @Option(
                flag = "--derive",
                label = "'NAME = EXPR'",
                order = 53,
                help = "Add a computed column, as in 'margin = (amount - cost) / amount'. Can be repeated.")
        List<String> derived,

        @Option(
                flag = "--join",
                label = "SOURCE",
                order = 54,
                help = "Add the columns of the matching row of another file or stored table. Can be repeated.")
        List<String> joined,

        @Option(
                flag = "--on",
                label = "KEY",
                order = 55,
                help =
                        "The column that a --join matches by, or LEFT=RIGHT if the names differ. Several keys are joined by commas.")
        List<String> keys) {
    public boolean isEmpty() {
        return derived.isEmpty() && joined.isEmpty() && keys.isEmpty();
    }
}
