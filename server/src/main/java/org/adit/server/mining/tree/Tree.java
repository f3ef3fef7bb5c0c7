package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.observation.CountScale;
import org.jspecify.annotations.Nullable;

/**
 * A finished tree.
 *
 * @param classes none in a regression tree
 * @param types of the target and of each column that a split tests
 * @param yesNoColumns those of them that held one word for yes and one for no
 * @param nodes the root first, and each node before its left subtree, which comes before its right
 */
public record Tree(
        String target,
        List<Value> classes,
        Map<String, ColumnType> types,
        List<String> yesNoColumns,
        List<Node> nodes,
        CountScale scale) {
    /** The numbers of a node in a regression tree. */
    public record Mean(double value, double deviation) {}

    /**
     * A leaf, or a split with two children.
     *
     * @param counts the rows of each class, or of the whole node in a regression tree, in the tree's scale
     * @param mean null in a tree of classes
     * @param split null in a leaf
     */
    public record Node(
            int number,
            List<Long> counts,
            @Nullable Mean mean,
            @Nullable Split split) {
        public Node with(Split other) {
            return new Node(number, counts, mean, other);
        }

        public long rows() {
            return counts.stream().mapToLong(count -> count).sum();
        }

        /** The most frequent class, and the first of several. */
        public int label() {
            return counts.indexOf(Collections.max(counts));
        }

        public double probability() {
            return (double) Collections.max(counts) / rows();
        }

        /** The number of the child whose rows meet the split. */
        public int left() {
            return number + 1;
        }

        /** The gini impurity or the variance, times the rows. */
        public double impurity() {
            if (mean != null) {
                return mean.deviation() * mean.deviation() * rows();
            }
            return rows()
                    - counts.stream()
                                    .mapToDouble(count -> (double) count * count)
                                    .sum()
                            / rows();
        }
    }

    /** A test that sends rows left. {@code otherwise} is what a person reads for those that go right. */
    public record Split(Condition condition, String otherwise, int right) {}

    /** A tree as a partition, and the tree's node for each of the partition's. */
    public record Routing(Partition partition, List<Node> nodes) {}

    public boolean isRegression() {
        return classes.isEmpty();
    }

    /** The most frequent class, or the mean. */
    public Value predictionOf(Node node) {
        return node.mean() != null ? Value.of(node.mean().value()) : classes.get(node.label());
    }

    /** The rows of a node as they are reported. */
    public Number rowsOf(Node node) {
        return scale.reported(node.rows());
    }

    public List<Node> leafNodes() {
        return nodes.stream().filter(node -> node.split() == null).toList();
    }

    /** The class that a value of the target in another table stands for. */
    public Value asClass(Value actual) {
        return yesNoColumns.contains(target) ? BooleanSpellings.respell(actual, classes) : actual;
    }

    public long leaves() {
        return (nodes.size() + 1L) / 2;
    }

    public int[] depths() {
        int[] depths = new int[nodes.size()];
        for (Node node : nodes) {
            if (node.split() != null) {
                depths[node.left()] = depths[node.number()] + 1;
                depths[node.split().right()] = depths[node.left()];
            }
        }
        return depths;
    }

    /** The columns that splits test, in the order of their first use. */
    public List<String> columns() {
        return nodes.stream()
                .flatMap(node -> Stream.ofNullable(node.split()))
                .map(split -> split.condition().column())
                .distinct()
                .toList();
    }

    /** Each column's share of the impurity that the splits remove, largest first. */
    public Map<String, Double> importance() {
        Map<String, Double> removed = new LinkedHashMap<>();
        for (Node node : nodes) {
            if (node.split() != null) {
                removed.merge(
                        node.split().condition().column(),
                        Math.max(
                                0,
                                node.impurity()
                                        - nodes.get(node.left()).impurity()
                                        - nodes.get(node.split().right()).impurity()),
                        Double::sum);
            }
        }
        double total = removed.values().stream().mapToDouble(amount -> amount).sum();
        Map<String, Double> shares = new LinkedHashMap<>();
        removed.entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .forEach(entry -> shares.put(entry.getKey(), total == 0 ? 0 : entry.getValue() / total));
        return shares;
    }

    /** Routes the rows of a table that has the tree's columns, perhaps in another letter case. For new rows, see {@link SeenValues#adapt}. */
    public Routing routing(Primitives data, Cover rows, Axis counted) {
        Map<String, String> names = columns().stream()
                .collect(Collectors.toMap(
                        column -> column, column -> data.table().column(column).name()));

        List<Node> order = new ArrayList<>(List.of(nodes.getFirst()));
        List<Partition.Fork> forks = new ArrayList<>();
        for (int i = 0; i < order.size(); i++) {
            Split split = order.get(i).split();
            if (split != null) {
                Condition test = split.condition();
                forks.add(new Partition.Fork(
                        i, new Condition(requireNonNull(names.get(test.column())), test.operator(), test.values())));
                order.add(nodes.get(order.get(i).left()));
                order.add(nodes.get(split.right()));
            }
        }
        return new Routing(new Partition(rows, counted, forks), order);
    }
}
