package org.adit.server.service.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.mining.UsableColumns;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Tally;
import org.adit.server.mining.observation.Observations;
import org.adit.server.present.CellFormatter;
import org.jspecify.annotations.Nullable;

/** The fields of a report, each with the way to get its cell from an item. */
public final class Report<T> {
    private final Result.Builder result;
    private final List<Function<T, @Nullable Object>> cells = new ArrayList<>();

    public Report(Result.Builder result) {
        this.result = result;
    }

    public Report<T> field(String name, Field.Style style, Function<T, @Nullable Object> cell) {
        return field(name, name, style, cell);
    }

    public Report<T> field(String name, String heading, Field.Style style, Function<T, @Nullable Object> cell) {
        result.field(name, heading, style);
        cells.add(cell);
        return this;
    }

    /** The two ends of an interval, where there is one. */
    public Report<T> interval(Field.Style style, Function<T, Optional<IntervalEstimate>> estimate) {
        return field(
                        "ci_low",
                        "low",
                        style,
                        item -> estimate.apply(item).map(IntervalEstimate::low).orElse(null))
                .field(
                        "ci_high",
                        "high",
                        style,
                        item -> estimate.apply(item).map(IntervalEstimate::high).orElse(null));
    }

    public void add(T item) {
        List<@Nullable Object> row = new ArrayList<>();
        cells.forEach(cell -> row.add(cell.apply(item)));
        result.row(row.toArray());
    }

    /**
     * Such as "churn = 'yes' in 120 of 1,000 rows (12.0%)."
     *
     * @param values those of groups, from which the overall one must be told apart
     */
    public static String introduce(Objective target, Tally total, String where, List<Double> values) {
        Map<String, String> counts = new HashMap<>();
        total.counts().forEach((name, amount) -> counts.put(name, CellFormatter.amount(amount)));
        return target.describe(
                        counts,
                        rows(total.rows()) + (where.equals(Cover.ALL.toString()) ? "" : " where " + where),
                        CellFormatter.one(target.overall(), target.valueStyle(), values))
                + ".";
    }

    /** "1,000 rows", or the same of a sum of weights. */
    public static String rows(Number rows) {
        return rows instanceof Long whole ? Wording.count(whole, "row") : CellFormatter.amount(rows) + " rows";
    }

    /** The style of counts, of which this is the total. */
    public static Field.Style countStyle(Number total) {
        return total instanceof Long
                ? Field.Style.COUNT
                : total.doubleValue() >= 1000 ? Field.Style.ROUNDED : Field.Style.MEASURE;
    }

    /** The heading of a difference between two values. That of two rates is in points. */
    public static String difference(String heading, Field.Style style) {
        return style == Field.Style.PERCENT ? heading + ", points" : heading;
    }

    /** Says how weights and units were counted. */
    public static void noteObservations(Observations observations, Result.Builder result) {
        observations
                .weight()
                .ifPresent(
                        weight -> result.summary("weight", weight)
                                .footnote(
                                        "Rows are weighted by " + weight + "."
                                                + (observations.scale().isWhole()
                                                        ? ""
                                                        : " The weights have fractions, so tests take each row as one respondent of a survey.")));
        observations
                .units()
                .ifPresent(units -> result.summary("unit", units.column().name())
                        .footnote("Tests and intervals take the rows of one "
                                + units.column().name() + " as one observation."));
    }

    /** The user's columns, with {@code input_} before each that would clash with a field that Adit adds. */
    public static List<String> distinctFrom(List<String> added, List<String> columns) {
        Set<String> fixed = new HashSet<>(added);
        Set<String> taken = new HashSet<>(columns);
        taken.addAll(added);
        return columns.stream()
                .map(column -> !fixed.contains(column)
                        ? column
                        : Stream.iterate(column, name -> "input_" + name)
                                .filter(taken::add)
                                .findFirst()
                                .orElseThrow())
                .toList();
    }

    public static void noteLeftOut(UsableColumns columns, Result.Builder result) {
        List<String> leftOut = columns.leftOut();
        result.summary("identifiers", leftOut);
        if (!leftOut.isEmpty()) {
            result.footnote("Left out as identifiers, or text that hardly repeats: "
                    + Wording.list(leftOut, leftOut.size()) + ". To use one, name it in --columns.");
        }
    }
}
