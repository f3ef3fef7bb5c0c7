package org.adit.server.service.compare;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.adit.protocol.Reporter;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Result;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.compare.ChangeMiner;
import org.adit.server.mining.compare.Changes;
import org.adit.server.mining.compare.CompareSettings;
import org.adit.server.mining.compare.EffectMiner;
import org.adit.server.mining.compare.TwoSides;
import org.adit.server.mining.rules.search.SearchMonitor;
import org.adit.server.service.search.MinCover;
import org.adit.server.service.search.RuleSet;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.Notes;
import org.adit.server.storage.TableName;

public final class CompareVerb implements Verb<CompareQuery, Compared> {
    @Override
    public Usage usage() {
        return Usage.of(
                "compare",
                "Explain why a figure changed, or find where a treatment works.",
                "adit compare visits.csv --target converted=1 --before \"week = 'last'\" --after \"week = 'this'\"",
                "adit compare march.csv --baseline february.csv --target \"sum(revenue)\"",
                "adit compare test.csv --target converted=1 --control \"variant = 'a'\" --treatment \"variant = 'b'\"");
    }

    @Override
    public Class<CompareQuery> queryType() {
        return CompareQuery.class;
    }

    @Override
    public Compared run(CompareQuery query, Context context) {
        RuleSet stored =
                query.name() == null ? null : RuleSet.toStore(new TableName(query.name()), query.version(), context);
        Source.Opened table = query.sides().open(query.source(), Notes.NONE, context);
        Reporter reporter = context.reporter();
        Cover where = query.source().subset().someRows(table.data());
        ComparedRows rows = ComparedRows.of(
                table,
                query.source().subset(),
                where,
                query.target(),
                query.sides(),
                query.observations(),
                MinCover.parse(query.minCover()),
                reporter);
        Optional<Cover> heldOut = query.heldOutShare() == 0
                ? Optional.empty()
                : Optional.of(rows.observations()
                        .sample(query.heldOutShare(), new SplittableRandom(query.seed()).nextLong()));
        CompareSettings settings = rows.settings(
                query.width(),
                query.depth(),
                query.top(),
                query.level(),
                heldOut,
                new SearchMonitor(Duration.ZERO, reporter, level -> {}));
        Compared.Layout layout =
                new Compared.Layout(query.details(), query.level(), query.heldOutShare(), Map.of(), null);
        Compared found = query.sides().areArms()
                ? Compared.of(rows, new EffectMiner(rows.sides(), settings).run(), layout, reporter)
                : new Compared.OfPeriods(rows, new ChangeMiner(rows.sides(), settings, rows.clock()).run(), layout);
        return stored != null && store(found, table, where, stored)
                ? found.with(layout.storedAs(requireNonNull(query.name())))
                : found;
    }

    /** A finding is stored with its later or treated value, and its earlier one in place of the overall value. */
    private static boolean store(Compared found, Source.Opened table, Cover where, RuleSet stored) {
        ComparedRows rows = found.rows();
        TwoSides sides = rows.sides();
        List<RuleSet.Found> rules = found.rules().stream()
                .map(rule -> new RuleSet.Found(
                        new RuleSet.Stored(
                                RuleText.of(rule, rows.table()),
                                rows.label(),
                                where.toString(),
                                sides.value(rule, TwoSides.SECOND).orElse(0),
                                sides.value(rule, TwoSides.FIRST).orElse(0)),
                        rule.semijoin(where)
                                .semijoin(
                                        rows.options().baseline() == null
                                                ? Cover.union(List.of(sides.first(), sides.second()))
                                                : Cover.ALL),
                        sides.metric().rowsIn(rule)))
                .toList();
        List<Changes.Kind> kinds = found instanceof Compared.OfPeriods periods
                ? periods.changes().findings().stream()
                        .map(Changes.Change::kind)
                        .toList()
                : List.of();
        return stored.store(
                rules,
                sides.objective().columns(),
                table,
                rows.observations(),
                rows.options().asNotes(kinds));
    }

    @Override
    public Result report(Compared findings) {
        return findings.report();
    }

    @Override
    public Effort effort(CompareQuery query) {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    @Override
    public List<String> otherSources(CompareQuery query) {
        return query.sides().otherSources();
    }
}
