package org.adit.server.service.tree;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.tree.Confusion;
import org.adit.server.mining.tree.Tree;
import org.adit.server.mining.tree.TreeText;
import org.adit.server.service.report.Report;

/** A tree as a result: a row for each node. */
final class TreeReport {
    private static final int MAX_SHOWN_CLASSES = 12;

    private TreeReport() {}

    static Result.Builder of(Tree tree) {
        Tree.Node root = tree.nodes().getFirst();
        int[] depths = tree.depths();
        int depth = Arrays.stream(depths).max().orElseThrow();
        double accuracy = (double) tree.nodes().stream()
                        .filter(node -> node.split() == null)
                        .mapToLong(node -> node.counts().get(node.label()))
                        .sum()
                / root.rows();
        Map<String, Double> importance = tree.importance();
        Result.Builder result = Result.builder()
                .headline(String.format(
                        Locale.ROOT,
                        "A tree for %s with %,d %s and depth %d, from %s.",
                        tree.target(),
                        tree.leaves(),
                        tree.leaves() == 1 ? "leaf" : "leaves",
                        depth,
                        Wording.count(root.rows(), "row")))
                .headline("It is right for " + percent(accuracy) + " of them. Always saying '"
                        + Wording.shorten(tree.classOf(root).toString()) + "' is right for "
                        + percent(root.probability()) + ".")
                .summary("rows", root.rows())
                .summary("target", tree.target())
                .summary("leaves", tree.leaves())
                .summary("depth", (long) depth)
                .summary("training_accuracy", accuracy)
                .summary("importance", importance)
                .footnote("class, share: the most frequent class in the node, and its share of the node's rows.");
        if (!importance.isEmpty()) {
            result.footnote("Importance, as a share of the impurity removed: "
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
                .field("rows", Style.COUNT, Tree.Node::rows)
                .field("class", Style.VALUE, tree::classOf)
                .field("probability", "share", Style.PERCENT, Tree.Node::probability)
                .field("depth", Style.HIDDEN, node -> (long) depths[node.number()])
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
                                .orElse(null))
                .field("counts", Style.NESTED, node -> byClass(tree.classes(), node.counts()::get))
                .field("branch", Style.NESTED, node -> tests.get(node.number()))
                .field("tree", Style.OUTLINE, node -> lines.get(node.number()));
        tree.nodes().forEach(report::add);
        return result;
    }

    private static Map<String, Object> byClass(List<Value> classes, IntFunction<Object> cells) {
        Map<String, Object> map = new LinkedHashMap<>();
        IntStream.range(0, classes.size())
                .forEach(label -> map.put(classes.get(label).toString(), cells.apply(label)));
        return map;
    }

    static void addAccuracy(Result.Builder result, String how, Confusion confusion) {
        List<Value> classes = confusion.classes();
        result.headline("Accuracy " + how + ": " + percent(confusion.accuracy()) + " of "
                        + Wording.count(confusion.rows(), "row") + ".")
                .summary("test_rows", confusion.rows())
                .summary("test_accuracy", confusion.accuracy())
                .summary(
                        "confusion",
                        byClass(
                                classes,
                                actual -> byClass(
                                        classes,
                                        predicted -> confusion.count(classes.get(actual), classes.get(predicted)))));
        if (classes.size() > MAX_SHOWN_CLASSES) {
            result.footnote("The confusion matrix is in --format json.");
            return;
        }
        List<String> names = classes.stream()
                .map(label -> Quoting.escapeControls(Wording.shorten(label.toString())))
                .toList();
        String cell = "  %"
                + Math.max(
                        names.stream().mapToInt(String::length).max().orElseThrow(),
                        String.format(Locale.ROOT, "%,d", confusion.rows()).length())
                + "s";
        Function<Stream<String>, String> line = cells ->
                cells.map(text -> String.format(Locale.ROOT, cell, text)).collect(Collectors.joining());
        result.footnote("Confusion " + how + ", with the actual class down and the predicted one across:")
                .footnote(line.apply(Stream.concat(Stream.of(""), names.stream())));
        for (int i = 0; i < classes.size(); i++) {
            Value actual = classes.get(i);
            result.footnote(line.apply(Stream.concat(
                    Stream.of(names.get(i)),
                    classes.stream()
                            .map(predicted -> String.format(Locale.ROOT, "%,d", confusion.count(actual, predicted))))));
        }
    }

    /** Rounds down next to 100%, which would claim too much. */
    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * (share < 1 ? Math.min(share, 0.999) : share));
    }
}
