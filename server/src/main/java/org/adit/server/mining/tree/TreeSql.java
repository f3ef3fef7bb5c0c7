package org.adit.server.mining.tree;

import org.adit.protocol.ColumnInfo;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.rules.RuleText;

/** A tree as an expression for SQLite. A comparison with NULL is not true, so a missing value goes right there too. */
public final class TreeSql {
    private TreeSql() {}

    public static String of(Tree tree) {
        TableInfo table = new TableInfo(
                "",
                "",
                0,
                tree.types().entrySet().stream()
                        .map(column -> new ColumnInfo(column.getKey(), column.getValue(), 0, 0))
                        .toList());
        StringBuilder sql = new StringBuilder();
        write(tree, tree.nodes().getFirst(), table, "\n", sql);
        return sql.append('\n').toString();
    }

    /** Right children continue their parent's CASE, which keeps the nesting shallow. */
    private static void write(Tree tree, Tree.Node start, TableInfo table, String indent, StringBuilder sql) {
        if (start.split() == null) {
            sql.append(RuleText.literal(tree.classOf(start)));
            return;
        }
        sql.append("CASE");
        Tree.Node node = start;
        for (Tree.Split split = node.split(); split != null; split = node.split()) {
            sql.append(indent)
                    .append("  WHEN ")
                    .append(RuleText.sql(Cover.select(split.condition()), table))
                    .append(" THEN ");
            write(tree, tree.nodes().get(node.left()), table, indent + "  ", sql);
            node = tree.nodes().get(split.right());
        }
        sql.append(indent)
                .append("  ELSE ")
                .append(RuleText.literal(tree.classOf(node)))
                .append(indent)
                .append("END");
    }
}
