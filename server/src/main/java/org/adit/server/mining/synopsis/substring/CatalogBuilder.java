package org.adit.server.mining.synopsis.substring;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.primitives.Axis;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.Draws;
import org.adit.server.mining.synopsis.SynopsisInput;
import org.agrona.collections.IntArrayList;

/**
 * Builds the {@link Catalog} of one or two columns of text. A single column is treated as two, of which the second is
 * always missing.
 *
 * <p>It counts each pair of values that occurs, and then grows both suffix trees together, always by the most frequent
 * substring that either lacks, until the size is used up. Each new group of substrings adds a row or a column to the
 * matrix of common counts. Once that has taken most of the size, further groups get only a count of their own.
 *
 * <p>The values are held in memory, so a table with too many pairs or letters is sampled.
 */
public final class CatalogBuilder {
    /** With more pairs of values or more letters than these, the catalog is built from a sample of the rows. */
    private static final int MAX_PAIRS = 300_000;

    private static final int MAX_LETTERS = 4_000_000;

    /**
     * The mean counts by depth come from trees that are this many times larger, as in section 8.6.1 of Wang's thesis.
     */
    private static final int LARGER = 10;

    private static final int MAX_LARGER_NODES = 20_000;

    private static final int MAX_RESERVED = 50_000;

    private final SynopsisInput allRows;
    private final List<ColumnTree> columnTrees = new ArrayList<>();

    /** For each pair of values that occurs: the first, the second, and its rows. */
    private final IntArrayList pairs = new IntArrayList();

    /** One column's tree, as it is chosen. */
    private static final class ColumnTree {
        final FrequentSubstrings substrings;
        final List<Long> nodes = new ArrayList<>();
        final Map<Long, Integer> groups = new HashMap<>();
        final List<FrequentSubstrings.Node> firstOfGroup = new ArrayList<>();

        final List<Long> loneCounts = new ArrayList<>();

        ColumnTree(FrequentSubstrings substrings) {
            this.substrings = substrings;
            firstOfGroup.add(substrings.nodes.getFirst());
        }

        long nextRows() {
            FrequentSubstrings.Node next = substrings.peek();
            return next == null ? 0 : next.rows();
        }
    }

    public CatalogBuilder(SynopsisInput input) {
        allRows = input;
        long rows = input.rowCount();
        double possible = input.columns().stream()
                .mapToDouble(column -> column.distinct() + 1.0)
                .reduce(1, (a, b) -> a * b);
        double share = Math.min((double) rows, possible) <= MAX_PAIRS ? 1 : (double) MAX_PAIRS / rows;
        List<Axis> axes = axesOf(sample(share));
        while (lettersOf(axes) > MAX_LETTERS && share * rows > 10) {
            share *= 0.9 * MAX_LETTERS / lettersOf(axes);
            axes = axesOf(sample(share));
        }
        List<long[]> rowsOfValues = List.of(
                new long[axes.getFirst().size()],
                new long[axes.size() > 1 ? axes.getLast().size() : 1]);
        sample(share).forEachCell(axes, (cell, count) -> {
            for (int side = 0; side < 2; side++) {
                int value = side < allRows.columns().size() ? cell.group(side) : 0;
                rowsOfValues.get(side)[value] += cell.count();
                pairs.addInt(value);
            }
            pairs.addInt((int) cell.count());
        });
        for (int side = 0; side < 2; side++) {
            columnTrees.add(new ColumnTree(new FrequentSubstrings(
                    side < axes.size() ? axes.get(side).starts() : List.of(), rowsOfValues.get(side))));
        }
    }

    private static long lettersOf(List<Axis> axes) {
        return axes.stream()
                .flatMap(axis -> axis.starts().stream())
                .mapToLong(value -> value.toString().length())
                .sum();
    }

    private ColumnTree nextToGrow() {
        return Collections.max(columnTrees, Comparator.comparingLong(ColumnTree::nextRows));
    }

    private SynopsisInput sample(double share) {
        return share == 1 ? allRows : allRows.within(Draws.sample(share, 1));
    }

    private static List<Axis> axesOf(SynopsisInput input) {
        return input.columns().stream()
                .map(column -> new Axis(
                        column.name(),
                        ColumnProfile.firstValues(input.data(), input.rows(), column.name(), Limits.MAX_AXIS_VALUES)))
                .toList();
    }

