package org.adit.server.service.combi;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Best;
import org.adit.server.mining.UsableColumns;
import org.adit.server.mining.combi.Combi;
import org.adit.server.mining.combi.Combinations;
import org.adit.server.mining.combi.Dependence;
import org.adit.server.mining.combi.Dimension;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.report.Report;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "dependencies",
        header = "Rank pairs or triples of columns by how strongly they go together.",
        footer = {
            "%nExamples:",
            "  adit dependencies customers.csv",
            "  adit dependencies examples/insurance.csv --k 3 --with accident"
        })
public final class DependenciesVerb implements Verb {
    enum Ranking {
        INFORMATION,
        CRAMER
    }

    @Mixin
    private Source source = new Source();

    @Option(names = "--k", paramLabel = "K", order = 1, description = "2 for pairs (default), or 3 for triples.")
    private int k = 2;

    @Mixin
    private CombiOptions options = new CombiOptions(10, Dimension.Binning.QUANTILE);

    @Option(
            names = "--with",
            paramLabel = "COL",
            order = 4,
            description = "Only the combinations that have this column.")
    private @Nullable String with;

    @Option(
            names = "--by",
            paramLabel = "WHAT",
            order = 5,
            description = "Rank by information (default), or by cramer for Cramer's V.")
    private Ranking ranking = Ranking.INFORMATION;

    @Option(names = "--top", paramLabel = "N", order = 6, description = "How many to list. Default: 20.")
    private int top = 20;

    @Override
    public Result run(Context context) {
        Arguments.inRange("--k", k, 2, 3);
        Arguments.inRange("--top", top, 1, Limits.MAX_COMBINATIONS);
        options.check();
        return source.read(context, all -> with == null ? List.of() : List.of(with), table -> rank(table, context));
    }

    private Result rank(Source.Opened table, Context context) {
        Primitives data = table.data();
        Cover rows = source.narrowing().someRows(data);
        String fixed = with == null ? null : data.table().column(with).name();
        UsableColumns usable = UsableColumns.of(
                data,
                table.columns().stream().filter(column -> !column.equals(fixed)).toList(),
                source.narrowing().namesColumns());
        Set<String> wanted = new HashSet<>(Attribute.names(usable.attributes()));
        List<String> columns = data.table().columnNames().stream()
                .filter(column -> wanted.contains(column) || column.equals(fixed))
                .toList();
        Iterable<List<Integer>> combinations =
                combinations(columns.size(), fixed == null ? -1 : columns.indexOf(fixed));
        List<Dimension> dimensions = options.dimensions(data, rows, columns);
        long[][] counts = groupCounts(data, rows, dimensions, context);
        Combi combi = options.combi(data, rows, dimensions, null, combinations, context);
        combi.requireFewCells(1);
        Comparator<Dependence> order = Comparator.comparingDouble(
                        ranking == Ranking.CRAMER ? Dependence::cramersV : Dependence::bits)
                .thenComparingDouble(Dependence::cramersV)
                .reversed()
                .thenComparing(
                        Dependence::combination,
                        (a, b) -> Arrays.compare(a.toArray(Integer[]::new), b.toArray(Integer[]::new)));
        Best<Dependence> best = new Best<>(top, order);
        combi.forEach(counted -> best.offer(Dependence.of(counted, counts)));
        options.trace(combi, context.reporter());
        Result.Builder result = report(best.inOrder(), columns, combi);
        usable.addNote(result);
        return result.build();
    }

    /** Those that have the fixed column, unless it is -1. */
    private Iterable<List<Integer>> combinations(int columns, int fixed) {
        if (fixed < 0 || k > columns) {
            return CombiOptions.combinations(columns, k);
        }
        return Rows.map(
                CombiOptions.combinations(columns - 1, k - 1),
                others -> Stream.concat(
                                Stream.of(fixed), others.stream().map(other -> other < fixed ? other : other + 1))
                        .sorted()
                        .toList());
    }

    private long[][] groupCounts(Primitives data, Cover rows, List<Dimension> dimensions, Context context) {
        long[][] counts = dimensions.stream()
                .map(dimension -> new long[dimension.axis().size()])
                .toArray(long[][]::new);
        options.combi(data, rows, dimensions, null, new Combinations(dimensions.size(), 1), context)
                .forEach(counted -> {
                    for (CellCursor cells = counted.cells(); cells.next(); ) {
                        counts[counted.combination().getFirst()][cells.group(0)] = cells.count();
                    }
                });
        return counts;
    }

    private Result.Builder report(Collection<Dependence> best, List<String> columns, Combi combi) {
        String noun = k == 2 ? "pair" : "triple";
        Result.Builder result = Result.builder()
                .headline(Wording.count(combi.combinations(), noun) + " of columns over "
                        + Wording.count(combi.rows(), "row") + ", the most dependent first:")
                .summary("rows", combi.rows())
                .summary("combinations", combi.combinations())
                .footnote("bits: the mutual information, or how much one column tells about the other"
                        + (k == 2 ? "." : " two. A triple shows its weakest column."))
                .footnote(
                        "V: Cramer's V, from 0 for none to 1 for a full dependence. Both allow for the number of values.")
                .footnote("p: about the chance that any of the " + noun + "s would look so dependent in pure noise.");
        Report<Dependence> report = new Report<>(result);
        IntStream.range(0, k)
                .forEach(position -> report.field(
                        "column" + (position + 1),
                        Style.TEXT,
                        line -> columns.get(line.combination().get(position))));
        report.field("mutual_information", "bits", Style.FRACTION, Dependence::bits)
                .field("cramers_v", "V", Style.FRACTION, Dependence::cramersV)
                .field("p_value", "p", Style.P_VALUE, line -> Math.min(1, line.pValue() * combi.combinations()));
        best.forEach(report::add);
        return result;
    }

    @Override
    public Effort effort() {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}
