package org.adit.server.service.combi;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.combi.Combi;
import org.adit.server.mining.combi.Combinations;
import org.adit.server.mining.combi.Dimension;
import org.adit.server.service.report.Report;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.jspecify.annotations.Nullable;

public final class CombiVerb implements Verb<CombiQuery, Result> {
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
    public Result run(CombiQuery query, Context context) {

        return query.source()
                .read(
                        context,
                        all -> {
                            CombiSettings.combinations(
                                    grouped(
                                                    query,
                                                    query.source()
                                                            .narrowing()
                                                            .columns(
                                                                    query.source()
                                                                            .label(),
                                                                    all),
                                                    all)
                                            .size(),
                                    query.k());
                            return query.measure() == null ? List.of() : List.of(query.measure());
                        },
                        table -> count(query, table, context));
    }

    @Override
    public Result report(Result findings) {
        return findings;
    }

    private List<String> grouped(CombiQuery query, List<String> chosen, List<String> all) {
        String measured = query.measure() == null || query.source().narrowing().namesColumns()
                ? null
                : TableInfo.columnName(query.source().label(), query.measure(), all);
        return chosen.stream().filter(column -> !column.equals(measured)).toList();
    }

    private Result count(CombiQuery query, Source.Opened table, Context context) {
        Primitives data = table.data();
        Cover rows = query.source().narrowing().rows(data);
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
        combi.requireFewCells(query.minCount());
        Result.Builder result = Result.builder()
                .headline(Wording.count(combi.combinations(), "combination") + " of "
                        + Wording.count(query.k(), "column") + ", over " + Wording.count(combi.rows(), "row") + ":")
                .summary("rows", combi.rows())
                .summary("combinations", combi.combinations());
        addFields(query, result, columns);
        Iterable<List<@Nullable Object>> cells = Rows.flatMap(
                combi.inOrder(),
                counted -> Rows.whileTrue(
                        () -> advance(query, counted.cells()), () -> row(query, counted, columns, dimensions)));
        return result.build(Rows.flatMap(List.of(true, false), isCells -> {
            if (isCells) {
                return cells;
            }
            query.settings().trace(combi, context.reporter());
            return List.of();
        }));
    }

    private boolean advance(CombiQuery query, CellCursor cells) {
        while (cells.next()) {
            if (cells.count() >= query.minCount()) {
                return true;
            }
        }
        return false;
    }

    private void addFields(CombiQuery query, Result.Builder result, List<String> columns) {
        List<String> figures =
                query.measure() == null ? List.of("count") : List.of("count", "sum", "min", "max", "mean");
        if (query.layout() == Layout.WIDE) {
            List<String> flags =
                    columns.stream().map(column -> "grouping_" + column).toList();
            Report.distinctFrom(Stream.concat(flags.stream(), figures.stream()).toList(), columns)
                    .forEach(name -> result.field(name, Style.VALUE));
            flags.forEach(flag -> result.field(flag, Style.COUNT));
        } else {
            IntStream.rangeClosed(1, query.k())
                    .forEach(position ->
                            result.field("column" + position, Style.TEXT).field("value" + position, Style.VALUE));
        }
        figures.forEach(name -> result.field(
                name, name.equals("count") ? Style.COUNT : name.equals("mean") ? Style.MEASURE : Style.VALUE));
    }

    private List<@Nullable Object> row(
            CombiQuery query, Combi.Counted counted, List<String> columns, List<Dimension> dimensions) {
        CellCursor cell = counted.cells();
        List<@Nullable Object> row = new ArrayList<>();
        if (query.layout() == Layout.WIDE) {
            columns.forEach(column -> row.add(null));
            row.addAll(Collections.nCopies(columns.size(), 1L));
        }
        for (int position = 0; position < query.k(); position++) {
            int column = counted.combination().get(position);
            Object label = dimensions.get(column).label(cell.group(position));
            if (query.layout() == Layout.WIDE) {
                row.set(column, label);
                row.set(columns.size() + column, 0L);
            } else {
                row.add(columns.get(column));
                row.add(label);
            }
        }
        row.add(cell.count());
        if (query.measure() != null) {
            CellCursor.Summary summary = cell.summary();
            row.addAll(
                    summary == null
                            ? Rows.of(null, null, null, null)
                            : Rows.of(
                                    nearestValue(summary.sum()),
                                    summary.min(),
                                    summary.max(),
                                    summary.sum()
                                            .divide(BigDecimal.valueOf(summary.count()), MathContext.DECIMAL128)
                                            .doubleValue()));
        }
        return row;
    }

    private static Value nearestValue(BigDecimal sum) {
        BigInteger whole = sum.toBigInteger();
        return whole.bitLength() < Long.SIZE && sum.compareTo(new BigDecimal(whole)) == 0
                ? Value.of(whole.longValue())
                : Value.of(sum.doubleValue());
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
