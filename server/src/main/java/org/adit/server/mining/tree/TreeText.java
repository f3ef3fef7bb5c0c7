package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.adit.protocol.Wording;

/** A tree as indented lines. */
public final class TreeText {
    private static final int MAX_SHOWN_VALUES = 8;

    /** A value or a column's name. Either may hold the other's quotes. */
    private static final Pattern QUOTED = Pattern.compile("(?:'[^']*+')++|(?:\"[^\"]*+\")++");

    private TreeText() {}

    /** For each node, the test that leads to it. */
    public static List<String> tests(Tree tree) {
        String[] tests = new String[tree.nodes().size()];
        tests[0] = "all rows";
        for (Tree.Node node : tree.nodes()) {
            Tree.Split split = node.split();
            if (split != null) {
                tests[node.left()] = split.condition().toString();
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
                        + shorten(tests.get(node.number()))
                        + (node.split() == null ? "  -> " + prediction(tree, node) : ""))
                .toList();
    }

    /** A test with at most a few of its values. */
    static String shorten(String test) {
        List<MatchResult> values = QUOTED.matcher(test)
                .results()
                .filter(quoted -> quoted.group().endsWith("'"))
                .toList();
        int hidden = values.size() - MAX_SHOWN_VALUES;
        return hidden <= 0 || !test.startsWith(")", values.getLast().end())
                ? test
                : String.format(
                        Locale.ROOT,
                        "%s and %,d more%s",
                        test.substring(0, values.get(MAX_SHOWN_VALUES - 1).end()),
                        hidden,
                        test.substring(values.getLast().end()));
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
