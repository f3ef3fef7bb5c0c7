package org.adit.server.service.combi;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
import org.adit.server.mining.observation.Observations;
import org.adit.server.service.report.Report;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;

public final class DependenciesVerb implements Verb<DependenciesQuery, DependenciesVerb.Dependencies> {
    /** The strongest dependences first. Their combinations are positions in {@code columns}. */
    record Dependencies(
            int k,
            Collection<Dependence> best,
            List<String> columns,
            long combinations,
            Number rows,
            Observations observations,
            UsableColumns usable) {}

    enum Ranking {
        INFORMATION,
        CRAMER
    }

    @Override
    public Usage usage() {
        return Usage.of(
                "dependencies",
                "Rank pairs or triples of columns by how strongly they go together.",
                "adit dependencies customers.csv",
                "adit dependencies examples/insurance.csv --k 3 --with accident");
    }

    @Override
    public Class<DependenciesQuery> queryType() {
        return DependenciesQuery.class;
    }

    @Override
    public Dependencies run(DependenciesQuery query, Context context) {

        return query.source()
                .read(
                        context,
                        all -> Stream.concat(Stream.ofNullable(query.with()), query.weights().needed(all).stream())
                                .toList(),
                        table -> rank(query, table, context));
    }

    @Override
    public Result report(Dependencies found) {
        String noun = found.k() == 2 ? "pair" : "triple";
        Result.Builder result = Result.builder()
                .headline(Wording.count(found.combinations(), noun) + " of columns over " + Report.rows(found.rows())
                        + ", the most dependent first:")
                .summary("rows", found.rows())
                .summary("combinations", found.combinations())
                .footnote("bits: the mutual information, or how much one column tells about the other"
                        + (found.k() == 2 ? "." : " two. A triple shows its weakest column."))
                .footnote(
                        "V: Cramer's V, from 0 for none to 1 for a full dependence. Both allow for the number of values.")
                .footnote("p: about the chance that any of the " + noun + "s would look so dependent in pure noise.");
        Report<Dependence> report = new Report<>(result);
        IntStream.range(0, found.k())
                .forEach(position -> report.field(
                        "column" + (position + 1),
                        Style.TEXT,
                        line -> found.columns().get(line.combination().get(position))));
        report.field("mutual_information", "bits", Style.FRACTION, Dependence::bits)
                .field("cramers_v", "V", Style.FRACTION, Dependence::cramersV)
                .field("p_value", "p", Style.P_VALUE, line -> Math.min(1, line.pValue() * found.combinations()));
        found.best().forEach(report::add);
        Report.noteObservations(found.observations(), result);
        Report.noteLeftOut(found.usable(), result);
        return result.build();
    }

    private Dependencies rank(DependenciesQuery query, Source.Opened table, Context context) {
        Cover rows = query.source().subset().someRows(table.data());
        Observations observations = query.weights().of(table, rows, context.reporter());
        Primitives data = observations.data();
        String fixed =
                query.with() == null ? null : data.table().column(query.with()).name();
        UsableColumns usable = UsableColumns.of(
                data,
                table.columns().stream()
                        .filter(column ->
                                !column.equals(fixed) && !observations.columns().contains(column))
                        .toList(),
                query.source().subset().namesColumns(),
                observations.repeatedRows());
        Set<String> wanted = new HashSet<>(Attribute.names(usable.attributes()));
        List<String> columns = data.table().columnNames().stream()
                .filter(column -> wanted.contains(column) || column.equals(fixed))
                .toList();
        Iterable<List<Integer>> combinations =
                combinations(query, columns.size(), fixed == null ? -1 : columns.indexOf(fixed));
        List<Dimension> dimensions = query.settings().dimensions(data, rows, columns);
        long[][] counts = groupCounts(query, data, rows, dimensions, context);
        Combi combi = query.settings().combi(data, rows, dimensions, null, combinations, context);
        combi.requireFewCells(1, query.with() == null ? "--with COL for those of one column" : "--bins");
        Comparator<Dependence> order = Comparator.comparingDouble(
                        query.ranking() == Ranking.CRAMER ? Dependence::cramersV : Dependence::bits)
                .thenComparingDouble(Dependence::cramersV)
                .reversed()
                .thenComparing(
                        Dependence::combination,
                        (a, b) -> Arrays.compare(a.toArray(Integer[]::new), b.toArray(Integer[]::new)));
        Best<Dependence> best = new Best<>(query.top(), order);
        double countsPerObservation = observations.countsPerObservation(rows);
        combi.forEach(counted -> best.offer(Dependence.of(counted, counts, countsPerObservation)));
        query.settings().trace(combi, context.reporter());
        return new Dependencies(
                query.k(),
                best.inOrder(),
                columns,
                combi.combinations(),
                observations.scale().reported(combi.rows()),
                observations,
                usable);
    }

    /** Those that have the fixed column, unless it is -1. */
    private Iterable<List<Integer>> combinations(DependenciesQuery query, int columns, int fixed) {
        if (fixed < 0 || query.k() > columns) {
            return CombiSettings.combinations(columns, query.k(), "give --with COL for those of one column, ");
        }
        return Rows.map(
                CombiSettings.combinations(columns - 1, query.k() - 1),
                others -> Stream.concat(
                                Stream.of(fixed), others.stream().map(other -> other < fixed ? other : other + 1))
                        .sorted()
                        .toList());
    }

    private long[][] groupCounts(
            DependenciesQuery query, Primitives data, Cover rows, List<Dimension> dimensions, Context context) {
        long[][] counts = dimensions.stream()
                .map(dimension -> new long[dimension.axis().size()])
                .toArray(long[][]::new);
        query.settings()
                .combi(data, rows, dimensions, null, new Combinations(dimensions.size(), 1), context)
                .forEach(counted -> {
                    for (CellCursor cells = counted.cells(); cells.next(); ) {
                        counts[counted.combination().getFirst()][cells.group(0)] = cells.count();
                    }
                });
        return counts;
    }

    @Override
    public Effort effort(DependenciesQuery query) {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}
