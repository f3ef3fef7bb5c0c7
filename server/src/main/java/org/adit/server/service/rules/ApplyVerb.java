package org.adit.server.service.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.StoredSpellings;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.objective.Population;
import org.adit.server.service.report.Report;
import org.adit.server.service.source.ExportedRows;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

public final class ApplyVerb implements Verb<ApplyQuery, Result> {

    /** A rule on the new rows. */
    private record Measured(
            RuleSet.Stored stored,
            long rows,
            long of,
            @Nullable Objective target,
            Map<String, Long> counts,
            Optional<IntervalEstimate> estimate,
            @Nullable Double pValue) {}

    @Override
    public Usage usage() {
        return Usage.of(
                "apply",
                "Measure stored rules on other data, or mark the rows that meet them.",
                "adit apply risky 2025.csv",
                "adit apply risky customers.csv --mark --output marked.csv");
    }

    @Override
    public Class<ApplyQuery> queryType() {
        return ApplyQuery.class;
    }

    @Override
    public Result run(ApplyQuery query, Context context) {
        List<RuleSet.Stored> rules = new RuleSet(new TableName(query.name()), context).read();
        return query.source().read(context, all -> all, table -> {
            Primitives data = table.data();
            Cover where = query.source().narrowing().someRows(data);
            List<Cover> covers = rules.stream()
                    .map(rule -> parse(query, rule.where(), data).semijoin(parse(query, rule.rule(), data)))
                    .toList();
            return query.mark()
                    ? marked(table, where, covers, context)
                    : measured(query, data, where, rules, covers, context.reporter());
        });
    }

    @Override
    public Result report(Result findings) {
        return findings;
    }

    private Cover parse(ApplyQuery query, String condition, Primitives data) {
        try {
            return StoredSpellings.parse(condition, data);
        } catch (AditException e) {
            throw new AditException(
                    e.code(),
                    "the rules " + query.name() + " do not fit, because of " + Wording.shorten(condition) + ": "
                            + e.getMessage(),
                    e);
        }
    }

    private Result measured(
            ApplyQuery query,
            Primitives data,
            Cover where,
            List<RuleSet.Stored> rules,
            List<Cover> covers,
            Reporter reporter) {
        Map<List<String>, Optional<Objective>> targets = new HashMap<>();
        List<Measured> lines = new ArrayList<>();
        for (int i = 0; i < rules.size(); i++) {
            RuleSet.Stored rule = rules.get(i);
            Cover scope = where.semijoin(parse(query, rule.where(), data));
            Objective target = targets.computeIfAbsent(
                            List.of(rule.target(), rule.where()), absent -> targetOf(rule, scope, data, reporter))
                    .orElse(null);
            if (target == null) {
                long[] counts = data.count(List.of(scope.semijoin(covers.get(i)), scope));
                lines.add(new Measured(rule, counts[0], counts[1], null, Map.of(), Optional.empty(), null));
            } else {
                Population population = new Population(data, target);
                Optional<IntervalEstimate> estimate = population.estimate(covers.get(i));
                double pValue = Math.min(
                        1,
                        rules.size()
                                * population.pValue(covers.get(i), Cover.ALL, rule.mean() > rule.overall() ? 1 : -1));
                lines.add(new Measured(
                        rule,
                        estimate.map(IntervalEstimate::rows).orElse(0L),
                        target.total().rows(),
                        target,
                        target.counts(population.figures(covers.get(i))),
                        estimate,
                        pValue));
            }
        }
        return toResult(
                query,
                data.table(),
                lines,
                targets.size() > 1,
                targets.values().stream().flatMap(Optional::stream).findFirst());
    }

