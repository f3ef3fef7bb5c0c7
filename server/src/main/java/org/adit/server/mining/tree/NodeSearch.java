package org.adit.server.mining.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.server.mining.Attribute;

/**
 * The search for one node's best split, with a {@link SplitSearch} for each column. The columns share one floor, the
 * best score that any histogram shows, so a good cut in one column saves opening bins in all the others.
 */
final class NodeSearch {
    private static final int MANY_VALUES = 255;

    final GrowingNode node;

    /** The rows of the node, whatever they weigh. */
    final long rowsToRead;

    private final Criterion criterion;
    private final boolean isPruned;

    private final List<SplitSearch> byColumn;

    private List<BinToOpen> openings = List.of();
    private long rowsToOpen;

    record BinToOpen(SplitSearch search, LeafBin bin) {
        long rows() {
            return search.rowsToRead(bin.bin());
        }
    }

    NodeSearch(
            GrowingNode node,
            List<Attribute> attributes,
            LeafHistograms histograms,
            Criterion criterion,
            TreeSettings settings) {
        this.criterion = criterion;
        this.rowsToRead = IntStream.range(0, histograms.classes())
                .mapToLong(histograms::total)
                .sum();
        this.isPruned = settings.pruning() == TreeSettings.Pruning.MDL;
        this.node = node;
        this.byColumn = IntStream.range(0, attributes.size())
                .filter(column ->
                        !node.overfitting.contains(attributes.get(column).name()))
                .mapToObj(column ->
                        SplitSearch.of(attributes.get(column), histograms, column, criterion, settings.minLeaf()))
                .toList();
        chooseBins();
    }

    private void chooseBins() {
        double known = Double.NEGATIVE_INFINITY;
        for (SplitSearch search : byColumn) {
            known = Math.max(known, search.knownScore());
        }
        openings = new ArrayList<>();
        rowsToOpen = 0;
        for (SplitSearch search : byColumn) {
            for (int bin : search.binsToOpen(known * (1 - SplitScore.TOLERANCE))) {
                openings.add(new BinToOpen(search, search.request(node.number, bin)));
                rowsToOpen += search instanceof CutSearch ? search.rowsToRead(bin) : 0;
            }
        }
    }

    /** The bins whose values {@link #best} needs. */
    List<BinToOpen> openings() {
        return openings;
    }

    long rowsToOpen() {
        return rowsToOpen;
    }

    /**
     * Chooses the bins again with finer histograms. These are of the columns for which {@link CutSearch#opensBins}
     * holds, in their order.
     */
    void refine(LeafHistograms slices) {
        int column = 0;
        for (SplitSearch search : byColumn) {
            if (search instanceof CutSearch cuts && CutSearch.opensBins(search.attribute)) {
                cuts.refine(slices, column++);
            }
        }
        chooseBins();
    }

    /** Of equal splits, that of the first column wins. */
    Optional<SplitCandidate> best() {
        return byColumn.stream()
                .flatMap(search -> search.best(this::isWorthGrowing).stream())
                .reduce((earlier, later) -> later.score().beats(earlier.score()) ? later : earlier);
    }

    /**
     * Some set among many values always fits noise better than a real effect of another column fits the classes. Pruning would remove
     * it with all that grew below, so such a split must pay for itself. If it does not, its column rests until a split does.
     */
    private boolean isWorthGrowing(String column, long[] left, double choices) {
        boolean overfits = isPruned && choices > MANY_VALUES && !MdlPruning.pays(criterion, node, left, choices);
        if (overfits) {
            node.overfitting.add(column);
        }
        return !overfits;
    }
}
