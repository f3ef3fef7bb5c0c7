package org.adit.server.service.rules;

import java.util.List;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Query;
import org.adit.server.service.report.DialectOption;
import org.adit.server.service.source.Source;
import org.jspecify.annotations.Nullable;

/** The arguments and options of {@code rules}. */
public record RulesQuery(
        Source source,

        @Option(
                flag = "--target",
                label = "TARGET",
                required = true,
                order = 1,
                help =
                        "What to explain: COL=VALUE or any condition for its rate, or COL for the mean of a number or for its classes.")
        String target,

        SearchOptions search,
        CheckOptions checks,

        @Option(flag = "--as", label = "NAME", order = 30, help = "Store the rules, for apply.") @Nullable
        String name,

        @Option(flag = "--sql", order = 31, help = "Also print each rule as a WHERE clause.")
        boolean sql,

        DialectOption dialect,

        @Option(flag = "--trace", order = 32, help = "Show the work of each level on standard error.")
        boolean trace,

        @Option(flag = "--search-tree", order = 33, help = "Add the rules that the beam extended to the JSON summary.")
        boolean searchTree)
        implements Query {
    @Override
    public void check() {
        search.settings(1, List.of());
        checks.checks(1, 1);
        checks.timeLimit();
    }
}
