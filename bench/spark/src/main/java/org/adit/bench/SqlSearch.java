package org.adit.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.server.mining.rules.Rule;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The beam search on narrow, with one query of Spark SQL for the histograms of each level. */
final class SqlSearch {
    private static final List<String> COLUMNS = NarrowTable.COLUMNS.subList(0, NarrowTable.COLUMNS.size() - 1);
    private static final int VALUES = 256;

    /** Each counts a row once, under the set of parents that hold it. */
    enum Setup {
        EXPLODED,
        GROUPING_SETS,
        QUERY_PER_COLUMN
    }

    private final Dataset<Row> table;
    private final Setup setup;
    private final BeamSteps steps;

    SqlSearch(Dataset<Row> encoded, Setup setup) {
        Row totals = encoded.selectExpr("count(*)", "sum(y)").first();
        this.table = encoded;
        this.setup = setup;
        this.steps = new BeamSteps(totals.getLong(0), totals.getLong(1), Workload.SEARCH);
    }

    /** Text as small integers, which Spark groups fastest. */
    static Dataset<Row> encode(Dataset<Row> narrow) {
        return narrow.selectExpr(Stream.concat(
                        COLUMNS.stream()
                                .map(column -> "cast(" + (isText(column) ? "substr(" + column + ", 2)" : column)
                                        + " as short) as " + column),
                        Stream.of("cast(y = 'yes' as byte) as y"))
                .toArray(String[]::new));
    }

    private static boolean isText(String column) {
        return column.startsWith("t");
    }

    List<Rule> run() {
        return steps.search(this::extend, () -> false);
    }

    private List<Rule> extend(List<Rule> beam) {
        String mask = IntStream.range(0, beam.size())
                .mapToObj(at -> "if(" + beam.get(at).cover().toString().replaceAll("'v(\\d+)'", "$1") + ", " + (1 << at)
                        + ", 0)")
                .collect(Collectors.joining(" + "));
        table.selectExpr("*", mask + " as mask").where("mask > 0").createOrReplaceTempView("level");
        long[][] rows = new long[beam.size()][COLUMNS.size() * VALUES];
        long[][] positives = new long[beam.size()][COLUMNS.size() * VALUES];
        for (Row cell : table.sparkSession().sql(query()).collectAsList()) {
            for (int parents = cell.getInt(0); parents != 0; parents &= parents - 1) {
                rows[Integer.numberOfTrailingZeros(parents)][cell.getInt(1)] += cell.getLong(2);
                positives[Integer.numberOfTrailingZeros(parents)][cell.getInt(1)] += cell.getLong(3);
            }
        }
        List<Rule> children = new ArrayList<>();
        for (int parent = 0; parent < beam.size(); parent++) {
            for (int column = 0; column < COLUMNS.size(); column++) {
                List<BeamSteps.Cell> histogram = new ArrayList<>();
                for (int value = 0, at = column * VALUES; value < VALUES; value++, at++) {
                    if (rows[parent][at] > 0) {
                        histogram.add(new BeamSteps.Cell(value, rows[parent][at], positives[parent][at]));
                    }
                }
                steps.addAll(
                        beam.get(parent),
                        COLUMNS.get(column),
                        isText(COLUMNS.get(column)) ? value -> "v" + value : null,
                        histogram,
                        children);
            }
        }
        return children;
    }

    private String query() {
        List<String> cells = IntStream.range(0, COLUMNS.size())
                .mapToObj(at -> COLUMNS.get(at) + " + " + at * VALUES)
                .toList();
        return switch (setup) {
            case EXPLODED ->
                "select cast(k div 65536 as int), k % 65536, count(*), sum(y) from (select y, stack(" + cells.size()
                        + ", "
                        + cells.stream().map(cell -> "mask * 65536 + " + cell).collect(Collectors.joining(", "))
                        + ") as k from level) group by k";
            case GROUPING_SETS ->
                "select mask, coalesce(" + String.join(", ", cells)
                        + "), count(*), sum(y) from level group by grouping sets ("
                        + COLUMNS.stream()
                                .map(column -> "(mask, " + column + ")")
                                .collect(Collectors.joining(", ")) + ")";
            case QUERY_PER_COLUMN ->
                cells.stream()
                        .map(cell -> "select mask, " + cell + ", count(*), sum(y) from level group by 1, 2")
                        .collect(Collectors.joining(" union all "));
        };
    }
}
