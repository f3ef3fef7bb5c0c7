package org.adit.bench;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.server.mining.rules.Rule;

/** The statements of the search. Histograms have the columns (parent, col, v, n, p). */
final class DuckSql {
    private DuckSql() {}

    /** The histograms of some columns of a relation, for the parent whose number is given or is in each row. */
    static String histograms(
            DuckTable duck, List<Integer> columns, String relation, String parent, DuckSetup.Grouping grouping) {
        String key = parent.matches("\\d+") ? "" : parent + ", ";
        IntFunction<String> name = column -> duck.columns.get(column).name();
        IntFunction<String> value = column ->
                (duck.columns.get(column).isText() ? "enum_code(" + name.apply(column) + ")" : name.apply(column))
                        + "::INTEGER";
        if (grouping != DuckSetup.Grouping.GROUPING_SETS) {
            StringJoiner queries = new StringJoiner(" UNION ALL ");
            for (int column : columns) {
                String groups = key + name.apply(column);
                boolean byClass = grouping == DuckSetup.Grouping.QUERY_PER_COLUMN_AND_CLASS
                        && !duck.columns.get(column).wide();
                String counted = byClass
                        ? "sum(c)::BIGINT AS n, sum(c * y)::BIGINT AS p FROM (SELECT %s, y, count(*) AS c FROM %s GROUP BY ALL)"
                                .formatted(groups, relation)
                        : "count(*) AS n, sum(y)::BIGINT AS p FROM " + relation;
                queries.add("SELECT %s AS parent, %d AS col, %s AS v, %s GROUP BY %s"
                        .formatted(parent, column, value.apply(column), counted, groups));
            }
            return queries.toString();
        }
        return "SELECT %s AS parent, CASE %s END AS col, coalesce(%s) AS v, count(*) AS n, sum(y)::BIGINT AS p FROM %s GROUP BY GROUPING SETS (%s)"
                .formatted(
                        parent,
                        columns.stream()
                                .map(column -> "WHEN " + name.apply(column) + " IS NOT NULL THEN " + column)
                                .collect(Collectors.joining(" ")),
                        columns.stream().map(value::apply).collect(Collectors.joining(", ")),
                        relation,
                        columns.stream()
                                .map(column -> "(" + key + name.apply(column) + ")")
                                .collect(Collectors.joining(", ")));
    }

    /** Turns histograms by membership mask into histograms by parent. */
    static String unmasked(String histograms, int parents) {
        return "SELECT i AS parent, col, v, sum(n)::BIGINT AS n, sum(p)::BIGINT AS p FROM (%s) h JOIN range(%d) r(i) ON (h.parent >> i) & 1 = 1 GROUP BY i, col, v"
                .formatted(histograms, parents);
    }

    /** For each parent and column: the best {@code <=} cut and the best {@code >=} cut, each as value, rows and positives. */
    static String bestCuts(String histograms, List<Rule> parents, DuckTable duck, long minCover) {
        String totals = IntStream.range(0, parents.size())
                .mapToObj(i -> "(%d, %d::BIGINT, %d::BIGINT)"
                        .formatted(
                                i,
                                parents.get(i).rows(),
                                parents.get(i).figures().amount(1)))
                .collect(Collectors.joining(", "));
        BiFunction<String, String, String> score =
                (n, p) -> "CASE WHEN %s BETWEEN %d AND all_n - 1 THEN (%s * %d - %s * %d) / sqrt(%s) END"
                        .formatted(n, minCover, p, duck.rows, n, duck.positives, n);
        return """
                WITH running AS (
                  SELECT parent, col, v, n, p, (sum(n) OVER w)::BIGINT AS low_n, (sum(p) OVER w)::BIGINT AS low_p FROM (%s)
                  WINDOW w AS (PARTITION BY parent, col ORDER BY v ROWS UNBOUNDED PRECEDING)),
                scored AS (
                  SELECT *, all_n - low_n + n AS high_n, all_p - low_p + p AS high_p, %s AS low, %s AS high
                  FROM running JOIN (VALUES %s) totals(parent, all_n, all_p) USING (parent))
                SELECT parent, col, arg_max(v, low), arg_max(low_n, low), arg_max(low_p, low),
                  arg_max(v, high), arg_max(high_n, high), arg_max(high_p, high)
                FROM scored GROUP BY parent, col
                """.formatted(histograms, score.apply("low_n", "low_p"), score.apply("high_n", "high_p"), totals);
    }
}
