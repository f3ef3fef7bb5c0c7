package org.adit.server.service.rules;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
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
import org.adit.server.service.query.Arguments;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "rules",
        header = "Find the groups of rows in which a target is unusually high or low.",
        footer = {
            "%nExamples:",
            "  adit rules examples/insurance.csv --target accident=yes",
            "  adit rules houses.csv --target price --direction both --holdout",
            "  adit rules policies --target 'claims > 2' --as risky --sql"
        })
public final class RulesVerb implements Verb {
    @Mixin
    private Source source = new Source();

    @Option(
            names = "--target",
            required = true,
            paramLabel = "TARGET",
            order = 1,
            description =
                    "What to explain: COL=VALUE or any condition for its rate, or COL for the mean of a number or for its classes.")
    private String target = "";

    @Mixin
    private SearchOptions search = new SearchOptions();

    @Mixin
    private CheckOptions checks = new CheckOptions();

    @Option(names = "--as", paramLabel = "NAME", order = 30, description = "Store the rules, for apply.")
    private @Nullable String name;

    @Option(names = "--sql", order = 31, description = "Also print each rule as a WHERE clause.")
    private boolean sql;

    @Option(names = "--trace", order = 32, description = "Show the work of each level on standard error.")
    private boolean trace;

    @Option(
            names = "--search-tree",
            order = 33,
            description = "Add the rules that the beam extended to the JSON summary.")
    private boolean searchTree;

    @Override
    public Result run(Context context) {
        checkOptions();
        RuleSet stored = name == null ? null : RuleSet.toStore(new TableName(name), context);
        return source.read(context, this::needed, table -> {
            Cover where = source.narrowing().someRows(table.data());
            Result result = answer(table, where, context.reporter());
            return stored == null ? result : stored.store(result, where);
        });
    }

    private List<String> needed(List<String> columns) {
        return Stream.concat(
                        Objectives.columnsOf(target, columns).stream(),
                        search.required(source.label(), columns).stream())
                .toList();
    }

    public Result searchOver(Primitives data, Reporter reporter) {
        if (name != null) {
            throw Arguments.bad("a search on the client's side cannot store its rules; run it on the server");
        }
        checkOptions();
        List<String> columns =
                source.narrowing().columns(data.table().name(), data.table().columnNames());
        return search(
                new Source.Opened(data, columns, new EngineCache(0, PersistentCache.NONE), DetectedFormat.NOTHING),
                source.narrowing().someRows(data),
                reporter);
    }

    private void checkOptions() {
        search.check();
        checks.checks(1, 1);
        checks.timeLimit();
    }

    /** A kept answer is found by the request alone, so that it needs no column to be read. */
    private Result answer(Source.Opened table, Cover where, Reporter reporter) {
        if (trace || !checks.timeLimit().isZero()) {
            return search(table, where, reporter);
        }
        Supplier<String> name = () -> Expression.call(
                        "rules",
                        table.data().table().version(),
                        target,
                        where,
                        table.columns(),
                        source.narrowing().namesColumns(),
                        search.key(),
                        checks.key(),
                        searchTree ? List.of(sql, "tree") : sql)
                .toString();
        return table.engineCache().answer(name, reporter, recording -> search(table, where, recording));
    }

    private Result search(Source.Opened table, Cover where, Reporter reporter) {
        Primitives data = table.data();
        List<Objective> targets = Objectives.resolve(target, where, data, reporter);
        Objective first = targets.getFirst();
        List<String> required = search
                .required(data.table().name(), data.table().columnNames())
                .stream()
                .sorted()
                .toList();
        SearchSettings settings = search.settings(first.total().rows(), required);
        settings.requireFit(first);
        Checks trust = checks.checks(
                first.total().rows(),
                targets.size() * settings.direction().signs().size());
        List<Attribute> offered = attributes(table, first, required);
        List<Attribute> identifiers = offered.stream()
                .filter(attribute -> !checks.isRaw()
                        && !required.contains(attribute.name())
                        && !source.narrowing().namesColumns()
                        && attribute.isIdentifier(data.table().rows()))
                .toList();
        List<Attribute> attributes = offered.stream()
                .filter(attribute -> !identifiers.contains(attribute))
                .toList();
        if (attributes.isEmpty()) {
            throw Arguments.bad(
                    "there is no column beside the target" + (identifiers.isEmpty() ? "" : " and identifiers")
                            + " to make rules from; choose more with --columns, or check --separator");
        }
        SearchMonitor monitor =
                new SearchMonitor(checks.timeLimit(), reporter, trace ? new Tracer(data, reporter) : level -> {});
        reporter.progress("Searching", 0, settings.depth());
        if (!checks.isRaw()) {
            warnOfSuspects(data, targets, attributes, reporter);
        }
        SearchTree tree = new SearchTree(data, reporter);
        List<ObjectiveFindings> answers = targets.stream()
                .map(one -> {
                    RuleMiner miner = new RuleMiner(data, one, attributes, settings, trust, monitor);
                    return searchTree ? tree.follow(one, monitor, miner::run) : miner.run();
                })
                .toList();
        Result.Builder result = new RulesReport(answers, settings, trust, data.table(), where, sql).build();
        new SearchNotes(answers, settings, trust, monitor).addTo(result, attributes, Attribute.names(identifiers));
        if (searchTree) {
            result.summary("search_tree", tree.rows());
        }
        if (monitor.stoppedEarly()) {
            reporter.warn("the search stopped early at its --time-limit; these are the best rules so far");
        }
        return result.build();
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
    public Map<String, Object> adaptToReport() {
        searchTree = true;
        return Map.of("search-tree", true);
    }

    @Override
    public Effort effort() {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}
