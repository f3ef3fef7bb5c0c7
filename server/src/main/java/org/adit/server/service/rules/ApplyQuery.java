package org.adit.server.service.rules;

import org.adit.server.service.compare.SideOptions;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Positional;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.ObservationOptions;
import org.adit.server.service.source.Source;

/** The arguments and options of {@code apply}. */
record ApplyQuery(
        @Positional(label = "RULES", help = "Rules that were stored with rules --as.")
        String name,

        Source source,
        SideOptions sides,
        ObservationOptions observations,

        @Option(flag = "--mark", order = 1, help = "Print the rows, with a column rule_N of 0 or 1 for each rule.")
        boolean mark,

        @Option(
                flag = "--row-numbers",
                order = 2,
                help = "With --mark, print each row's position in the table, from 0, in place of its cells.")
        boolean wantsRowNumbers)
        implements Query {
    @Override
    public void check() {
        sides.check();
        if (wantsRowNumbers && !mark) {
            throw Arguments.bad("--row-numbers applies to the rows that --mark prints; give that too");
        }
    }
}
