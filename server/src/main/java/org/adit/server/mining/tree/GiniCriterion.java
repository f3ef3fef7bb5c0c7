package org.adit.server.mining.tree;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.apache.commons.numbers.gamma.LogGamma;
import org.jspecify.annotations.Nullable;

/** Tells classes apart. The figures are the rows of each class. */
final class GiniCriterion extends Criterion {
    private static final int MAX_ORDERS = 16;

    GiniCriterion(Classes classes) {
        super(classes, Lanes.ROWS, classes.axis().starts().size());
    }

    @Override
    long[] total(LeafHistograms leaf) {
        return IntStream.range(0, figures)
                .mapToLong(label -> leaf.totalAmount(firstLane, label))
                .toArray();
    }

    @Override
    long read(LeafHistograms leaf, int column, int bin, long[] into) {
        long rows = 0;
        for (int label = 0; label < into.length; label++) {
            into[label] = leaf.amount(firstLane, column, bin, label);
            rows += into[label];
        }
        return rows;
    }

    @Override
    long read(Histogram run, int entry, long[] into) {
        Arrays.setAll(into, label -> run.amount(label * lanes.size() + firstLane, entry));
        return rows(into);
    }

    @Override
    long figure(LeafValues values, int index, int label) {
        long rows = 0;
        for (int entry = values.firstEntry(index); entry < values.firstEntry(index + 1); entry++) {
            rows += label < 0 || values.label(entry) == label ? values.amount(firstLane, entry) : 0;
        }
        return rows;
    }

    @Override
    void move(LeafValues values, int index, int sign, SplitCounts split) {
        for (int entry = values.firstEntry(index); entry < values.firstEntry(index + 1); entry++) {
            split.move(values.label(entry), sign * values.amount(firstLane, entry));
        }
    }

    @Override
    long rows(long[] counts) {
        return Arrays.stream(counts).sum();
    }

    @Override
    long rows(LeafValues values, int index) {
        return figure(values, index, -1);
    }

    @Override
    boolean isPure(long[] counts) {
        return Arrays.stream(counts).filter(count -> count > 0).count() < 2;
    }

    @Override
    SplitCounts split(long[] total, long minLeaf) {
        return new ClassCounts(total, minLeaf);
    }

    /** With two classes, the best subset is a prefix in the order of either one's share (Breiman and others, 1984). */
    @Override
    List<Integer> orders(long[] total) {
        List<Integer> frequent = IntStream.range(0, total.length)
                .filter(label -> total[label] > 0)
                .boxed()
                .sorted(Comparator.comparingLong(label -> -total[label]))
                .limit(MAX_ORDERS)
                .toList();
        return frequent.size() == 2 ? frequent.subList(0, 1) : frequent;
    }

    @Override
    double bitsSaved(long[] node, double costOfLeaves) {
        return cost(node) - costOfLeaves;
    }

    /** The bits of a leaf's classes in the Krichevsky-Trofimov code, which includes the cost of learning their shares. */
    @Override
    double cost(long[] counts) {
        double prior = counts.length / 2.0;
        double nats = LogGamma.value(rows(counts) / countsPerObservation + prior) - LogGamma.value(prior);
        for (long count : counts) {
            nats -= LogGamma.value(count / countsPerObservation + 0.5) - LogGamma.value(0.5);
        }
        return nats / Math.log(2);
    }

    @Override
    double bitsOfLeaf(long[] node) {
        return 0;
    }

    @Override
    Tree.Node node(int number, long[] counts, Tree.@Nullable Split split) {
        return new Tree.Node(number, Arrays.stream(counts).boxed().toList(), null, split);
    }

    @Override
    int bytesPerBin() {
        return figures * (firstLane == 0 ? Integer.BYTES : 2 * Long.BYTES);
    }
}
