package org.adit.server.mining.tree;

import org.adit.protocol.ColumnInfo;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Sql;

/** A tree as an expression for SQLite. A comparison with NULL is not true, so a missing value goes right there too. */
public final class TreeSql {
    /** Below this depth the smaller child is the nested one, because older SQLite parses no more than 18 levels. */
    private static final int PLAIN_NESTING = 3;

    private final Tree tree;
    private final TableInfo table;
    private final StringBuilder sql;

    private TreeSql(Tree tree, TableInfo table, StringBuilder sql) {
        this.tree = tree;
        this.table = table;
        this.sql = sql;
    }

    public static String of(Tree tree) {
        TableInfo table = new TableInfo(
                "",
                "",
                0,
                tree.types().entrySet().stream()
                        .map(column -> new ColumnInfo(column.getKey(), column.getValue(), 0, 0))
                        .toList());
        StringBuilder sql = new StringBuilder();
        new TreeSql(tree, table, sql).write(0, tree.nodes().size(), 0);
        return sql.append('\n').toString();
    }

    /** Writes the subtree of the nodes in a range. One child continues its parent's CASE, and the other is nested. */
    private void write(int first, int end, int nesting) {
        Tree.Node node = tree.nodes().get(first);
        if (node.split() == null) {
            sql.append(Sql.literal(tree.classOf(node)));
            return;
        }
        String indent = "\n" + "  ".repeat(nesting);
        int rest = end;
        sql.append("CASE");
        for (Tree.Split split = node.split(); split != null; split = node.split()) {
            String test = Sql.of(Cover.select(split.condition()), table);
            sql.append(indent).append("  WHEN ");
            if (nesting < PLAIN_NESTING || split.right() - node.left() <= rest - split.right()) {
                sql.append(test).append(" THEN ");
                write(node.left(), split.right(), nesting + 1);
                node = tree.nodes().get(split.right());
            } else {
                sql.append('(').append(test).append(") IS NOT TRUE THEN ");
                write(split.right(), rest, nesting + 1);
                rest = split.right();
                node = tree.nodes().get(node.left());
            }
        }
        sql.append(indent)
                .append("  ELSE ")
                .append(Sql.literal(tree.classOf(node)))
                .append(indent)
                .append("END");
    }
}
