package org.adit.server.service.rules;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.Expression;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.engine.cache.PersistentCache;
import org.adit.server.ingest.encode.DetectedFormat;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.search.SearchMonitor;
import org.adit.server.mining.rules.validation.Checks;
import org.adit.server.mining.rules.validation.LeakDetector;
import org.adit.server.mining.rules.validation.ObjectiveFindings;
import org.adit.server.mining.rules.validation.RuleMiner;
import org.adit.server.mining.sql.Sql;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.CanonicalForm;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;

public final class RulesVerb implements Verb<RulesQuery, RulesFindings> {

    @Override
    public Usage usage() {
        return Usage.of(
                "rules",
                "Find the groups of rows in which a target is unusually high or low.",
                "adit rules examples/insurance.csv --target accident=yes",
                "adit rules houses.csv --target price --direction both --holdout",
                "adit rules policies --target 'claims > 2' --as risky --sql");
    }

    @Override
    public Class<RulesQuery> queryType() {
        return RulesQuery.class;
    }

    @Override
    public RulesFindings run(RulesQuery query, Context context) {
        RuleSet stored = query.name() == null ? null : RuleSet.toStore(new TableName(query.name()), context);
        return query.source().read(context, all -> needed(query, all), table -> {
            RulesFindings found =
                    search(query, table, query.source().subset().someRows(table.data()), context.reporter());
            return stored == null ? found : stored.store(found, table);
        });
    }

    @Override
    public Result report(RulesFindings findings) {
        return RulesReport.of(findings);
    }

    /** A cached answer is found by the query and the table's version alone, so no column has to be read. */
    @Override
    public Result answer(RulesQuery query, Context context) {
        if (query.name() != null || query.trace() || !query.checks().timeLimit().isZero()) {
            return report(run(query, context));
        }
        return query.source().read(context, all -> needed(query, all), table -> {
            Cover where = query.source().subset().someRows(table.data());
            return table.engineCache()
                    .answer(
                            () -> cacheKey(query, table, where),
                            context.reporter(),
                            recording -> report(search(query, table, where, recording)));
        });
    }

    private List<String> needed(RulesQuery query, List<String> columns) {
        return Stream.concat(
                        Objectives.columnsOf(query.target(), columns).stream(),
                        query.search().required(query.source().label(), columns).stream())
                .toList();
    }

    public RulesFindings searchOver(RulesQuery query, Primitives data, Reporter reporter) {
        if (query.name() != null) {
            throw Arguments.bad("a search on the client's side cannot store its rules; run it on the server");
        }
        query.check();
        List<String> columns = query.source()
                .subset()
                .columns(data.table().name(), data.table().columnNames());
        return search(
                query,
                new Source.Opened(data, columns, new EngineCache(0, PersistentCache.NONE), DetectedFormat.NOTHING),
                query.source().subset().someRows(data),
                reporter);
    }

    /** Holds all that the answer depends on. */
    private static String cacheKey(RulesQuery query, Source.Opened table, Cover where) {
        return Expression.call(
                        "rules",
                        table.data().table().version(),
                        query.target(),
                        where,
                        table.columns(),
                        query.source().subset().namesColumns(),
                        CanonicalForm.pairs(query.search()),
                        CanonicalForm.pairs(query.checks()),
                        query.searchTree(),
                        query.sql()
                                ? query.dialect()
                                        .orThatOf(table.detected().dialect())
                                        .toString()
                                : "")
                .toString();
    }

    private RulesFindings search(RulesQuery query, Source.Opened table, Cover where, Reporter reporter) {
        Primitives data = table.data();
        List<Objective> targets = Objectives.resolve(query.target(), where, data, reporter);
        Objective first = targets.getFirst();
        Sql sql =
                query.sql() ? new Sql(query.dialect().orThatOf(table.detected().dialect()), data.table()) : null;
        if (sql != null) {
            // Refuses a condition that SQL cannot express, before anything is searched or stored.
            sql.of(first.population());
        }
        List<String> required = query
                .search()
                .required(data.table().name(), data.table().columnNames())
                .stream()
                .sorted()
                .toList();
        SearchSettings settings = query.search().settings(first.total().rows(), required);
        settings.requireFit(first);
        Checks checks = query.checks()
                .checks(
                        first.total().rows(),
                        targets.size() * settings.direction().signs().size());
        List<Attribute> offered = attributes(table, first, required);
        List<Attribute> identifiers = offered.stream()
                .filter(attribute -> !query.checks().isRaw()
                        && !required.contains(attribute.name())
                        && !query.source().subset().namesColumns()
                        && attribute.isIdentifier(data.table().rows()))
                .toList();
        List<Attribute> attributes = offered.stream()
                .filter(attribute -> !identifiers.contains(attribute))
                .map(attribute -> query.checks().isRaw() ? attribute : attribute.withKeysByValue())
                .toList();
        if (attributes.isEmpty()) {
            throw Arguments.bad(
                    "there is no column beside the target" + (identifiers.isEmpty() ? "" : " and identifiers")
                            + " to make rules from; choose more with --columns, or check --separator");
        }
        SearchMonitor monitor = new SearchMonitor(
                query.checks().timeLimit(), reporter, query.trace() ? new Tracer(data, reporter) : level -> {});
        reporter.progress("Searching", 0, settings.depth());
        if (!query.checks().isRaw()) {
            warnOfSuspects(data, targets, attributes, reporter);
        }
        SearchTree tree = new SearchTree(data, reporter);
        List<ObjectiveFindings> answers = targets.stream()
                .map(one -> {
                    RuleMiner miner = new RuleMiner(data, one, attributes, settings, checks, monitor);
                    return query.searchTree() ? tree.follow(one, monitor, miner::run) : miner.run();
                })
                .toList();

        if (monitor.stoppedEarly()) {
            reporter.warn("the search stopped early at its --time-limit; these are the best rules so far");
        }
        return new RulesFindings(
                answers,
                settings,
                checks,
                new RulesFindings.Effort(
                        monitor.hypotheses(), monitor.stoppedEarly(), attributes, Attribute.names(identifiers)),
                data.table(),
                where,
                sql,
                query.searchTree() ? tree.rows() : null,
                null);
    }

    private static List<Attribute> attributes(Source.Opened table, Objective target, List<String> required) {
        Set<String> columns = new HashSet<>(table.columns());
        columns.addAll(required);
        if (required.stream().anyMatch(target.columns()::contains)) {
            throw Arguments.bad("a rule cannot use a column of its target; leave that out of --require");
        }
        columns.removeAll(target.columns());
        return Attribute.of(table.data(), columns);
    }

    private static void warnOfSuspects(
            Primitives data, List<Objective> targets, List<Attribute> attributes, Reporter reporter) {
        targets.getFirst().warnings().forEach(reporter::warn);
        List<String> leaks = targets.stream()
                .flatMap(one -> LeakDetector.givingAway(data, one, attributes).stream())
                .distinct()
                .toList();
        if (!leaks.isEmpty()) {
            reporter.warn("the target is given away by " + Wording.list(leaks, leaks.size())
                    + "; if that is a copy of it, or known only afterwards, leave it out with --ignore");
        }
    }

    @Override
    public Map<String, Object> optionsForHtml() {
        return Map.of("search-tree", true);
    }

    @Override
    public Effort effort(RulesQuery query) {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}
