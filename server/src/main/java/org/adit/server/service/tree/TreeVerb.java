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
import org.adit.server.mining.tree.Tree;
import org.adit.server.mining.tree.TreeSettings;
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
        name = "tree",
        header = "Grow a decision tree that explains a class.",
        footer = {
            "%nExamples:",
            "  adit tree examples/insurance.csv --target accident --folds 5",
            "  adit tree train.csv --target churn --test test.csv --as churners --pmml churn.pmml"
        })
public final class TreeVerb implements Verb {
    @Mixin
    private Source source = new Source();

    @Option(
            names = "--target",
            required = true,
            paramLabel = "COL",
            order = 1,
            description = "The column of classes: text, or up to 20 whole numbers.")
    private String target = "";

    @Option(
            names = {"--max-depth", "--depth"},
            paramLabel = "N",
            order = 2,
            description = "The most splits above a leaf. Default: 20.")
    private int maxDepth = 20;

    @Option(names = "--min-leaf", paramLabel = "N", order = 3, description = "The fewest rows in a leaf. Default: 1.")
    private long minLeaf = 1;

    @Option(
            names = "--prune",
            paramLabel = "HOW",
            order = 4,
            description = "mdl (default) keeps the splits that save more bits than they cost; none keeps all.")
    private TreeSettings.Pruning pruning = TreeSettings.Pruning.MDL;

    @Option(
            names = "--test",
            paramLabel = "SOURCE",
            order = 5,
            description = "Measure the accuracy on this file or stored table.")
    private @Nullable String test;

    @Option(
            names = "--folds",
            paramLabel = "N",
            order = 6,
            description = "Measure the accuracy by cross-validation in N parts.")
    private @Nullable Integer folds;

    @Option(names = "--seed", paramLabel = "S", order = 7, description = "Deals the rows to the folds. Default: 1.")
    private long seed = 1;

    @Option(
            names = "--as",
            paramLabel = "MODEL",
            order = 8,
            description = "Store the tree under this name, for predict.")
    private @Nullable String name;

    @Mixin
    private TreeExports exports = new TreeExports();

    @Option(names = "--trace", order = 20, description = "Show each level's nodes, scans and time on standard error.")
    private boolean trace;

    @Override
    public Result run(Context context) {
        TreeSettings settings = new TreeSettings(
                (int) Arguments.inRange("--max-depth", maxDepth, 0, Limits.MAX_TREE_DEPTH),
                Arguments.inRange("--min-leaf", minLeaf, 1, Limits.MAX_ROWS),
                pruning);
        if (folds != null) {
            Arguments.inRange("--folds", folds, 2, Limits.MAX_FOLDS);
        }
        if (folds != null && test != null) {
            throw Arguments.bad("--test and --folds both measure the accuracy; give one of them");
        }
        StoredTree stored = name == null ? null : StoredTree.toStore(new TableName(name), context);
        Source tested = test == null ? null : source.beside(test, context);
        return source.read(
                context, all -> List.of(targetIn(all)), table -> grow(table, settings, tested, stored, context));
    }

    private String targetIn(List<String> columns) {
        if (target.contains("=") && Spelling.match(target, columns).isEmpty()) {
            throw Arguments.bad("a tree tells all classes of a column apart; give only the column, as in --target "
                    + Wording.shorten(target.replaceFirst("(?s)[ <>!]*=.*", "")));
        }
        return target;
    }

    private Result grow(
            Source.Opened table,
            TreeSettings settings,
            @Nullable Source tested,
            @Nullable StoredTree stored,
            Context context) {
        Primitives data = table.data();
        Reporter reporter = context.reporter();
        ColumnInfo column = data.table().column(targetIn(data.table().columnNames()));
        Classes classes = Classes.toLearn(data, source.narrowing().someRows(data), column, reporter);
        UsableColumns usable = UsableColumns.of(
                data,
                table.columns().stream()
                        .filter(other -> !other.equals(column.name()))
                        .toList(),
                source.narrowing().namesColumns());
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
                        trace ? reporter::trace : line -> {})
                .grow();
        Tree tree = grower.apply(classes);
        Result.Builder result = TreeReport.of(tree);
        if (tested != null) {
            TreeReport.addAccuracy(result, "on " + tested.label(), test(tree, tested, context));
        } else if (folds != null) {
            TreeReport.addAccuracy(
                    result,
                    "by cross-validation in " + folds + " folds",
                    Confusion.crossValidated(data, classes, folds, seed, context.budget(), grower));
        }
        if (tree.leaves() == 1 && pruning == TreeSettings.Pruning.MDL && maxDepth > 0) {
            result.footnote(
                    "No split is worth its cost. To see the best anyway, give --prune none and a small --max-depth.");
        }
        usable.addNote(result);
        exports.addTo(result, tree);
        if (stored != null) {
            stored.store(tree);
            result.footnote("Stored as " + name + ". Use it with: adit predict " + name + " FILE"
                    + (source.hasFileOptions() ? ", and repeat options such as --missing." : ""));
        }
        return result.build();
    }

    private static Confusion test(Tree tree, Source tested, Context context) {
        return tested.readAs(context, tree.types(), "the tree", table -> {
            Primitives data = table.data();
            Confusion confusion = new Confusion();
            confusion.add(
                    tree,
                    data,
                    Classes.of(data, Cover.ALL, data.table().column(tree.target()), context.reporter()),
                    context.budget());
            return confusion;
        });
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
    public List<String> otherSources() {
        return test == null ? List.of() : List.of(test);
    }

    @Override
    public Map<String, String> documentFiles() {
        return exports.files();
    }
}
