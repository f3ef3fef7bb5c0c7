package org.adit.server.service.tree;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.UsableColumns;
import org.adit.server.mining.objective.Objectives;
import org.adit.server.mining.objective.RowAverages;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.tree.Classes;
import org.adit.server.mining.tree.Folds;
import org.adit.server.mining.tree.Grower;
import org.adit.server.mining.tree.Numbers;
import org.adit.server.mining.tree.Outcome;
import org.adit.server.mining.tree.SeenValues;
import org.adit.server.mining.tree.Tree;
import org.adit.server.mining.tree.TreeEvaluation;
import org.adit.server.mining.tree.TreeSettings;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.report.Report;
import org.adit.server.service.search.UnitWarning;
import org.adit.server.service.source.EarlierRows;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

public final class TreeVerb implements Verb<TreeQuery, TreeVerb.GrownTree> {
    /** The evaluation is that on the test rows or in the folds, if either was asked for. */
    record GrownTree(
            TreeQuery query,
            Tree tree,
            UsableColumns columns,
            List<String> related,
            Observations observations,
            @Nullable TreeEvaluation evaluation,
            Map<String, String> documents) {}

    @Override
    public Usage usage() {
        return Usage.of(
                "tree",
                "Grow a decision tree that explains a class or a number.",
                "adit tree examples/insurance.csv --target accident --folds 5",
                "adit tree train.csv --target churn --test test.csv --as churners --pmml churn.pmml");
    }

    @Override
    public Class<TreeQuery> queryType() {
        return TreeQuery.class;
    }

    @Override
    public GrownTree run(TreeQuery query, Context context) {

        StoredTree stored =
                query.name() == null ? null : StoredTree.toStore(new TableName(query.name()), query.version(), context);
        Source tested = query.test() == null
                ? null
                : query.source().beside(query.test(), context).joinedLike(query.source());
        Source training = tested == null ? query.source() : query.source().sharingOptionsWith(tested, context);
        return training.read(
                context,
                all -> Stream.concat(needed(query, all).stream(), query.observations().needed(all).stream())
                        .toList(),
                table -> grow(query, table, tested, stored, context));
    }

    @Override
    public Result report(GrownTree grown) {
        TreeQuery query = grown.query();
        Tree tree = grown.tree();
        Result.Builder result = TreeReport.of(tree);
        if (grown.evaluation() != null) {
            EvaluationReport.add(
                    result,
                    query.test() != null
                            ? "on " + FileSource.label(query.test())
                            : "by cross-validation in " + query.folds() + " folds",
                    grown.evaluation());
        }
        if (query.test() != null && query.source().subset().narrowsRows()) {
            result.footnote("--where chose only the training rows. The test took all rows of "
                    + FileSource.label(query.test()) + ".");
        }
        if (tree.leaves() == 1 && query.pruning() == TreeSettings.Pruning.MDL && !Objects.equals(query.maxDepth(), 0)) {
            result.footnote(
                    "No split is worth its cost. To see the best anyway, give --prune none and a small --max-depth."
                            + (query.maxDepth() == null
                                            && tree.rowsOf(tree.nodes().getFirst())
                                                            .doubleValue()
                                                    >= Grower.MIN_ROWS_TO_GIVE_UP
                                    ? " To look deeper than " + Grower.TRIAL_DEPTH + " levels, give a large one."
                                    : ""));
        }
        if (tree.leaves() == 1) {
            grown.columns().attributes().stream()
                    .filter(attribute -> attribute.column().type() == ColumnType.DATE
                            || attribute.column().type() == ColumnType.TIMESTAMP)
                    .findFirst()
                    .ifPresent(date -> result.footnote(
                            "A tree does not try parts of dates by itself. Add one with --derive 'weekday = weekday("
                                    + Quoting.name(date.name()) + ")'."));
        }
        Report.noteObservations(grown.observations(), result);
        Report.noteLeftOut(grown.columns(), result);
        if (!grown.related().isEmpty()) {
            result.footnote("Left out, as they are made of the same columns as the target: "
                    + Wording.list(grown.related(), grown.related().size()) + ". To use one, name it in --columns.");
        }
        grown.documents().forEach(result::document);
        if (query.name() != null) {
            result.footnote("Stored as " + query.name() + ". Use it with: adit predict " + query.name() + " FILE"
                    + (query.source().subset().added().joined().isEmpty() ? "" : " --join SOURCE --on KEY")
                    + (query.source().hasFileOptions() ? ", and repeat options such as --decimal." : ""));
        }
        return result.build();
    }

    private static List<String> needed(TreeQuery query, List<String> columns) {
        String target = query.target();
        if (Spelling.match(target, columns).isEmpty() && target.matches("(?s)[^<>!=]*[^<>!= ]=[^=]*")) {
            throw Arguments.bad("a tree tells all classes of a column apart; give only the column, as in --target "
                    + Wording.shorten(target.replaceFirst("(?s)=.*", "")));
        }
        if (Spelling.match(target, columns).isEmpty()
                && target.matches("(?is)\\s*(sum|median|quantile|corr|p\\d[\\d.]*)\\s*\\(.*")) {
            throw Arguments.bad(
                    "a tree predicts a value of each row; for a ratio of sums give --target a/b --weight 'b + 0.001', or use rules");
        }
        if (Spelling.match(target, columns).isEmpty() && target.matches("(?is)\\s*(mean|avg)\\s*\\(.*")) {
            throw Arguments.bad("a tree takes the mean by itself; give only what is in the brackets, and --regression");
        }
        return Objectives.columnsOf(target, columns);
    }