    public Catalog build(int size, Strategy strategy) {
        int columns = allRows.columns().size();
        int room = size - Catalog.fixedNumbers(columns) - 1;
        if (room < 8) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "--size is too small for substrings; give at least " + (size - room + 8)
                            + ", and a few thousand for useful answers");
        }
        // The matrix grows with the square of the groups. So a part of the size is reserved for groups outside it,
        // which cost one number each.
        int reserved = columns == 1 ? 0 : Math.min(room / 3, MAX_RESERVED);
        boolean arePaired = true;
        for (ColumnTree side = nextToGrow(); side.nextRows() > 0; side = nextToGrow()) {
            allRows.workers().cancellation().check();
            FrequentSubstrings.Node next = requireNonNull(side.substrings.peek());
            boolean isNew = !side.groups.containsKey(next.valuesHash());
            int commonCounts =
                    columnTrees.get(1 - columnTrees.indexOf(side)).firstOfGroup.size();
            arePaired &= room - commonCounts > reserved;
            room -= 1 + (!isNew ? 0 : arePaired ? commonCounts : 1);
            if (room < 0) {
                break;
            }
            if (isNew) {
                side.groups.put(next.valuesHash(), side.groups.size() + 1);
                if (arePaired) {
                    side.firstOfGroup.add(next);
                } else {
                    side.loneCounts.add(next.rows());
                }
            }
            side.nodes.add(
                    SuffixTree.node(next.parent(), next.letter(), requireNonNull(side.groups.get(next.valuesHash()))));
            side.substrings.advance();
        }
        List<SuffixTree> trees = columnTrees.stream()
                .map(side -> new SuffixTree(side.nodes, side.nextRows(), side.loneCounts))
                .toList();
        return new Catalog(
                allRows.columns().stream().map(ColumnInfo::name).toList(),
                allRows.rowCount(),
                trees,
                commonCounts(),
                depthStatistics(columns),
                strategy);
    }

    /** For each group of the first tree and each of the second, the rows that hold both. */
    private long[] commonCounts() {
        List<int[][]> groups =
                columnTrees.stream().map(CatalogBuilder::groupsOfValues).toList();
        int width = columnTrees.getLast().firstOfGroup.size();
        long[] counts = new long[columnTrees.getFirst().firstOfGroup.size() * width];
        for (int at = 0; at < pairs.size(); at += 3) {
            allRows.workers().cancellation().check();
            int[] seconds = groups.getLast()[pairs.getInt(at + 1)];
            int rows = pairs.getInt(at + 2);
            for (int first : groups.getFirst()[pairs.getInt(at)]) {
                for (int second : seconds) {
                    counts[first * width + second] += rows;
                }
            }
        }
        return counts;
    }

    private static int[][] groupsOfValues(ColumnTree side) {
        IntArrayList[] groups = Stream.generate(IntArrayList::new)
                .limit(side.substrings.values())
                .toArray(IntArrayList[]::new);
        IntStream.range(0, side.firstOfGroup.size())
                .forEach(group -> side.substrings
                        .valuesContaining(side.firstOfGroup.get(group))
                        .forEach(value -> groups[value].addInt(group)));
        return Stream.of(groups).map(IntArrayList::toIntArray).toArray(int[][]::new);
    }

    /** The mean common count of the substrings at each two depths. */
    private double[] depthStatistics(int columns) {
        List<double[][]> shares =
                columnTrees.stream().map(CatalogBuilder::sharesOfDepths).toList();
        int width = Catalog.depthsOfSecond(columns);
        double[] means = new double[(SuffixTree.MAX_DEPTH + 1) * width];
        for (int at = 0; at < pairs.size(); at += 3) {
            for (int cell = 0; cell < means.length; cell++) {
                means[cell] += pairs.getInt(at + 2)
                        * shares.getFirst()[cell / width][pairs.getInt(at)]
                        * shares.getLast()[cell % width][pairs.getInt(at + 1)];
            }
        }
        return means;
    }

    /** For each depth and value, the share of that depth's substrings that the value holds. */
    private static double[][] sharesOfDepths(ColumnTree side) {
        while (side.substrings.nodes.size() < Math.min(MAX_LARGER_NODES, LARGER * side.nodes.size())
                && side.nextRows() > 0) {
            side.substrings.advance();
        }
        double[][] shares = new double[SuffixTree.MAX_DEPTH + 1][side.substrings.values()];
        side.substrings.nodes.stream()
                .limit(MAX_LARGER_NODES)
                .collect(Collectors.groupingBy(FrequentSubstrings.Node::depth))
                .forEach((depth, nodes) -> nodes.forEach(node -> side.substrings
                        .valuesContaining(node)
                        .forEach(value -> shares[depth][value] += 1.0 / nodes.size())));
        return shares;
    }
}
