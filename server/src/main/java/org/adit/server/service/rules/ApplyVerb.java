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
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.engine.Engine;
import org.adit.server.mining.StoredSpellings;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.objective.Population;
import org.adit.server.service.report.Report;
import org.adit.server.service.source.Source;
import org.adit.server.service.tables.ExportVerb;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "apply",
        header = "Measure stored rules on other data, or mark the rows that meet them.",
        footer = {
            "%nExamples:",
            "  adit apply risky 2025.csv",
            "  adit apply risky customers.csv --mark --output marked.csv"
        })
public final class ApplyVerb implements Verb {
    @Parameters(index = "0", paramLabel = "RULES", description = "Rules that were stored with rules --as.")
    private String name = "";

    @Mixin
    private Source source = new Source();

    @Option(names = "--mark", order = 1, description = "Print the rows, with a column rule_N of 0 or 1 for each rule.")
    private boolean mark;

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
    public Result run(Context context) {
        List<RuleSet.Stored> rules = new RuleSet(new TableName(name), context).read();
        return source.read(context, all -> all, table -> {
            Primitives data = table.data();
            Cover where = source.narrowing().someRows(data);
            List<Cover> covers = rules.stream()
                    .map(rule -> parse(rule.where(), data).semijoin(parse(rule.rule(), data)))
                    .toList();
            return mark
                    ? marked(table, where, covers, context)
                    : measured(data, where, rules, covers, context.reporter());
        });
    }

    private Cover parse(String condition, Primitives data) {
        try {
            return StoredSpellings.parse(condition, data);
        } catch (AditException e) {
            throw new AditException(
                    e.code(),
                    "the rules " + name + " do not fit, because of " + Wording.shorten(condition) + ": "
                            + e.getMessage(),
                    e);
        }
    }

    private Result measured(
            Primitives data, Cover where, List<RuleSet.Stored> rules, List<Cover> covers, Reporter reporter) {
        Map<List<String>, Optional<Objective>> targets = new HashMap<>();
        List<Measured> lines = new ArrayList<>();
        for (int i = 0; i < rules.size(); i++) {
            RuleSet.Stored rule = rules.get(i);
            Cover scope = where.semijoin(parse(rule.where(), data));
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
        return report(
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

    private Result report(
            TableInfo table, List<Measured> lines, boolean severalTargets, Optional<Objective> anyTarget) {
        Result.Builder result = Result.builder()
                .headline("The rules " + name + " on "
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
        Engine engine = (Engine) table.data();
        Result rows = ExportVerb.export(engine, where, table.columns(), context);
        String prefix = Stream.iterate("rule_", longer -> "_" + longer)
                .filter(candidate -> table.columns().stream().noneMatch(column -> column.matches(candidate + "\\d+")))
                .findFirst()
                .orElseThrow();
        List<Field> fields = new ArrayList<>(rows.fields());
        IntStream.rangeClosed(1, covers.size()).forEach(number -> fields.add(Field.of(prefix + number, Style.CELL)));
        return new Result(
                rows.headline(),
                rows.summary(),
                fields,
                Rows.zip(rows.rows(), engine.memberships(where, covers)),
                rows.footnotes(),
                rows.documents());
    }

    @Override
    public Effort effort() {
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
    public boolean producesData() {
        return mark;
    }
}
