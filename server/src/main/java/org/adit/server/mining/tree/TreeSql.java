package org.adit.server.mining.tree;

import java.util.Map;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;
import org.adit.server.formula.Formula;
import org.adit.server.mining.sql.Dialect;
import org.adit.server.mining.sql.Sql;

/** A tree as an expression. A comparison with NULL is not true, so a missing value goes right there too. */
public final class TreeSql {
    /** Below this depth the smaller child is the nested one, because older SQLite parses no more than 18 levels. */
    private static final int PLAIN_NESTING = 3;

    private final Tree tree;
    private final Sql writer;
    private final StringBuilder sql;

    private TreeSql(Tree tree, Sql writer, StringBuilder sql) {
        this.tree = tree;
        this.writer = writer;
        this.sql = sql;
    }

    public static String of(Tree tree, Dialect dialect, TableInfo table, Map<String, Formula> definitions) {

        StringBuilder sql = new StringBuilder();
        new TreeSql(tree, new Sql(dialect, table, definitions), sql)
                .write(0, tree.nodes().size(), 0);
        return sql.append(" /* " + dialect.title() + " */\n").toString();
    }

    /** Writes the subtree of the nodes in a range. One child continues its parent's CASE, and the other is nested. */
    private void write(int first, int end, int nesting) {
        Tree.Node node = tree.nodes().get(first);
        if (node.split() == null) {
            sql.append(writer.dialect().literal(tree.predictionOf(node)));
            return;
        }
        String indent = "\n" + "  ".repeat(nesting);
        int rest = end;
        sql.append("CASE");
        for (Tree.Split split = node.split(); split != null; split = node.split()) {
            String test = writer.of(Cover.select(split.condition()));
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
                .append(writer.dialect().literal(tree.predictionOf(node)))
                .append(indent)
                .append("END");
    }
}
