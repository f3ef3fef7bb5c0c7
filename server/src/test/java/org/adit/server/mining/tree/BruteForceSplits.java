package org.adit.server.mining.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.server.testing.Model;

/** Checks each node of a tree against every split of its rows. */
final class BruteForceSplits {
    private BruteForceSplits() {}

    static void check(
            Model model,
            Tree tree,
            Tree.Node node,
            int[] rows,
            List<String> columns,
            TreeSettings settings,
            int depth) {
        long[] total = counts(model, tree, rows);
        assertThat(node.counts()).isEqualTo(Arrays.stream(total).boxed().toList());
        double best = depth == settings.maxDepth() || node.probability() == 1
                ? Double.POSITIVE_INFINITY
                : columns.stream()
                        .mapToDouble(column -> bestGini(model, tree, rows, column, total, settings.minLeaf()))
                        .min()
                        .orElseThrow();
        if (node.split() == null) {
            assertThat(best).isInfinite();
            return;
        }
        Condition split = node.split().condition();
        IntPredicate meets = row -> Model.meets(model.cell(split.column(), row), split);
        int[] left = Arrays.stream(rows).filter(meets).toArray();
        assertThat(gini(counts(model, tree, left), total, settings.minLeaf()))
                .as("%s", split)
                .isCloseTo(best, within(1e-12));
        check(model, tree, tree.nodes().get(node.left()), left, columns, settings, depth + 1);
        check(
                model,
                tree,
                tree.nodes().get(node.split().right()),
                Arrays.stream(rows).filter(meets.negate()).toArray(),
                columns,
                settings,
                depth + 1);
    }

    private static long[] counts(Model model, Tree tree, int[] rows) {
        long[] counts = new long[tree.classes().size()];
        Arrays.stream(rows).forEach(row -> counts[tree.classes().indexOf(model.cell(tree.target(), row))]++);
        return counts;
    }

    private static double bestGini(Model model, Tree tree, int[] rows, String column, long[] total, long minLeaf) {
        TreeMap<Value, long[]> byValue = new TreeMap<>(Comparator.nullsFirst(Comparator.<Value>naturalOrder()));
        for (int row : rows) {
            byValue.computeIfAbsent(model.cell(column, row), absent -> new long[total.length])[
                    tree.classes().indexOf(model.cell(tree.target(), row))]++;
        }
        List<long[]> groups = new ArrayList<>(byValue.values());
        if (column.equals("zip")) {
            groups.sort(Comparator.comparingDouble(
                    counts -> (double) counts[0] / Arrays.stream(counts).sum()));
            return bestPrefix(groups, total, minLeaf);
        }
        if (List.of("age", "price", "serial").contains(column)) {
            double missingFirst = bestPrefix(groups, total, minLeaf);
            Collections.rotate(groups, byValue.containsKey(null) ? -1 : 0);
            return Math.min(missingFirst, bestPrefix(groups, total, minLeaf));
        }
        return IntStream.range(0, 1 << groups.size())
                .mapToDouble(mask -> {
                    long[] left = new long[total.length];
                    BitSet.valueOf(new long[] {mask}).stream()
                            .forEach(group -> Arrays.setAll(left, label -> left[label] + groups.get(group)[label]));
                    return gini(left, total, minLeaf);
                })
                .min()
                .orElseThrow();
    }

    private static double bestPrefix(List<long[]> groups, long[] total, long minLeaf) {
        long[] left = new long[total.length];
        double best = Double.POSITIVE_INFINITY;
        for (long[] group : groups) {
            Arrays.setAll(left, label -> left[label] + group[label]);
            best = Math.min(best, gini(left, total, minLeaf));
        }
        return best;
    }

    static double gini(long[] left, long[] total, long minLeaf) {
        double leftRows = 0;
        double rows = 0;
        for (int label = 0; label < total.length; label++) {
            leftRows += left[label];
            rows += total[label];
        }
        if (Math.min(leftRows, rows - leftRows) < minLeaf) {
            return Double.POSITIVE_INFINITY;
        }
        double gini = 1;
        for (int label = 0; label < total.length; label++) {
            double right = (double) total[label] - left[label];
            gini -= ((double) left[label] * left[label] / leftRows + right * right / (rows - leftRows)) / rows;
        }
        return gini;
    }
}
