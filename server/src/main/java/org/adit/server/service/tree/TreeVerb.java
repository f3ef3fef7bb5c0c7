package org.adit.server.service.tree;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.mining.UsableColumns;
import org.adit.server.mining.tree.Classes;
import org.adit.server.mining.tree.Confusion;
import org.adit.server.mining.tree.Grower;
import org.adit.server.mining.tree.SeenValues;
import org.adit.server.mining.tree.Tree;
import org.adit.server.mining.tree.TreeSettings;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.report.Report;
import org.adit.server.service.source.Source;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

public final class TreeVerb implements Verb<TreeQuery, TreeVerb.GrownTree> {
    /** The confusion is that on the test rows or in the folds, if either was asked for. */
    record GrownTree(
            TreeQuery query,
            Tree tree,
            UsableColumns columns,
            @Nullable Confusion confusion,
            Map<String, String> documents) {}

    @Override
    public Usage usage() {
        return Usage.of(
                "tree",
                "Grow a decision tree that explains a class.",
                "adit tree examples/insurance.csv --target accident --folds 5",
                "adit tree train.csv --target churn --test test.csv --as churners --pmml churn.pmml");
    }

    @Override
    public Class<TreeQuery> queryType() {
        return TreeQuery.class;
    }

    @Override
    public GrownTree run(TreeQuery query, Context context) {
        TreeSettings settings = new TreeSettings(
                (int) Arguments.inRange("--max-depth", query.maxDepth(), 0, Limits.MAX_TREE_DEPTH),
                Arguments.inRange("--min-leaf", query.minLeaf(), 1, Limits.MAX_ROWS),
                query.pruning());
        if (query.folds() != null) {
            Arguments.inRange("--folds", query.folds(), 2, Limits.MAX_FOLDS);
        }
        if (query.folds() != null && query.test() != null) {
            throw Arguments.bad("--test and --folds both measure the accuracy; give one of them");
        }
        StoredTree stored = query.name() == null ? null : StoredTree.toStore(new TableName(query.name()), context);
        Source tested = query.test() == null ? null : query.source().beside(query.test(), context);
        Source training = tested == null ? query.source() : query.source().sharingOptionsWith(tested, context);
        return training.read(
                context,
                all -> List.of(targetIn(query, all)),
                table -> grow(query, table, settings, tested, stored, context));
    }

    @Override
    public Result report(GrownTree grown) {
        TreeQuery query = grown.query();
        Tree tree = grown.tree();
        Result.Builder result = TreeReport.of(tree);
        if (grown.confusion() != null) {
            TreeReport.addAccuracy(
                    result,
                    query.test() != null
                            ? "on " + FileSource.label(query.test())
                            : "by cross-validation in " + query.folds() + " folds",
                    grown.confusion());
        }
        if (tree.leaves() == 1 && query.pruning() == TreeSettings.Pruning.MDL && query.maxDepth() > 0) {
            result.footnote(
                    "No split is worth its cost. To see the best anyway, give --prune none and a small --max-depth.");
        }
        Report.noteLeftOut(grown.columns(), result);
        grown.documents().forEach(result::document);
        if (query.name() != null) {
            result.footnote("Stored as " + query.name() + ". Use it with: adit predict " + query.name() + " FILE"
                    + (query.source().hasFileOptions() ? ", and repeat options such as --missing." : ""));
        }
        return result.build();
    }

    private String targetIn(TreeQuery query, List<String> columns) {
        if (query.target().contains("=")
                && Spelling.match(query.target(), columns).isEmpty()) {
            throw Arguments.bad("a tree tells all classes of a column apart; give only the column, as in --target "
                    + Wording.shorten(query.target().replaceFirst("(?s)[ <>!]*=.*", "")));
        }
        return query.target();
    }

    private GrownTree grow(
            TreeQuery query,
            Source.Opened table,
            TreeSettings settings,
            @Nullable Source tested,
            @Nullable StoredTree stored,
            Context context) {
        Primitives data = table.data();
        Reporter reporter = context.reporter();
        ColumnInfo column = data.table().column(targetIn(query, data.table().columnNames()));
        Classes classes = Classes.toLearn(data, query.source().subset().someRows(data), column, reporter);
        UsableColumns usable = UsableColumns.of(
                data,
                table.columns().stream()
                        .filter(other -> !other.equals(column.name()))
                        .toList(),
                query.source().subset().namesColumns());
        if (usable.attributes().isEmpty()) {
            throw Arguments.bad("there is no column beside the target to split on"
                    + (usable.leftOut().isEmpty()
                            ? "; choose more with --columns, or check --separator"
                            : ", except identifiers; to use "
                                    + Wording.list(
                                            usable.leftOut(), usable.leftOut().size()) + ", give --columns"));
        }
        Function<Classes, Tree> grower = rows -> new Grower(
                        data,
                        rows,
                        usable.attributes(),
                        settings,
                        context.budget(),
                        reporter,
                        query.trace() ? reporter::trace : line -> {})
                .grow();
        Tree tree = grower.apply(classes);
        boolean meetsNewRows = tested != null || stored != null;
        TrainedTree trained = meetsNewRows
                ? TrainedTree.of(tree, table, classes.rows())
                : new TrainedTree(
                        tree,
                        Map.of(),
                        new SeenValues(Map.of()),
                        table.detected().dialect());
        Confusion confusion = null;
        if (tested != null) {
            confusion = test(trained, tested, context);
        } else if (query.folds() != null) {
            confusion = Confusion.crossValidated(data, classes, query.folds(), query.seed(), context.budget(), grower);
        }
        Map<String, String> documents = query.exports().documents(trained);
        if (stored != null) {
            stored.store(trained);
        }
        return new GrownTree(query, tree, usable, confusion, documents);
    }

    private static Confusion test(TrainedTree trained, Source tested, Context context) {
        Tree tree = trained.tree();
        return tested.readAs(context, tree.types(), trained.units(), "the tree", table -> {
            Primitives data = table.data();
            Confusion confusion = new Confusion();
            confusion.add(
                    trained.seen().adapt(tree, data, Cover.ALL, context.reporter()),
                    data,
                    Classes.of(data, Cover.ALL, data.table().column(tree.target()), context.reporter()),
                    context.budget());
            return confusion;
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
