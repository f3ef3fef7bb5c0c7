package org.adit.server.service.tree;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.tree.SquaredError;
import org.adit.server.mining.tree.Tree;
import org.adit.server.mining.tree.TreeText;
import org.adit.server.present.CellFormatter;
import org.adit.server.service.report.Report;

/** A tree as a result: a row for each node. */
final class TreeReport {
    private TreeReport() {}

    static Result.Builder of(Tree tree) {
        Tree.Node root = tree.nodes().getFirst();
        int[] depths = tree.depths();
        int depth = Arrays.stream(depths).max().orElseThrow();

        Map<String, Double> importance = tree.importance();
        Result.Builder result = Result.builder()
                .headline(String.format(
                        Locale.ROOT,
                        "A tree for %s with %,d %s and depth %d, from %s.",
                        tree.target(),
                        tree.leaves(),
                        tree.leaves() == 1 ? "leaf" : "leaves",
                        depth,
                        Report.rows(tree.rowsOf(root))))
                .summary("rows", tree.rowsOf(root))
                .summary("target", tree.target())
                .summary("leaves", tree.leaves())
                .summary("depth", (long) depth);
        if (tree.isRegression()) {
            addError(tree, result);
        } else {
            addAccuracy(tree, result);
        }
        result.summary("importance", importance);
        if (!importance.isEmpty()) {
            result.footnote("Importance, as a share of the " + (tree.isRegression() ? "squared error" : "impurity")
                    + " removed: "
                    + Wording.list(
                            importance.entrySet().stream()
                                    .map(column -> column.getKey() + " " + percent(column.getValue()))
                                    .toList(),
                            importance.size())
                    + ".");
        }
        List<String> lines = TreeText.lines(tree);
        List<String> tests = TreeText.tests(tree);
        Function<Tree.Node, Optional<Tree.Split>> split = node -> Optional.ofNullable(node.split());
        Report<Tree.Node> report = new Report<Tree.Node>(result)
                .field("node", Style.COUNT, node -> (long) node.number())
                .field("rows", Report.countStyle(tree.rowsOf(root)), tree::rowsOf);
        if (tree.isRegression()) {
            report.field("mean", Style.MEAN, node -> requireNonNull(node.mean()).value())
                    .field(
                            "deviation",
                            "spread",
                            Style.MEASURE,
                            node -> requireNonNull(node.mean()).deviation());
        } else {
            report.field("class", Style.VALUE, tree::predictionOf)
                    .field("probability", "share", Style.PERCENT, Tree.Node::probability);
        }
        report.field("depth", Style.HIDDEN, node -> (long) depths[node.number()])
                .field(
                        "split",
                        Style.HIDDEN,
                        node -> split.apply(node).map(Tree.Split::condition).orElse(null))
                .field(
                        "left",
                        Style.HIDDEN,
                        node -> split.apply(node)
                                .map(known -> (long) node.left())
                                .orElse(null))
                .field(
                        "right",
                        Style.HIDDEN,
                        node -> split.apply(node)
                                .map(known -> (long) known.right())
                                .orElse(null));
        if (!tree.isRegression()) {
            report.field(
                    "counts",
                    Style.NESTED,
                    node -> byClass(
                            tree.classes(),
                            label -> tree.scale().reported(node.counts().get(label))));
        }
        report.field("branch", Style.NESTED, node -> tests.get(node.number()))
                .field("tree", Style.OUTLINE, node -> lines.get(node.number()));
        tree.nodes().forEach(report::add);
        return result;
    }

    private static void addAccuracy(Tree tree, Result.Builder result) {
        Tree.Node root = tree.nodes().getFirst();
        double accuracy = (double) tree.leafNodes().stream()
                        .mapToLong(node -> node.counts().get(node.label()))
                        .sum()
                / root.rows();
        result.headline("It is right for " + percent(accuracy) + " of them. Always saying '"
                        + Wording.shorten(tree.predictionOf(root).toString()) + "' is right for "
                        + percent(root.probability()) + ".")
                .summary("training_accuracy", accuracy)
                .footnote("class, share: the most frequent class in the node, and its share of the node's rows.");
    }

    private static void addError(Tree tree, Result.Builder result) {
        Tree.Node root = tree.nodes().getFirst();
        double remaining = SquaredError.remainingIn(tree);
        double explained = Math.max(0, 1 - remaining / root.impurity());
        double error = Math.sqrt(remaining / root.rows());
        result.headline("It explains " + percent(explained) + " of their variance. Its typical error is "
                        + CellFormatter.amount(error) + ", against "
                        + CellFormatter.amount(requireNonNull(root.mean()).deviation())
                        + " for always saying the mean.")
                .summary("training_rmse", error)
                .summary("training_r2", explained)
                .footnote(
                        "spread: the standard deviation in the node. A typical error is the root of the mean squared one.");
    }

    static Map<String, Object> byClass(List<Value> classes, IntFunction<Object> cells) {
        Map<String, Object> map = new LinkedHashMap<>();
        IntStream.range(0, classes.size())
                .forEach(label -> map.put(classes.get(label).toString(), cells.apply(label)));
        return map;
    }

    /** Rounds down next to 100%, which would claim too much. */
    static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * (share < 1 ? Math.min(share, 0.999) : share));
    }
}
