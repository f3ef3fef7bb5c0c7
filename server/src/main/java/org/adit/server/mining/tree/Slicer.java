package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Attribute;

/**
 * Counts the slices of bins in the nodes where that saves opening most of them. Those are large nodes of noise: all cuts
 * score alike there, and often split off a few rows, so that the next level's slices follow by subtraction.
 */
final class Slicer {
    /** Bounding a slice costs about as much as opening this many rows for each class. */
    static final int ROWS_PER_CELL = 2;

    private static final int ROWS_SLICED_PER_ROW_OPENED = 8;
    private static final long MAX_BYTES = 1 << 28;

    private final Primitives data;
    private final List<String> columns;
    private final long minOpenedRows;
    private final long nodesPerLevel;
    private final Map<GrowingNode, LeafHistograms> ofLevel = new HashMap<>();
    private Map<GrowingNode, Heir> heirs = Map.of();

    /** The larger child of a sliced node. */
    private record Heir(LeafHistograms parent, GrowingNode sibling) {}

    Slicer(Primitives data, List<Attribute> attributes, int classes, long bytes, int rowsPerCell) {
        List<Attribute> sliced =
                attributes.stream().filter(CutSearch::opensBins).toList();
        long cells = sliced.stream().mapToLong(one -> one.bins().size()).sum() * Bins.SLICES * classes;
        this.data = data;
        this.columns = Attribute.names(sliced);
        this.minOpenedRows = cells * rowsPerCell;
        // A node's slices are held together with its parent's and its sibling's.
        this.nodesPerLevel = cells == 0 ? 0 : Math.min(bytes, MAX_BYTES) / (3 * Integer.BYTES * cells);
    }

    /** Takes over the slices of the level that has just been split. */
    void startLevel() {
        heirs = new HashMap<>();
        ofLevel.forEach((bud, slices) -> {
            GrowingNode.Fork fork = bud.fork;
            if (fork != null) {
                heirs.put(fork.larger(), new Heir(slices, fork.smaller()));
            }
        });
        ofLevel.clear();
    }

    /** Gives slices to the searches that gain by them, and says whether that took a scan. */
    boolean refine(Partition partition, List<NodeSearch> searches) {
        List<NodeSearch> chosen = searches.stream()
                .filter(search -> search.rowsToOpen()
                        >= Math.max(
                                minOpenedRows, columns.size() * toCount(search.bud).rows / ROWS_SLICED_PER_ROW_OPENED))
                .limit(nodesPerLevel - ofLevel.size())
                .toList();
        if (chosen.isEmpty()) {
            return false;
        }
        List<Integer> leaves = chosen.stream()
                .map(search -> toCount(search.bud).node)
                .distinct()
                .toList();
        Iterator<LeafHistograms> answers =
                data.leafSlices(partition, leaves, columns).iterator();
        Map<Integer, LeafHistograms> counted = new HashMap<>();
        leaves.forEach(leaf -> counted.put(leaf, answers.next()));
        for (NodeSearch search : chosen) {
            Heir heir = heirs.get(search.bud);
            LeafHistograms answer = requireNonNull(counted.get(toCount(search.bud).node));
            LeafHistograms slices = heir == null ? answer : heir.parent().minus(answer);
            ofLevel.put(search.bud, slices);
            search.refine(slices);
        }
        return true;
    }

    private GrowingNode toCount(GrowingNode bud) {
        Heir heir = heirs.get(bud);
        return heir == null ? bud : heir.sibling();
    }
}
