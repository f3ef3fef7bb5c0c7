package org.adit.server.service.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.mining.Distribution;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.observation.Observations;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.report.Report;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.jspecify.annotations.Nullable;

public final class DistributionVerb implements Verb<DistributionQuery, DistributionVerb.Distributions> {
    record Distributions(
            String table, Number rows, @Nullable Objective target, Observations observations, List<Line> groups) {}

    record Line(
            ColumnInfo column,
            Distribution.Group group,
            Number rows,
            @Nullable Double value) {
        /** The condition that cuts at this end of the group. */
        @Nullable
        String cut(Operator operator, @Nullable Value end) {
            return end == null || !column.type().isOrdered()
                    ? null
                    : Condition.of(column.name(), operator, end).toString();
        }
    }

    @Override
    public Usage usage() {
        return Usage.of(
                "distribution",
                "Count each column's rows in a few groups of values.",
                "adit distribution examples/insurance.csv --columns age,town --target accident=yes");
    }

    @Override
    public Class<DistributionQuery> queryType() {
        return DistributionQuery.class;
    }

    @Override
    public Distributions run(DistributionQuery query, Context context) {
        Arguments.inRange("--bins", query.bins(), 1, Limits.MAX_DISTRIBUTION_BINS);
        return query.source()
                .read(
                        context,
                        all -> Stream.concat(
                                        query.weights().needed(all).stream(),
                                        Stream.ofNullable(query.target())
                                                .flatMap(target -> Objectives.columnsOf(target, all).stream()))
                                .toList(),
                        table -> count(query, table, context.reporter()));
    }

    @Override
    public Result report(Distributions found) {
        Result.Builder result = Result.builder()
                .summary("rows", found.rows())
                .headline(found.table() + ": " + Report.rows(found.rows()) + ".");
        found.groups().forEach(fields(result, found.rows(), found.target())::add);
        Report.noteObservations(found.observations(), result);
        return result.build();
    }

    private Distributions count(DistributionQuery query, Source.Opened table, Reporter reporter) {
        Cover where = query.source().subset().rows(table.data());
        Observations given = query.weights().of(table, where, Reporter.SILENT);
        Objective measured = query.target() == null
                ? null
                : Objectives.resolveOne(query.target(), "distribution", Cover.ALL, given, reporter);
        Observations observations = measured == null ? given : measured.countedIn(given);
        Primitives data = observations.data();
        Cover rows = measured == null ? where : measured.population().semijoin(where);
        Lanes lanes = measured == null ? Lanes.of() : measured.lanes();

        List<Line> lines = new ArrayList<>();
        for (String name : table.columns()) {
            ColumnInfo column = data.table().column(name);
            Histogram histogram = Histograms.one(data, rows, name, lanes);
            List<Distribution.Group> groups = !column.type().isOrdered()
                    ? Distribution.ofFrequent(data, rows, column, histogram, lanes, query.bins())
                    : measured == null
                            ? Distribution.ofEqualWidth(data, rows, column, query.bins())
                            : Distribution.ofEqualRows(
                                    column, data.bins(List.of(name)).getFirst(), histogram, query.bins());
            groups.stream()
                    .filter(group -> group.count() > 0 || group.low() != null)
                    .forEach(group -> {
                        Cover inside = rows.semijoin(group.rows());
                        double value =
                                measured == null ? Double.NaN : measured.exactValue(data, inside, group.figures());
                        lines.add(new Line(
                                column,
                                group,
                                observations.rowsOf(inside, group.count()),
                                Double.isNaN(value) ? null : value));
                    });
        }
        return new Distributions(data.table().name(), observations.rowsOf(rows), measured, given, lines);
    }

    private static Report<Line> fields(Result.Builder result, Number total, @Nullable Objective target) {
        Report<Line> report = new Report<Line>(result)
                .field("column", Field.Style.TEXT, line -> line.column().name())
                .field("values", Field.Style.TEXT, line -> line.group().label())
                .field("count", "rows", Report.countStyle(total), Line::rows)
                .field("share", Field.Style.PERCENT, line -> line.rows().doubleValue() / total.doubleValue());
        if (target != null) {
            result.summary("target", target.label()).summary("overall", target.overall());
            report.field(target.valueName(), target.noun(), target.valueStyle(), Line::value);
        }
        return report.field(
                        "condition",
                        Field.Style.HIDDEN,
                        line -> line.group().rows().toString())
                .field("low", Field.Style.NESTED, line -> line.group().low())
                .field("high", Field.Style.NESTED, line -> line.group().high())
                .field(
                        "at_least",
                        Field.Style.NESTED,
                        line -> line.cut(Operator.AT_LEAST, line.group().low()))
                .field(
                        "at_most",
                        Field.Style.NESTED,
                        line -> line.cut(Operator.AT_MOST, line.group().high()));
    }

    @Override
    public Effort effort(DistributionQuery query) {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}
