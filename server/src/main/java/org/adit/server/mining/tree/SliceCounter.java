package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Attribute;
import org.adit.server.runtime.Workers;

/**
 * Counts finer histograms for the nodes in which {@link CutSearch} would otherwise open too many rows. A slice is one
 * of the {@link Bins#SLICES} equally wide parts of a bin.
 *
 * <p>Such nodes are large and hold mostly noise. All cuts score alike there, so bounds on whole bins rule out little.
 * Their best split often cuts off only a few rows, which leaves a larger child of the same kind. So the slices of a
 * level are kept, and the larger child's slices are its parent's minus those of its small sibling.
 *
 * <p>Nodes beyond the memory budget get no slices and open their bins, which gives the same split more slowly.
 */
final class SliceCounter {
    /** Apart from its rows, a slice costs about as much as opening this many rows for each class. */
    static final double ROWS_PER_CELL = 0.3;

    private static final int ROWS_SLICED_PER_ROW_OPENED = 16;
    private static final long MAX_BYTES = 1 << 28;

    private final Primitives data;
    private final Workers workers;
    private final Lanes lanes;
    private final List<String> columns;
    private final long minOpenedRows;
    private final long nodesPerLevel;
    private final Map<GrowingNode, LeafHistograms> ofLevel = new ConcurrentHashMap<>();
    private Map<GrowingNode, SlicedParent> slicedParents = Map.of();

    /** What the larger child of a sliced node needs to get its slices by subtraction. */
    private record SlicedParent(LeafHistograms slices, GrowingNode smallerChild) {}

    SliceCounter(
            Primitives data,
            List<Attribute> attributes,
            Criterion criterion,
            Workers workers,
            long bytes,
            double rowsPerCell) {
        this.workers = workers;
        this.lanes = criterion.lanes;
        List<Attribute> sliced =
                attributes.stream().filter(CutSearch::opensBins).toList();
        long cells = sliced.stream().mapToLong(one -> one.bins().size()).sum() * Bins.SLICES;
        this.data = data;
        this.columns = Attribute.names(sliced);
        this.minOpenedRows = (long) (cells * criterion.figures * rowsPerCell);
        // A node's slices are held together with its parent's and its sibling's.
        this.nodesPerLevel = cells == 0 ? 0 : Math.min(bytes, MAX_BYTES) / (3 * cells * criterion.bytesPerBin());
    }

    /** Keeps the slices of the level that has just been split, for the larger children of its nodes. */
    void startLevel() {
        slicedParents = new HashMap<>();
        ofLevel.forEach((node, slices) -> {
            GrowingNode.Fork fork = node.fork;
            if (fork != null) {
                slicedParents.put(fork.larger(), new SlicedParent(slices, fork.smaller()));
            }
        });
        ofLevel.clear();
    }

    /** Gives slices to the searches that gain by them, and returns whether that took a scan of the rows. */
    boolean refine(Partition partition, List<NodeSearch> searches) {
        List<NodeSearch> chosen = searches.stream()
                .filter(search -> search.rowsToOpen()
                        >= Math.max(
                                minOpenedRows,
                                Math.round((double) toCount(search.node).rows / search.node.rows * search.rowsToRead)
                                        * columns.size()
                                        / ROWS_SLICED_PER_ROW_OPENED))
                .limit(nodesPerLevel - ofLevel.size())
                .toList();
        if (chosen.isEmpty()) {
            return false;
        }
        List<Integer> leaves = chosen.stream()
                .map(search -> toCount(search.node).number)
                .distinct()
                .toList();
        Iterator<LeafHistograms> answers =
                data.leafSlices(partition, leaves, columns, lanes).iterator();
        Map<Integer, LeafHistograms> counted = new HashMap<>();
        leaves.forEach(leaf -> counted.put(leaf, answers.next()));
        workers.forEach(chosen.size(), index -> {
            NodeSearch search = chosen.get(index);
            SlicedParent parent = slicedParents.get(search.node);
            LeafHistograms answer = requireNonNull(counted.get(toCount(search.node).number));
            LeafHistograms slices = parent == null ? answer : parent.slices().minus(answer);
            ofLevel.put(search.node, slices);
            search.refine(slices);
        });
        return true;
    }

    /** The node whose rows must be counted to get this node's slices: itself, or its smaller sibling. */
    private GrowingNode toCount(GrowingNode node) {
        SlicedParent parent = slicedParents.get(node);
        return parent == null ? node : parent.smallerChild();
    }
}