    private static Optional<Objective> targetOf(RuleSet.Stored rule, Cover scope, Primitives data, Reporter reporter) {
        try {
            List<Objective> targets = Objectives.resolve(rule.target(), scope, data, reporter);
            // A column that now holds classes would be read as the rate of one of them.
            if (!targets.getFirst().label().equalsIgnoreCase(rule.target())
                    && data.table().columnNames().stream().anyMatch(rule.target()::equalsIgnoreCase)) {
                throw new AditException(ErrorCode.TYPE_MISMATCH, rule.target() + " does not hold numbers here");
            }
            return Optional.of(targets.getFirst());
        } catch (AditException e) {
            if (!Set.of(ErrorCode.UNKNOWN_COLUMN, ErrorCode.BAD_TARGET, ErrorCode.TYPE_MISMATCH)
                    .contains(e.code())) {
                throw e;
            }
            reporter.warn("counting only rows, because the target " + rule.target() + " cannot be measured: "
                    + String.valueOf(e.getMessage()).replaceFirst("; .*", ""));
            return Optional.empty();
        }
    }

    private Result toResult(
            ApplyQuery query,
            TableInfo table,
            List<Measured> lines,
            boolean severalTargets,
            Optional<Objective> anyTarget) {
        Result.Builder result = Result.builder()
                .headline("The rules " + query.name() + " on "
                        + Wording.count(lines.getFirst().of(), "row") + " of " + table.name()
                        + (severalTargets
                                ? ":"
                                : ", for " + lines.getFirst().stored().target()
                                        + (lines.getFirst().stored().where().equals(Cover.ALL.toString())
                                                ? ""
                                                : " where "
                                                        + lines.getFirst()
                                                                .stored()
                                                                .where())
                                        + ":"))
                .summary("rows", lines.getFirst().of())
                .summary("rules", (long) lines.size());
        Report<Measured> report = new Report<Measured>(result)
                .field("rule", Style.TEXT, line -> line.stored().rule())
                .field("cover", "rows", Style.COUNT, Measured::rows)
                .field("share", Style.PERCENT, line -> line.of() == 0 ? null : (double) line.rows() / line.of());
        anyTarget.ifPresent(target -> {
            Style style = target.valueStyle();
            String subject = target.valueName();
            Function<Measured, Optional<Double>> mean = line -> line.estimate().map(IntervalEstimate::value);
            Function<Measured, Optional<Double>> overall =
                    line -> Optional.ofNullable(line.target()).map(Objective::overall);
            for (String count : target.counts(target.total()).keySet()) {
                report.field(count, Style.HIDDEN, line -> line.counts().get(count));
            }
            report.field(subject, style, line -> mean.apply(line).orElse(null))
                    .field("overall", style, line -> overall.apply(line).orElse(null))
                    .field(
                            "lift",
                            target.hasLift() ? Style.RATIO : Style.HIDDEN,
                            line -> mean.apply(line)
                                    .filter(known -> target.hasLift())
                                    .map(known -> known / overall.apply(line).orElseThrow())
                                    .orElse(null))
                    .interval(style, Measured::estimate)
                    .field("before", style, line -> line.stored().mean())
                    .field("p_value", "p", Style.P_VALUE, Measured::pValue);
            result.footnote("low, high: a 95% confidence interval for the group's " + subject + ".")
                    .footnote("before: its " + subject + " where the rule was found.")
                    .footnote(
                            "p: at most the chance of so clear a difference for any of these rules, if the rows are new to them.");
        });
        report.field(
                "target",
                severalTargets ? Style.SECTION : Style.HIDDEN,
                line -> line.stored().target());
        lines.forEach(report::add);
        return result.build();
    }

    private static Result marked(Source.Opened table, Cover where, List<Cover> covers, Context context) {
        ExportedRows rows = ExportedRows.of(table, where, Long.MAX_VALUE, context.reporter());
        String prefix = Stream.iterate("rule_", longer -> "_" + longer)
                .filter(candidate -> table.columns().stream().noneMatch(column -> column.matches(candidate + "\\d+")))
                .findFirst()
                .orElseThrow();
        Result.Builder result = rows.startResult();
        IntStream.rangeClosed(1, covers.size()).forEach(number -> result.field(prefix + number, Style.CELL));
        return result.build(Rows.zip(rows.cells(), table.rows().memberships(where, covers)));
    }

    @Override
    public Effort effort(ApplyQuery query) {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    @Override
    public int firstSource() {
        return 1;
    }

    @Override
    public boolean producesData(ApplyQuery query) {
        return query.mark();
    }
}
