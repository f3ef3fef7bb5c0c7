package org.adit.server.service.rules;

import java.util.List;
import org.adit.server.mining.observation.CountScale;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Query;
import org.adit.server.service.report.DetailsOption;
import org.adit.server.service.report.DialectOption;
import org.adit.server.service.source.ObservationOptions;
import org.adit.server.service.source.Source;
import org.adit.server.service.source.VersionOption;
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
                        "What to explain: COL=VALUE or a condition for its rate, a number for its mean, COL for its classes, sum(a)/sum(b), median(x), p95(x) or corr(x, y).")
        String target,

        SearchOptions search,
        CheckOptions checks,
        ObservationOptions observations,
        DetailsOption details,

        @Option(flag = "--as", label = "NAME", order = 30, help = "Store the rules, for apply.") @Nullable
        String name,

        VersionOption version,

        @Option(flag = "--sql", order = 31, help = "Also print each rule as a WHERE clause.")
        boolean sql,

        @Option(
                flag = "--sql-file",
                label = "FILE",
                order = 31,
                help = "Write each rule as a WHERE clause, one on a line.")
        @Nullable
        String sqlFile,

        DialectOption dialect,

        @Option(flag = "--trace", order = 32, help = "Show the work of each level on standard error.")
        boolean trace,

        @Option(flag = "--search-tree", order = 33, help = "Add the rules that the beam extended to the JSON summary.")
        boolean searchTree)
        implements Query {
    static final String SQL_DOCUMENT = "sql-file";

    boolean wantsSql() {
        return sql || sqlFile != null;
    }

    @Override
    public void check() {
        version.requireName(name);
        search.settings(1, CountScale.WHOLE, List.of());
        checks.checks(1, 1);
        checks.timeLimit();
    }
}
