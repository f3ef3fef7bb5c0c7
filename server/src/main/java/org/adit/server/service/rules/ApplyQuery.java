package org.adit.server.service.rules;

import org.adit.server.service.compare.SideOptions;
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
        boolean mark)
        implements Query {
    @Override
    public void check() {
        sides.check();
    }
}
