package org.adit.server.service.rules;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.Expression;
import org.adit.server.engine.cache.EngineCache;
import org.adit.server.engine.cache.PersistentCache;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.ingest.encode.DetectedFormat;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.search.SearchMonitor;
import org.adit.server.mining.rules.validation.Checks;
import org.adit.server.mining.rules.validation.LeakDetector;
import org.adit.server.mining.rules.validation.ObjectiveFindings;
import org.adit.server.mining.rules.validation.RuleMiner;
import org.adit.server.mining.sql.Sql;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.CanonicalForm;
import org.adit.server.service.search.RuleSet;
import org.adit.server.service.search.SearchedColumns;
import org.adit.server.service.search.UnitWarning;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.Notes;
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
        RuleSet stored =
                query.name() == null ? null : RuleSet.toStore(new TableName(query.name()), query.version(), context);
        return query.source().read(context, all -> needed(query, all), table -> {
            RulesFindings found =
                    search(query, table, query.source().subset().someRows(table.data()), context.reporter());
            return stored != null && store(found, table, stored) ? found.asStored(requireNonNull(query.name())) : found;
        });
    }

    private static boolean store(RulesFindings found, Source.Opened table, RuleSet stored) {
        List<RuleSet.Found> rules = found.answers().stream()
                .flatMap(answer -> answer.entries().stream()
                        .map(entry -> new RuleSet.Found(
                                new RuleSet.Stored(
                                        RuleText.of(entry.finding().rule(), found.table()),
                                        answer.objective().label(),
                                        found.where().toString(),
                                        entry.finding().value(),
                                        answer.objective().overall()),
                                entry.finding().rule().semijoin(found.where()),
                                entry.tally().rows())))
                .toList();
        return stored.store(
                rules, found.answers().getFirst().objective().columns(), table, found.observations(), Notes.NONE);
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
        return Stream.of(
                        Objectives.columnsOf(query.target(), columns),
                        query.search().required(query.source().label(), columns),
                        query.observations().needed(columns))
                .flatMap(Collection::stream)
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
                        CanonicalForm.pairs(query.observations()),
                        query.details().isWanted(),
                        query.searchTree(),
                        query.sql(),
                        query.sqlFile() != null,
                        query.wantsSql()
                                ? query.dialect()
                                        .orThatOf(table.detected().dialect())
                                        .toString()
                                : "")
                .toString();
    }

    private RulesFindings search(RulesQuery query, Source.Opened table, Cover where, Reporter reporter) {
        Observations observations = query.observations().of(table, where, reporter);
        List<Population> targets = Objectives.resolve(query.target(), where, observations, reporter).stream()
                .map(target -> new Population(observations, target))
                .toList();
        Objective first = targets.getFirst().objective();
        Primitives data = targets.getFirst().data();
        List<String> required = query
                .search()
                .required(data.table().name(), data.table().columnNames())
                .stream()
                .sorted()
                .toList();
        SearchSettings settings = query.search().settings(first.total().rows(), observations.scale(), required);
        settings.requireFit(first);
        long rows = table.data().count(List.of(first.population()))[0];
        Checks checks = query.checks()
                .checks(rows, targets.size() * settings.direction().signs().size());
        if (checks.permutations() > 0 && targets.getFirst().observations().isWeighted()) {
            throw Arguments.bad(
                    "--permutations shuffles single rows, and these stand for several; use --holdout instead");
        }
        Set<String> reserved = Stream.concat(first.columns().stream(), observations.weight().stream())
                .collect(Collectors.toSet());
        SearchedColumns columns = SearchedColumns.of(
                        data,
                        new SearchedColumns.Choice(
                                table.columns(),
                                query.source().subset().namesColumns(),
                                required,
                                reserved,
                                observations
                                        .units()
                                        .map(units -> Set.of(units.column().name()))
                                        .orElse(Set.of()),
                                checks.raw()),
                        settings.minCover())
                .requireSome();
        Sql sql = query.wantsSql()
                ? new Sql(
                        query.dialect().orThatOf(table.detected().dialect()), data.table(), Formulas.definitions(data))
                : null;
        if (sql != null) {
            // Refuses a condition that SQL cannot express, before anything is searched or stored.
            sql.of(first.population());
        }
        required.stream()
                .filter(column -> data.table().column(column).distinct() == 2)
                .filter(column -> !Formulas.inputsOf(first.columns(), data).contains(column))
                .findFirst()
                .ifPresent(
                        column -> reporter.warn(
                                "if the two values of " + column
                                        + " are periods or arms, these groups are only those that are high or low on one of them; to learn what differs between them, use compare"));
        SearchMonitor monitor = new SearchMonitor(
                query.checks().timeLimit(), reporter, query.trace() ? new Tracer(data, reporter) : level -> {});
        reporter.progress("Searching", 0, settings.depth());
        if (!checks.raw()) {
            warnOfSuspects(observations, targets, columns, reporter);
        }
        SearchTree tree = new SearchTree(reporter);
        List<ObjectiveFindings> answers = targets.stream()
                .map(one -> {
                    RuleMiner miner = new RuleMiner(one, columns.attributes(), settings, checks, monitor);
                    return query.searchTree()
                            ? tree.follow(new Population(observations, one.objective()), monitor, miner::run)
                            : miner.run();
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
                        rows,
                        monitor.hypotheses(),
                        monitor.stoppedEarly(),
                        columns,
                        checks.raw() ? List.of() : TargetNotes.of(first, columns, data)),
                data.table(),
                where,
                observations,
                query.details(),
                !query.source().subset().added().joined().isEmpty(),
                sql == null ? null : new RulesFindings.SqlOutput(sql, query.sql(), query.sqlFile() != null),
                query.searchTree() ? tree.rows() : null,
                null);
    }

    private static void warnOfSuspects(
            Observations observations, List<Population> targets, SearchedColumns columns, Reporter reporter) {
        Population first = targets.getFirst();
        first.objective().warnings().forEach(reporter::warn);
        if (columns.unusable().size() == columns.attributes().size()) {
            reporter.warn("no rule can be made of "
                    + Wording.list(columns.unusable(), columns.unusable().size())
                    + ", as no value is in enough rows; lower --min-cover, or take a part of the text with --derive");
        }
        UnitWarning.giveIfFew(observations, reporter);
        Map<String, Formula> definitions = Formulas.definitions(first.data());
        // This counts all columns in one pass, and the look for a key then finds them cached.
        List<String> suspects = targets.stream()
                .flatMap(one -> LeakDetector.givingAway(one, columns.attributes()).stream())
                .toList();
        Optional<String> key = UnitWarning.give(observations, first.objective(), reporter);
        List<String> leaks = suspects.stream()
                // Only its own column can leave a calendar part out.
                .flatMap(leak -> Formulas.isUnnamed(leak, definitions)
                        ? requireNonNull(definitions.get(leak)).columns().stream()
                        : Stream.of(leak))
                .distinct()
                .filter(leak -> !key.equals(Optional.of(leak)))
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
    public Map<String, String> documentFiles(RulesQuery query) {
        return query.sqlFile() == null ? Map.of() : Map.of(RulesQuery.SQL_DOCUMENT, query.sqlFile());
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
