package org.adit.server.service.tree;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.result.Row;
import org.adit.protocol.result.Rows;
import org.adit.protocol.wire.Fields;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.mining.observation.CountScale;
import org.adit.server.mining.tree.Tree;
import org.adit.server.service.source.SmallTable;
import org.adit.server.service.source.VersionOption;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** A stored tree: a row for each node, with cells in the protocol's typed form. docs/reference/storage.md has the layout. */
public final class StoredTree {
    private static final List<Heading> COLUMNS = List.of(
            new Heading("node_counts", null, ColumnType.TEXT),
            new Heading("node_split", null, ColumnType.TEXT),
            new Heading("tree_target", null, ColumnType.TEXT));
    /** Ends each cell, because loading trims white space. */
    private static final String END = "end";

    private final TableName name;
    private final SmallTable table;

    StoredTree(TableName name, Context context) {
        this.name = name;
        this.table = new SmallTable(name, COLUMNS, context);
    }

    public static boolean isOne(TableInfo table) {
        return SmallTable.hasColumns(table, COLUMNS);
    }

    /** Fails if the name is that of another kind of table. */
    static StoredTree toStore(TableName name, VersionOption version, Context context) {
        StoredTree tree = new StoredTree(name, context);
        tree.table.requireReplaceable(version);
        return tree;
    }

    void store(TrainedTree trained) {
        Tree tree = trained.tree();
        table.store(
                "node",
                Rows.<Tree.Node, List<Object>>map(tree.nodes(), node -> {
                    Tree.Split split = node.split();
                    return List.of(
                            cell(
                                    node.mean() == null
                                            ? List.of(node.counts())
                                            : List.of(
                                                    node.counts(),
                                                    node.mean().value(),
                                                    node.mean().deviation())),
                            cell(
                                    split == null
                                            ? List.of()
                                            : List.of(
                                                    split.condition(),
                                                    typeOf(
                                                            tree,
                                                            split.condition().column()),
                                                    split.otherwise(),
                                                    split.right())),
                            cell(
                                    node.number() > 0
                                            ? List.of()
                                            : List.of(
                                                    tree.target(),
                                                    typeOf(tree, tree.target()),
                                                    tree.classes(),
                                                    tree.nodes().size(),
                                                    tree.yesNoColumns(),
                                                    tree.scale().bits())));
                }),
                change -> change.annotate(trained.notes()));
    }

    private static String typeOf(Tree tree, String column) {
        return requireNonNull(tree.types().get(column)).name();
    }

    private static String cell(List<?> parts) {
        return Fields.typed(Stream.concat(parts.stream(), Stream.of(END)).toList());
    }

    TrainedTree readTrained() {
        return TrainedTree.of(read(), table.notes());
    }

    Tree read() {
        List<Row> rows =
                table.read(name + " is no tree; store one with: adit tree SOURCE --target COL --as OTHER_NAME");
        try {
            Row header = parts(rows.getFirst(), 3);
            List<Value> classes = header.list(2, Value.class);
            Map<String, ColumnType> types = new HashMap<>(Map.of(header.text(0), ColumnType.valueOf(header.text(1))));
            List<Tree.Node> nodes = new ArrayList<>();
            for (Row row : rows) {
                Row split = parts(row, 2);
                Tree.Node node = new Tree.Node(
                        nodes.size(),
                        parts(row, 1).list(0, Long.class),
                        classes.isEmpty()
                                ? new Tree.Mean(
                                        parts(row, 1).real(1), parts(row, 1).real(2))
                                : null,
                        split.cells().size() == 1
                                ? null
                                : new Tree.Split(
                                        split.get(0, Condition.class),
                                        split.text(2),
                                        Math.toIntExact(split.integer(3))));
                if (node.split() != null) {
                    types.put(node.split().condition().column(), ColumnType.valueOf(split.text(1)));
                }
                require(node.counts().size() == Math.max(1, classes.size()) && node.rows() > 0);
                nodes.add(node);
            }
            require(nodes.size() == header.integer(3) && endOfSubtree(nodes, 0, 0) == nodes.size());
            // Format 1 had no weights, and so no scale.
            return new Tree(
                    header.text(0),
                    classes,
                    types,
                    header.list(4, String.class),
                    nodes,
                    new CountScale(header.cells().get(5) instanceof Long bits ? bits.intValue() : 0));
        } catch (RuntimeException malformed) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    "the rows of " + name
                            + " no longer make a tree; store it again with: adit tree SOURCE --target COL --as " + name,
                    malformed);
        }
    }

    private static Row parts(Row row, int column) {
        return new Row(new ArrayList<@Nullable Object>((List<?>) requireNonNull(Fields.parseTyped(row.text(column)))));
    }

    private static int endOfSubtree(List<Tree.Node> nodes, int number, int depth) {
        Tree.Split split = nodes.get(number).split();
        if (split == null) {
            return number + 1;
        }
        require(depth < Limits.MAX_TREE_DEPTH && endOfSubtree(nodes, number + 1, depth + 1) == split.right());
        return endOfSubtree(nodes, split.right(), depth + 1);
    }

    private static void require(boolean holds) {
        if (!holds) {
            throw new IllegalArgumentException("the nodes do not fit together");
        }
    }
}
