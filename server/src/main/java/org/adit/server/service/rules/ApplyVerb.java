package org.adit.server.service.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.mining.StoredSpellings;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.objective.Population;
import org.adit.server.service.rules.AppliedRules.Measured;
import org.adit.server.service.source.ExportedRows;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;

public final class ApplyVerb implements Verb<ApplyQuery, AppliedRules> {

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
    public AppliedRules run(ApplyQuery query, Context context) {
        RuleSet stored = new RuleSet(new TableName(query.name()), context);
        List<RuleSet.Stored> rules = stored.read();
        return query.source().readIn(context, stored.units(), table -> {
            Primitives data = table.data();
            Cover where = query.source().subset().someRows(data);
            Set<String> warnings = new LinkedHashSet<>();
            Consumer<String> warn = warnings::add;
            List<Cover> covers = rules.stream()
                    .map(rule -> parse(query, rule.where(), data, warn).semijoin(parse(query, rule.rule(), data, warn)))
                    .toList();
            warnings.forEach(context.reporter()::warn);
            return query.mark()
                    ? new AppliedRules.MarkedRows(
                            ExportedRows.of(table, where, Long.MAX_VALUE, context.reporter()),
                            covers.size(),
                            table.rows().memberships(where, covers))
                    : measured(query, data, where, rules, covers, context.reporter());
        });
    }

    @Override
    public Result report(AppliedRules findings) {
        return ApplyReport.of(findings);
    }

    private Cover parse(ApplyQuery query, String condition, Primitives data, Consumer<String> warn) {
        try {
            return StoredSpellings.parseStored(condition, data, warn);
        } catch (AditException e) {
            throw new AditException(
                    e.code(),
                    "the rules " + query.name() + " do not fit, because of " + Wording.shorten(condition) + ": "
                            + e.getMessage(),
                    e);
        }
    }

    private AppliedRules measured(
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
            Cover scope = where.semijoin(parse(query, rule.where(), data, saidAlready -> {}));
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
        return new AppliedRules.Measurements(
                query.name(),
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
