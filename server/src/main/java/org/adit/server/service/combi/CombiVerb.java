package org.adit.server.service.combi;

import java.util.List;
import org.adit.protocol.Limits;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.mining.combi.Combi;
import org.adit.server.mining.combi.Combinations;
import org.adit.server.mining.combi.Dimension;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;

public final class CombiVerb implements Verb<CombiQuery, CombiCells> {
    enum Layout {
        COMPACT,
        WIDE
    }

    @Override
    public Usage usage() {
        return Usage.of(
                "combi",
                "Count the rows in every cell of every combination of k columns.",
                "adit combi examples/insurance.csv --k 2 --columns gender,category,accident",
                "adit combi sales --k 3 --bins 10 --measure amount --min-count 50 --output cells.csv");
    }

    @Override
    public Class<CombiQuery> queryType() {
        return CombiQuery.class;
    }

    @Override
    public CombiCells run(CombiQuery query, Context context) {

        return query.source()
                .read(
                        context,
                        all -> {
                            List<String> chosen = query.source()
                                    .subset()
                                    .columns(query.source().label(), all);
                            CombiSettings.combinations(
                                    grouped(query, chosen, all).size(), query.k());
                            return query.measure() == null ? List.of() : List.of(query.measure());
                        },
                        table -> count(query, table, context));
    }

    @Override
    public Result report(CombiCells findings) {
        return CombiReport.of(findings);
    }

    private List<String> grouped(CombiQuery query, List<String> chosen, List<String> all) {
        String measured = query.measure() == null || query.source().subset().namesColumns()
                ? null
                : TableInfo.columnName(query.source().label(), query.measure(), all);
        return chosen.stream().filter(column -> !column.equals(measured)).toList();
    }

    private CombiCells count(CombiQuery query, Source.Opened table, Context context) {
        Primitives data = table.data();
        Cover rows = query.source().subset().rows(data);
        List<String> columns = grouped(query, table.columns(), data.table().columnNames());
        Combinations combinations = CombiSettings.combinations(columns.size(), query.k());
        String measured = query.measure() == null
                ? null
                : data.table().column(query.measure()).name();
        if (measured != null) {
            // Refuses text and infinities before the first row is printed.
            data.totals(List.of(rows), measured);
        }
        List<Dimension> dimensions = query.settings().dimensions(data, rows, query.k() == 0 ? List.of() : columns);
        Combi combi = query.settings().combi(data, rows, dimensions, measured, combinations, context);
        double cells = combi.requireFewCells(query.minCount(), "--bins or --min-count");
        if (cells >= Limits.MANY_ROWS) {
            context.reporter()
                    .warn("this may list up to " + Wording.count((long) cells, "row")
                            + "; for fewer give --bins or --min-count, lower --k, or choose fewer --columns");
        }
        return new CombiCells(
                query, columns, dimensions, combi, () -> query.settings().trace(combi, context.reporter()));
    }

    @Override
    public Effort effort(CombiQuery query) {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}
