package org.adit.server.service.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.mining.StoredSpellings;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.objective.Tally;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.rules.validation.Reach;
import org.adit.server.service.compare.GivenGroups;
import org.adit.server.service.compare.SideOptions;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.rules.AppliedRules.Measured;
import org.adit.server.service.search.RuleSet;
import org.adit.server.service.source.ExportedRows;
import org.adit.server.service.source.ObservationOptions;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.Notes;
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
        Notes notes = stored.notes();
        Reporter reporter = context.reporter();
        Source.Opened table = query.sides().open(query.source(), notes, context);
        Primitives data = table.data();
        Cover where = query.source().subset().someRows(data);
        Set<String> warnings = new LinkedHashSet<>();
        List<Cover> scopes = rules.stream()
                .map(rule -> parse(query, rule.where(), data, warnings::add))
                .toList();
        List<Cover> groups = rules.stream()
                .map(rule -> parse(query, rule.rule(), data, warnings::add))
                .toList();
        List<Cover> covers = IntStream.range(0, rules.size())
                .mapToObj(at -> scopes.get(at).semijoin(groups.get(at)))
                .toList();
        warnings.forEach(reporter::warn);
        if (query.mark()) {
            return new AppliedRules.MarkedRows(
                    query.wantsRowNumbers()
                            ? ExportedRows.numbersOf(table, where, Long.MAX_VALUE)
                            : ExportedRows.of(table, where, Long.MAX_VALUE, reporter),
                    covers.size(),
                    table.rows().memberships(where, covers));
        }
        ObservationOptions counting =
                query.observations().orNoted(notes.all(Notes.Kind.OBSERVATIONS), data.table(), reporter);
        SideOptions sides = query.sides().orNoted(notes);
        if (query.sides().areGiven() || sides.fit(data, where)) {
            if (rules.stream().map(RuleSet.Stored::target).distinct().count() > 1) {
                throw Arguments.bad("two sides are compared by one target, and " + query.name() + " has several");
            }
            return new AppliedRules.OnTwoSides(
                    new GivenGroups(table, query.source().subset(), sides, counting, reporter)
                            .apply(
                                    groups,
                                    where.semijoin(scopes.getFirst()),
                                    rules.getFirst().target(),
                                    notes));
        }
        if (!notes.all(Notes.Kind.SIDES).isEmpty()) {
            reporter.warn("these rows lack the two periods of " + query.name()
                    + ", so each group is measured in all of them; to compare again, give --before or --baseline");
        }
        return measured(query, counting.of(table, where, reporter), where, rules, covers, reporter);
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
            Observations observations,
            Cover where,
            List<RuleSet.Stored> rules,
            List<Cover> covers,
            Reporter reporter) {
        Primitives data = observations.table();
        Map<List<String>, Optional<Population>> targets = new HashMap<>();
        Map<Population, Map<Integer, List<Cover>>> together = new LinkedHashMap<>();
        List<Measured> lines = new ArrayList<>();
        for (int i = 0; i < rules.size(); i++) {
            RuleSet.Stored rule = rules.get(i);
            Cover cover = covers.get(i);
            Cover scope = where.semijoin(parse(query, rule.where(), data, saidAlready -> {}));
            Population all = targets.computeIfAbsent(
                            List.of(rule.target(), rule.where()),
                            absent -> targetOf(rule, scope, observations, reporter)
                                    .map(target -> new Population(observations, target)))
                    .orElse(null);
            if (all == null) {
                lines.add(new Measured(
                        rule,
                        new Tally(observations.rowsOf(scope.semijoin(cover)), Map.of()),
                        new Tally(observations.rowsOf(scope), Map.of()),
                        null,
                        Optional.empty(),
                        null));
            } else {
                int sign = rule.mean() > rule.overall() ? 1 : -1;
                together.computeIfAbsent(all, absent -> new LinkedHashMap<>())
                        .computeIfAbsent(sign, absent -> new ArrayList<>())
                        .add(cover);
                lines.add(new Measured(
                        rule,
                        all.tally(cover),
                        all.tally(Cover.ALL),
                        all.objective(),
                        all.estimate(cover),
                        Math.min(1, rules.size() * all.pValueOfReported(cover, Cover.ALL, sign))));
            }
        }
        List<AppliedRules.Together> reach = new ArrayList<>();
        together.forEach((all, bySign) -> bySign.forEach((sign, groups) -> Reach.of(all, groups, sign)
                .ifPresent(one -> reach.add(new AppliedRules.Together(one, all.objective(), all.tally(Cover.ALL))))));
        return new AppliedRules.Measurements(
                query.name(), data.table(), lines, targets.size() > 1, observations, reach);
    }

    private static Optional<Objective> targetOf(
            RuleSet.Stored rule, Cover scope, Observations data, Reporter reporter) {
        try {
            List<Objective> targets = Objectives.resolve(rule.target(), scope, data, reporter);
            // A column that now holds classes would be read as the rate of one of them.
            if (!targets.getFirst().label().equalsIgnoreCase(rule.target())
                    && data.table().table().columnNames().stream().anyMatch(rule.target()::equalsIgnoreCase)) {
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

    @Override
    public List<String> otherSources(ApplyQuery query) {
        return query.sides().otherSources();
    }
}
