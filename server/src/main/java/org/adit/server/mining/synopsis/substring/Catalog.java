package org.adit.server.mining.synopsis.substring;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.result.Row;
import org.adit.server.mining.synopsis.ConditionMatcher;
import org.adit.server.mining.synopsis.Estimator;

/**
 * Estimates the rows that match LIKE patterns on one or two columns of text. It holds a pruned {@link SuffixTree} for
 * each column, and a matrix with the rows that each group of substrings in the first has in common with each in the
 * second. Side 0 is the first column, and side 1 the second.
 *
 * <p>A query is reduced to substrings by {@link SubstringConditions}. If both trees have theirs, the share of the rows
 * comes from the matrix. Otherwise a {@link Strategy} guesses it from the parts that they do have.
 */
public final class Catalog implements Estimator {
    private final List<String> columns;
    private final long rows;
    private final List<SuffixTree> trees;
    private final long[] counts;
    private final int width;
    private final double[] depthMeans;
    private final Strategy strategy;

    Catalog(
            List<String> columns,
            long rows,
            List<SuffixTree> trees,
            long[] counts,
            double[] depthMeans,
            Strategy strategy) {
        this.columns = columns;
        this.rows = rows;
        this.trees = trees;
        this.counts = counts;
        this.width = trees.getLast().pairedGroups();
        this.depthMeans = depthMeans;
        this.strategy = strategy;
        if (counts.length != trees.getFirst().pairedGroups() * width
                || depthMeans.length != (SuffixTree.MAX_DEPTH + 1) * depthsOfSecond(columns.size())) {
            throw new IllegalArgumentException("the counts do not fit the trees");
        }
    }

    static int depthsOfSecond(int columns) {
        return columns == 1 ? 1 : SuffixTree.MAX_DEPTH + 1;
    }

    /**
     * The stored numbers that do not depend on the trees' sizes: the rows, the two prune counts and the mean counts by
     * depth.
     */
    static int fixedNumbers(int columns) {
        return 3 + (SuffixTree.MAX_DEPTH + 1) * depthsOfSecond(columns);
    }

    public Strategy strategy() {
        return strategy;
    }

    public Catalog using(Strategy other) {
        return new Catalog(columns, rows, trees, counts, depthMeans, other);
    }

    /** The rows that it was built from. */
    public long countedRows() {
        return counts[0];
    }

    SuffixTree tree(int side) {
        return trees.get(side);
    }

    /**
     * The share of the rows that hold the substrings of both nodes. A node that is too rare to be in the matrix is
     * taken to go with the other column as its longest prefix in the matrix does.
     */
    double share(int first, int second) {
        int a = tree(0).pairedPrefix(first);
        int b = tree(1).pairedPrefix(second);
        double paired = toShare((double) counts[tree(0).group(a) * width + tree(1).group(b)]);
        return paired * partOfPrefix(0, first, a) * partOfPrefix(1, second, b);
    }

    private double partOfPrefix(int side, int node, int prefix) {
        SuffixTree tree = tree(side);
        return node == prefix
                ? 1
                : toShare((double) tree.loneCounts.get(tree.group(node) - tree.pairedGroups())) / shareOn(side, prefix);
    }

    double shareOn(int side, int node) {
        return side == 0 ? share(node, 0) : share(0, node);
    }

    double pruneShare(int side) {
        return toShare((double) tree(side).pruneCount);
    }

    double meanShare(int firstDepth, int secondDepth) {
        return toShare(depthMeans[firstDepth * depthsOfSecond(columns.size()) + secondDepth]);
    }

    private double toShare(double count) {
        return count / Math.max(1, counts[0]);
    }

    @Override
    public double estimate(List<Condition> conditions) {
        double sum = 0;
        for (Map.Entry<List<Condition>, Integer> term :
                SubstringConditions.of(conditions).entrySet()) {
            List<List<int[]>> pieces = IntStream.range(0, 2)
                    .mapToObj(side -> side < columns.size()
                            ? SubstringConditions.pieces(ConditionMatcher.on(columns.get(side), term.getKey()))
                            : List.<int[]>of())
                    .toList();
            sum += term.getValue() * shareOfAll(pieces);
        }
        return sum * rows;
    }

    @Override
    public Optional<String> caveat(Condition condition) {
        return SubstringConditions.caveat(condition);
    }

    /** The rarest piece of each column is looked up with the other's. Further pieces are taken to be independent. */
    private double shareOfAll(List<List<int[]>> pieces) {
        int[][] rarest = {{}, {}};
        double others = 1;
        for (int side = 0; side < 2; side++) {
            double least = 1;
            for (int[] piece : pieces.get(side)) {
                double share = side == 0 ? shareOf(piece, new int[0]) : shareOf(new int[0], piece);
                // Every piece leaves out the missing values, which must count only once.
                others *= rarest[side].length == 0
                        ? 1
                        : Math.min(
                                1,
                                Math.max(share, least)
                                        / Math.max(
                                                Double.MIN_NORMAL,
                                                shareOn(
                                                        side,
                                                        tree(side)
                                                                .match(new int[] {SuffixTree.START}, 0, 1)
                                                                .node())));
                rarest[side] = share <= least ? piece : rarest[side];
                least = Math.min(least, share);
            }
        }
        return others * shareOf(rarest[0], rarest[1]);
    }

    /**
     * The share of the rows that hold both substrings. It is the stored one if the trees have both, and else the
     * strategy's guess, capped by what the trees allow.
     */
    private double shareOf(int[] first, int[] second) {
        SuffixTree.Piece a = tree(0).match(first, 0, first.length);
        SuffixTree.Piece b = tree(1).match(second, 0, second.length);
        double most = share(a.node(), b.node());
        if (a.letters() == first.length && b.letters() == second.length) {
            return most;
        }
        most = Math.min(
                most,
                Math.min(
                        a.letters() < first.length ? pruneShare(0) : 1,
                        b.letters() < second.length ? pruneShare(1) : 1));
        return most > 0 ? Math.clamp(strategy.guess(this, first, second), 0, most) : 0;
    }

    @Override
    public int numbers() {
        return fixedNumbers(columns.size())
                + counts.length
                + trees.stream()
                        .mapToInt(tree -> tree.nodes().size() + tree.loneCounts.size())
                        .sum();
    }

    @Override
    public List<?> encode() {
        return List.of(
                rows,
                trees.stream()
                        .map(tree -> List.of(tree.nodes(), tree.pruneCount, tree.loneCounts))
                        .toList(),
                Arrays.stream(counts).boxed().toList(),
                Arrays.stream(depthMeans).boxed().toList(),
                strategy.name());
    }

    public static Catalog decode(List<ColumnInfo> columns, Row parts) {
        return new Catalog(
                columns.stream().map(ColumnInfo::name).toList(),
                parts.integer(0),
                IntStream.range(0, 2)
                        .mapToObj(parts.row(1)::row)
                        .map(tree ->
                                new SuffixTree(tree.list(0, Long.class), tree.integer(1), tree.list(2, Long.class)))
                        .toList(),
                parts.list(2, Long.class).stream().mapToLong(count -> count).toArray(),
                parts.list(3, Double.class).stream().mapToDouble(mean -> mean).toArray(),
                Strategy.valueOf(parts.text(4)));
    }
}
