package org.adit.server.mining.tree;

import java.util.Locale;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Quoting;

/** A tree as a Graphviz graph. */
public final class TreeDot {
    private TreeDot() {}

    public static String of(Tree tree) {
        StringBuilder dot = new StringBuilder("digraph tree {\n  node [shape=box];\n");
        for (Tree.Node node : tree.nodes()) {
            Tree.Split split = node.split();
            String title = split == null
                    ? tree.target() + " = "
                            + (tree.isRegression() ? TreeText.prediction(tree, node) : tree.predictionOf(node))
                    : TreeText.shorten(split.condition().toString());
            dot.append(String.format(
                    Locale.ROOT,
                    "  n%d [label=\"%s\\n%s%s\"%s];\n",
                    node.number(),
                    escape(title),
                    Wording.count(Math.round(tree.rowsOf(node).doubleValue()), "row"),
                    split == null && !tree.isRegression()
                            ? String.format(Locale.ROOT, ", %.1f%%", 100 * node.probability())
                            : "",
                    split == null ? ", style=rounded" : ""));
            if (split != null) {
                dot.append("  n" + node.number() + " -> n" + node.left() + " [label=\"yes\"];\n  n" + node.number()
                        + " -> n" + split.right() + " [label=\"no\"];\n");
            }
        }
        return dot.append("}\n").toString();
    }

    /** Graphviz reads entities even in a plain label. */
    private static String escape(String text) {
        return Quoting.escapeControls(text)
                .replace("\\", "\\\\")
                .replace("\"", "\\\"")
                .replace("&", "&amp;");
    }
}
