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
        name = "combi",
        header = "Count the rows in every cell of every combination of k columns.",
        footer = {
            "%nExamples:",
            "  adit combi examples/insurance.csv --k 2 --columns gender,category,accident",
            "  adit combi sales --k 3 --bins 10 --measure amount --min-count 50 --output cells.csv"
        })
public final class CombiVerb implements Verb {
    enum Layout {
        COMPACT,
        WIDE
    }

    @Mixin
    private Source source = new Source();

    @Option(
            names = "--k",
            paramLabel = "K",
            order = 1,
            description = "The columns in a combination, from 0 to all. Default: 2.")
    private int k = 2;

    @Mixin
    private CombiOptions options = new CombiOptions(0, Dimension.Binning.WIDTH);

    @Option(
            names = "--measure",
            paramLabel = "COL",
            order = 4,
            description =
                    "Add the sum, minimum, maximum and mean of a column of numbers. It is grouped only if --columns names it.")
    private @Nullable String measure;

    @Option(
            names = "--min-count",
            paramLabel = "N",
            order = 5,
            description = "Leave out cells with fewer rows. Default: 1.")
    private long minCount = 1;

    @Option(
            names = "--layout",
            paramLabel = "FORM",
            order = 6,
            description =
                    "compact (default) names the columns of each cell. wide has a field for every column, and a flag that is 1 where it is not grouped.")
    private Layout layout = Layout.COMPACT;

    @Override
    public Result run(Context context) {
        Arguments.inRange("--k", k, 0, Integer.MAX_VALUE);
        Arguments.inRange("--min-count", minCount, 1, Long.MAX_VALUE);
        options.check();
        return source.read(
                context,
                all -> {
                    CombiOptions.combinations(
                            grouped(source.narrowing().columns(source.label(), all), all)
                                    .size(),
                            k);
                    return measure == null ? List.of() : List.of(measure);
                },
                table -> count(table, context));
    }

    private List<String> grouped(List<String> chosen, List<String> all) {
        String measured = measure == null || source.narrowing().namesColumns()
                ? null
                : TableInfo.columnName(source.label(), measure, all);
        return chosen.stream().filter(column -> !column.equals(measured)).toList();
    }

    private Result count(Source.Opened table, Context context) {
        Primitives data = table.data();
        Cover rows = source.narrowing().rows(data);
        List<String> columns = grouped(table.columns(), data.table().columnNames());
        Combinations combinations = CombiOptions.combinations(columns.size(), k);
        String measured = measure == null ? null : data.table().column(measure).name();
        if (measured != null) {
            // Refuses text and infinities before the first row is printed.
            data.totals(List.of(rows), measured);
        }
        List<Dimension> dimensions = options.dimensions(data, rows, k == 0 ? List.of() : columns);
        Combi combi = options.combi(data, rows, dimensions, measured, combinations, context);
        combi.requireFewCells(minCount);
        Result.Builder result = Result.builder()
                .headline(Wording.count(combi.combinations(), "combination") + " of " + Wording.count(k, "column")
                        + ", over " + Wording.count(combi.rows(), "row") + ":")
                .summary("rows", combi.rows())
                .summary("combinations", combi.combinations());
        addFields(result, columns);
        Iterable<List<@Nullable Object>> cells = Rows.flatMap(
                combi.inOrder(),
                counted -> Rows.whileTrue(() -> advance(counted.cells()), () -> row(counted, columns, dimensions)));
        return result.build(Rows.flatMap(List.of(true, false), isCells -> {
            if (isCells) {
                return cells;
            }
            options.trace(combi, context.reporter());
            return List.of();
        }));
    }

    private boolean advance(CellCursor cells) {
        while (cells.next()) {
            if (cells.count() >= minCount) {
                return true;
            }
        }
        return false;
    }

    private void addFields(Result.Builder result, List<String> columns) {
        List<String> figures = measure == null ? List.of("count") : List.of("count", "sum", "min", "max", "mean");
        if (layout == Layout.WIDE) {
            List<String> flags =
                    columns.stream().map(column -> "grouping_" + column).toList();
            Report.distinctFrom(Stream.concat(flags.stream(), figures.stream()).toList(), columns)
                    .forEach(name -> result.field(name, Style.VALUE));
            flags.forEach(flag -> result.field(flag, Style.COUNT));
        } else {
            IntStream.rangeClosed(1, k)
                    .forEach(position ->
                            result.field("column" + position, Style.TEXT).field("value" + position, Style.VALUE));
        }
        figures.forEach(name -> result.field(
                name, name.equals("count") ? Style.COUNT : name.equals("mean") ? Style.MEASURE : Style.VALUE));
    }

    private List<@Nullable Object> row(Combi.Counted counted, List<String> columns, List<Dimension> dimensions) {
        CellCursor cell = counted.cells();
        List<@Nullable Object> row = new ArrayList<>();
        if (layout == Layout.WIDE) {
            columns.forEach(column -> row.add(null));
            row.addAll(Collections.nCopies(columns.size(), 1L));
        }
        for (int position = 0; position < k; position++) {
            int column = counted.combination().get(position);
            Object label = dimensions.get(column).label(cell.group(position));
            if (layout == Layout.WIDE) {
                row.set(column, label);
                row.set(columns.size() + column, 0L);
            } else {
                row.add(columns.get(column));
                row.add(label);
            }
        }
        row.add(cell.count());
        if (measure != null) {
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
    public Effort effort() {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}