    private GrownTree grow(
            TreeQuery query,
            Source.Opened table,
            @Nullable Source tested,
            @Nullable StoredTree stored,
            Context context) {
        Primitives data = table.data();
        Reporter reporter = context.reporter();
        needed(query, data.table().columnNames());
        ColumnInfo column =
                query.target().matches("[\\p{L}\\d_ ]*") && !query.target().matches("(?i).* (is|in|like|and|or) .*")
                        ? data.table().column(query.target())
                        : Formulas.column(query.target(), data);
        Cover where = query.source().subset().someRows(data);
        Observations observations = query.observations().of(table, where, reporter);
        Outcome outcome = query.regression() || Classes.areTooManyNumbers(observations, where, column)
                ? Numbers.toLearn(observations, where, column, reporter)
                : Classes.toLearn(observations, where, column, reporter);
        UnitWarning.give(observations, column.name(), outcome.rows(), reporter);
        if (outcome instanceof Numbers) {
            RowAverages.warnIfRepeated(observations, column, outcome.rows(), reporter);
        }
        TreeSettings settings = query.settings(outcome);
        boolean areNamed = query.source().subset().namesColumns();
        Set<String> inputs = Formulas.originsOf(List.of(column.name()), data);
        List<String> others = table.columns().stream()
                .filter(other ->
                        !other.equals(column.name()) && !observations.columns().contains(other))
                .toList();
        // Columns that the target is made of would only restate it.
        List<String> related = others.stream()
                .filter(other -> !areNamed && !Collections.disjoint(inputs, Formulas.originsOf(List.of(other), data)))
                .toList();
        List<String> offered =
                others.stream().filter(other -> !related.contains(other)).toList();
        UsableColumns usable = UsableColumns.of(data, offered, areNamed, observations.repeatedRows());
        if (usable.attributes().isEmpty()) {
            throw Arguments.bad("there is no column beside the target to split on"
                    + (usable.leftOut().isEmpty()
                            ? "; choose more with --columns, or check --separator"
                            : ", except identifiers; to use "
                                    + Wording.list(
                                            usable.leftOut(), usable.leftOut().size()) + ", give --columns"));
        }
        Function<Outcome, Tree> grower = rows -> new Grower(
                        rows,
                        usable.attributes(),
                        settings,
                        context.workers(),
                        context.budget(),
                        reporter,
                        query.trace() ? reporter::trace : line -> {})
                .grow();
        Tree tree = grower.apply(outcome);
        TrainedTree trained = TrainedTree.of(
                tree,
                table,
                tested != null || stored != null
                        ? SeenValues.of(tree, data, outcome.rows())
                        : new SeenValues(Map.of()));
        TreeEvaluation evaluation = tested != null
                ? test(query, trained, table, tested, context)
                : query.folds() != null
                        ? TreeEvaluation.crossValidated(
                                new Folds(outcome, query.folds(), query.seed(), Attribute.names(usable.attributes())),
                                context.budget(),
                                grower)
                        : null;
        Map<String, String> documents = query.exports().documents(trained, reporter);
        if (stored != null) {
            stored.store(trained);
        }
        return new GrownTree(query, tree, usable, related, observations, evaluation, documents);
    }

    private static TreeEvaluation test(
            TreeQuery query, TrainedTree trained, Source.Opened training, Source tested, Context context) {
        Tree tree = trained.tree();
        Map<String, ColumnType> needed = trained.typesFor(tree.types().keySet());
        // The target is compared too, so its unit matters here as it does not for a prediction.
        EarlierRows earlier = EarlierRows.of(training, needed.keySet());
        return tested.readAs(context, needed, earlier, trained.derived(), "the tree", table -> {
            Primitives data = table.data();
            Observations observations = query.observations().weights().of(table, Cover.ALL, Reporter.SILENT);
            ColumnInfo target = data.table().column(tree.target());
            Outcome actual = tree.isRegression()
                    ? Numbers.of(observations, Cover.ALL, target, context.reporter())
                    : Classes.of(observations, Cover.ALL, target, context.reporter());
            TreeEvaluation evaluation = TreeEvaluation.of(actual);
            evaluation.add(trained.seen().adapt(tree, data, Cover.ALL, context.reporter()), actual, context.budget());
            return evaluation;
        });
    }

    @Override
    public Effort effort(TreeQuery query) {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    @Override
    public List<String> otherSources(TreeQuery query) {
        return query.test() == null ? List.of() : List.of(query.test());
    }

    @Override
    public Map<String, String> documentFiles(TreeQuery query) {
        return query.exports().files();
    }
}
