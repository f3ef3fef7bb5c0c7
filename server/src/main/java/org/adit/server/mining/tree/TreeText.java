package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;

/** A tree as indented lines. */
public final class TreeText {
    private static final int MAX_SHOWN_VALUES = 8;

    private TreeText() {}

    /** For each node, the test that leads to it. */
    public static List<String> tests(Tree tree) {
        String[] tests = new String[tree.nodes().size()];
        tests[0] = "all rows";
        for (Tree.Node node : tree.nodes()) {
            Tree.Split split = node.split();
            if (split != null) {
                tests[node.left()] = shorten(split.condition());
                tests[split.right()] = split.otherwise();
            }
        }
        return List.of(tests);
    }

    /** For each node, its test indented by its depth. A leaf also shows its prediction. */
    public static List<String> lines(Tree tree) {
        List<String> tests = tests(tree);
        int[] depths = tree.depths();
        return tree.nodes().stream()
                .map(node -> "|  ".repeat(Math.max(0, depths[node.number()] - 1))
                        + tests.get(node.number())
                        + (node.split() == null ? "  -> " + prediction(tree, node) : ""))
                .toList();
    }

    /** A condition with at most a few of its values. */
    static String shorten(Condition condition) {
        int hidden = condition.values().size() - MAX_SHOWN_VALUES;
        if (hidden <= 0) {
            return condition.toString();
        }
        String text = new Condition(
                        condition.column(),
                        condition.operator(),
                        condition.values().subList(0, MAX_SHOWN_VALUES))
                .toString();
        return String.format(Locale.ROOT, "%s and %,d more)", text.substring(0, text.length() - 1), hidden);
    }

    /** A class, or a mean with the digits that tell the tree's means apart. */
    static String prediction(Tree tree, Tree.Node node) {
        Tree.Mean mean = node.mean();
        if (mean == null) {
            return Wording.shorten(tree.predictionOf(node).toString());
        }
        int decimals = 2
                - (int) Math.floor(Math.log10(
                        requireNonNull(tree.nodes().getFirst().mean()).deviation()));
        return decimals > 12 || Math.abs(mean.value()) >= 1e19
                ? String.format(Locale.ROOT, "%.3e", mean.value())
                : String.format(Locale.ROOT, "%,." + Math.max(0, decimals) + "f", mean.value());
    }
}
