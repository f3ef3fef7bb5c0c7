package org.adit.server.service.combi;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.combi.Combi;
import org.adit.server.mining.combi.Dimension;
import org.adit.server.service.report.Report;
import org.jspecify.annotations.Nullable;

/** Lays out cells, one in each row. */
final class CombiReport {
    private CombiReport() {}

    static Result of(CombiCells found) {
        CombiQuery query = found.query();
        Combi combi = found.combi();
        Result.Builder result = Result.builder()
                .headline(Wording.count(combi.combinations(), "combination") + " of "
                        + Wording.count(query.k(), "column") + ", over " + Wording.count(combi.rows(), "row") + ":")
                .summary("rows", combi.rows())
                .summary("combinations", combi.combinations());
        addFields(query, result, found.columns());
        Iterable<List<@Nullable Object>> cells = Rows.flatMap(
                combi.inOrder(),
                counted -> Rows.whileTrue(
                        () -> advance(query, counted.cells()),
                        () -> row(query, counted, found.columns(), found.dimensions())));
        return result.build(Rows.flatMap(List.of(true, false), isCells -> {
            if (isCells) {
                return cells;
            }
            found.whenRead().run();
            return List.of();
        }));
    }

    private static boolean advance(CombiQuery query, CellCursor cells) {
        while (cells.next()) {
            if (cells.count() >= query.minCount()) {
                return true;
            }
        }
        return false;
    }

    private static void addFields(CombiQuery query, Result.Builder result, List<String> columns) {
        List<String> figures =
                query.measure() == null ? List.of("count") : List.of("count", "sum", "min", "max", "mean");
        if (query.layout() == CombiVerb.Layout.WIDE) {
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

    private static List<@Nullable Object> row(
            CombiQuery query, Combi.Counted counted, List<String> columns, List<Dimension> dimensions) {
        CellCursor cell = counted.cells();
        List<@Nullable Object> row = new ArrayList<>();
        if (query.layout() == CombiVerb.Layout.WIDE) {
            columns.forEach(column -> row.add(null));
            row.addAll(Collections.nCopies(columns.size(), 1L));
        }
        for (int position = 0; position < query.k(); position++) {
            int column = counted.combination().get(position);
            Object label = dimensions.get(column).label(cell.group(position));
            if (query.layout() == CombiVerb.Layout.WIDE) {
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
}
