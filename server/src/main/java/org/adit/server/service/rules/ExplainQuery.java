package org.adit.server.service.rules;

import org.adit.server.service.compare.SideOptions;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Query;
import org.adit.server.service.source.ObservationOptions;
import org.adit.server.service.source.Source;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code explain}. */
record ExplainQuery(
        Source source,

        @Option(
                flag = "--rule",
                label = "COND",
                required = true,
                order = 1,
                help = "Any condition, such as a rule that was found.")
        String rule,

        @Option(
                flag = "--target",
                label = "TARGET",
                order = 2,
                help = "As for rules. Without it, only rows are counted.")
        @Nullable
        String target,

        SideOptions sides,
        ObservationOptions observations,

        @Option(
                flag = "--top",
                label = "N",
                byDefault = "10",
                order = 3,
                help = "The most columns to show. Default: 10.")
        int top)
        implements Query {
    @Override
    public void check() {
        sides.check();
        if (sides.areGiven() && target == null) {
            throw Arguments.bad("two sides are compared by a target; give --target");
        }
    }
}
