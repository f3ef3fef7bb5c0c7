package org.adit.server.service.rules;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.StoredSpellings;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.rules.validation.Contrasts;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.report.Report;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.jspecify.annotations.Nullable;

public final class ExplainVerb implements Verb<ExplainQuery, Result> {

    /** The whole rule, the rule without one part, or a contrast. */
    private record Line(
            String kind,
            String condition,
            @Nullable Condition test,
            @Nullable Long rows,
            Optional<IntervalEstimate> estimate,
            @Nullable Double adds,
            Contrasts.@Nullable Contrast contrast,
            @Nullable Double pValue) {}

    @Override
    public Usage usage() {
        return Usage.of(
                "explain",
                "Show what each part of a condition adds, and how the other columns differ inside it.",
                "adit explain examples/insurance.csv --rule \"age <= 21 and gender = 'm'\" --target accident=yes");
    }

    @Override
    public Class<ExplainQuery> queryType() {
        return ExplainQuery.class;
    }

    @Override
    public Result run(ExplainQuery query, Context context) {
        Arguments.inRange("--top", query.top(), 0, Limits.MAX_COLUMNS);
        return query.source().read(context, all -> all, table -> explain(query, table, context.reporter()));
    }

    @Override
    public Result report(Result findings) {
        return findings;
    }

    private Result explain(ExplainQuery query, Source.Opened table, Reporter reporter) {
        Primitives data = table.data();
        Cover where = query.source().narrowing().someRows(data);
        Cover group = StoredSpellings.parse(query.rule(), data);
        Objective measured =
                query.target() == null ? null : Objectives.resolveOne(query.target(), "explain", where, data, reporter);
        Cover all = measured == null ? where : measured.population();
        long[] counts = data.count(List.of(all, all.semijoin(group)));
        if (counts[1] == 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    "no row of " + data.table().name() + " meets --rule " + Wording.shorten(query.rule())
                            + "; loosen it, or see the values with: adit describe");
        }
        Result.Builder result = Result.builder()
                .summary("rows", counts[0])
                .summary("cover", counts[1])
                .summary("where", all.semijoin(group).toString())
                .headline(RuleText.of(group, data.table()) + String.format(Locale.ROOT, " holds for %,d of ", counts[1])
                        + Wording.count(counts[0], "row") + ".");
        Report<Line> report = fields(result, measured);
        parts(data, all, group, measured).forEach(report::add);
        if (query.top() == 0) {
            return result.build();
        }
        Set<String> others = new HashSet<>(table.columns());
        group.allConditions().forEach(condition -> others.remove(condition.column()));
        others.removeAll(measured == null ? Set.of() : measured.columns());
        List<Attribute> attributes = Attribute.of(data, others).stream()
                .filter(attribute -> !attribute.isIdentifier(data.table().rows()))
                .toList();
        List<Contrasts.Contrast> contrasts = Contrasts.of(data, all, group, attributes);
        contrasts.stream()
                .limit(query.top())
                .forEach(contrast -> report.add(new Line(
                        "column",
                        contrast.condition().toString(),
                        contrast.condition(),
                        null,
                        Optional.empty(),
                        null,
                        contrast,
                        contrast.pValue())));
        return result.footnote(
                        contrasts.isEmpty()
                                ? "No other column differs clearly between the group and the other rows."
                                : "inside, outside: the share of the group, and of the other rows, that meets a condition.")
                .build();
    }

    private static List<Line> parts(Primitives data, Cover all, Cover group, @Nullable Objective target) {
        Population population = target == null ? null : new Population(data, target);
        Function<Cover, Optional<IntervalEstimate>> estimate =
                cover -> population == null ? Optional.empty() : population.estimate(cover);
        List<Line> lines = new ArrayList<>();
        List<String> order = data.table().columnNames();
        List<Cover> parts = group.parts().stream()
                .sorted(Comparator.comparingInt(part -> part.allConditions()
                        .mapToInt(condition -> order.indexOf(condition.column()))
                        .min()
                        .orElse(0)))
                .toList();
        for (Cover part : Stream.concat(Stream.of(group), parts.stream()).toList()) {
            boolean whole = lines.isEmpty();
            Cover wider = group.without(part);
            Cover shown = whole ? group : wider;
            Double adds = estimate.apply(group)
                    .map(inside ->
                            inside.value() - estimate.apply(wider).orElseThrow().value())
                    .orElse(null);
            Double pValue = population == null || adds == null
                    ? null
                    : Math.min(1, 2 * population.pValue(group, wider, adds > 0 ? 1 : -1));
            lines.add(new Line(
                    whole ? "rule" : "part",
                    RuleText.of(part, data.table()),
                    part.conditions().size() == 1 && part.combinations().isEmpty()
                            ? part.conditions().getFirst()
                            : null,
                    data.count(List.of(all.semijoin(shown)))[0],
                    estimate.apply(shown),
                    adds,
                    null,
                    pValue));
        }
        return lines;
    }

    private static Report<Line> fields(Result.Builder result, @Nullable Objective target) {
        Report<Line> report = new Report<Line>(result)
                .field("kind", Style.HIDDEN, Line::kind)
                .field("condition", Style.HIDDEN, Line::condition)
                .field(
                        "label",
                        "condition",
                        Style.TEXT,
                        line -> (line.kind().equals("part") ? "without " : "") + line.condition())
                .field("test", Style.NESTED, Line::test)
                .field("cover", "rows", Style.COUNT, Line::rows);
        if (target != null) {
            Style style = target.valueStyle();
            String subject = target.valueName();
            report.field(
                            subject,
                            style,
                            line -> line.estimate().map(IntervalEstimate::value).orElse(null))
                    .interval(style, Line::estimate)
                    .field("adds", style, Line::adds);
            result.summary("target", target.label())
                    .summary("overall", target.overall())
                    .headline(Report.introduce(target, Cover.ALL))
                    .footnote("low, high: a 95% confidence interval for the " + subject + ".")
                    .footnote(
                            "adds: how much higher the group's " + subject + " is with the condition than without it.")
                    .footnote(
                            "p: the chance of so large a difference by luck, for a rule that was chosen before seeing these rows.");
        }
        return report.field(
                        "inside",
                        Style.PERCENT,
                        line -> line.contrast() == null ? null : line.contrast().inside())
                .field(
                        "outside",
                        Style.PERCENT,
                        line -> line.contrast() == null ? null : line.contrast().outside())
                .field("p_value", "p", Style.P_VALUE, Line::pValue)
                .field("section", Style.SECTION, line -> switch (line.kind()) {
                    case "rule" -> "The group";
                    case "part" -> "What each condition adds";
                    default -> "What else is typical of it";
                });
    }

    @Override
    public Effort effort(ExplainQuery query) {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}
