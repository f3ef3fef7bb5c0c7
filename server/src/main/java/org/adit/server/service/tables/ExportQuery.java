package org.adit.server.service.tables;

import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.Source;

/** The arguments and options of {@code export}. */
record ExportQuery(
        Source source,

        @Option(
                flag = "--top",
                label = "N",
                byDefault = "" + Long.MAX_VALUE,
                order = 1,
                help = "Print only the first N rows.")
        long top,

        @Option(
                flag = "--row-numbers",
                order = 2,
                help = "Print each row's position in the table, from 0, in place of its cells.")
        boolean wantsRowNumbers)
        implements Query {
    @Override
    public void check() {
        Arguments.inRange("--top", top, 1, Long.MAX_VALUE);
    }
}
