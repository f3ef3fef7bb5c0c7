package org.adit.server.engine.leaf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.primitives.Partition;
import org.adit.server.engine.select.RowSet;
import org.adit.server.engine.table.AxisReader;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.LeafKernel;
import org.adit.server.kernel.Words;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Finds the leaf of each row of a {@link Partition}. As in the MIND classifier, a row's leaf is computed and never
 * stored with the table. Several threads may each ask for their own blocks.
 *
 * <p>For each block it keeps a {@link Route}: the block's row numbers, ordered so that the rows of each leaf form one
 * run. A fork partitions its node's run as a step of quicksort does, but stably, so the rows of a run stay ascending:
 *
 * <pre>
 * the root alone                       node 0: 0 1 2 3 4 5
 * after fork 0, which 1, 3 and 4 meet  node 1: 1 3 4         node 2: 0 2 5
 * </pre>
 *
 * Fork {@code f} has the children {@code 2f + 1} and {@code 2f + 2}.
 *
 * <p>A route takes two bytes a row. While the budget lasts it is kept, and the next level of the tree then tests each
 * row once. A block whose route does not fit starts from the root every time, which tests each row once for each level
 * above it.
 */
final class LeafRouter {
    private final Columns columns;
    private final List<Block> blocks;
    private final RowSet rows;
    private final AxisReader classes;
    private final AtomicLong bytesLeft;
    private final @Nullable Route[] kept;
    private final boolean dropsRowsWithoutClass;
    /** By fork and segment. */
    private final List<List<ForkTest>> tests = new ArrayList<>();

    private Partition partition;
    private int[] forkByNode = {-1};

    /** A block's row numbers in runs, one for each leaf that has rows there. Each run is ascending. */
    static final class Route {
        final char[] rows;
        /** Two numbers for each run: its leaf's node, and the position in {@code rows} where it ends. */
        private int[] runs;

        private Route(char[] rows) {
            this.rows = rows;
            this.runs = rows.length == 0 ? new int[0] : new int[] {0, rows.length};
        }

        int runs() {
            return runs.length / 2;
        }

        int leaf(int run) {
            return runs[2 * run];
        }

        int start(int run) {
            return run == 0 ? 0 : end(run - 1);
        }

        int end(int run) {
            return runs[2 * run + 1];
        }

        private long bytes() {
            return (long) Character.BYTES * rows.length + (long) Integer.BYTES * runs.length;
        }
    }

    /** Starts with the root alone. Only these rows are routed, and of those perhaps only the ones that have a class. */
    LeafRouter(Partition start, RowSet rows, boolean needsClass, Columns columns, List<Block> blocks, long bytes) {
        this.partition = new Partition(start.rows(), start.classes(), List.of());
        this.rows = rows;
        this.columns = columns;
        this.blocks = blocks;
        this.classes =
                new AxisReader(start.classes(), columns.get(start.classes().column()));
        this.dropsRowsWithoutClass = needsClass && classes.lowestGroup() == 0;
        this.bytesLeft = new AtomicLong(bytes);
        this.kept = new Route[blocks.size()];
    }

    /** Whether the other partition is this router's tree with no or more forks added. */
    boolean isPrefixOf(Partition next) {
        int known = partition.forks().size();
        return next.rows().equals(partition.rows())
                && next.classes().equals(partition.classes())
                && next.forks().size() >= known
                && next.forks().subList(0, known).equals(partition.forks());
    }

    /** Adds the forks that a later state of the same tree has beyond the known ones. */
    void growTo(Partition next) {
        List<List<ForkTest>> added = new ArrayList<>();
        for (Partition.Fork fork :
                next.forks().subList(tests.size(), next.forks().size())) {
            added.add(columns.get(fork.condition().column()).segments().stream()
                    .map(segment -> new ForkTest(fork.condition(), segment))
                    .toList());
        }
        tests.addAll(added);
        partition = next;
        forkByNode = new int[next.nodes()];
        Arrays.fill(forkByNode, -1);
        for (int fork = 0; fork < next.forks().size(); fork++) {
            forkByNode[next.forks().get(fork).node()] = fork;
        }
    }

    Partition partition() {
        return partition;
    }

    /** Writes the labels of the rows that the workspace lists, which must have a class. */
    void readLabels(Block block, int count, Workspace work) {
        int[] labels = work.labels;
        if (partition.classCount() == 1) {
            Arrays.fill(labels, 0, count, 0);
            return;
        }
        classes.read(block, work.rows, count, labels);
        for (int i = 0; i < count; i++) {
            labels[i]--;
        }
    }

    void requireLeaf(int node) {
        if (node < 0 || node >= forkByNode.length || forkByNode[node] >= 0) {
            throw new AditException(ErrorCode.BAD_ARGUMENT, "node " + node + " is no leaf of the tree");
        }
    }

    /** The route of a block, with all forks applied. Overwrites the thread's workspace. */
    Route of(int block) {
        Workspace work = Workspace.ofThisThread();
        Route route = kept[block];
        long held = route == null ? 0 : route.bytes();
        if (route == null) {
            rows.read(block, work.words);
            int count = Words.toRows(work.words, work.rows);
            if (dropsRowsWithoutClass) {
                classes.read(blocks.get(block), work.rows, count, work.labels);
                count = LeafKernel.dropGroupZero(work.rows, work.labels, count);
            }
            route = new Route(Arrays.copyOf(work.rows, count));
        }
        applyForks(route, blocks.get(block), work);
        boolean fits = bytesLeft.addAndGet(held - route.bytes()) >= 0;
        if (!fits) {
            bytesLeft.addAndGet(route.bytes());
        }
        kept[block] = fits ? route : null;
        return route;
    }

    private void applyForks(Route route, Block block, Workspace work) {
        IntArrayList runs = new IntArrayList();
        IntArrayList pending = new IntArrayList();
        int start = 0;
        for (int run = 0; run < route.runs(); run++) {
            pending.pushInt(route.leaf(run));
            pending.pushInt(route.end(run));
            while (!pending.isEmpty()) {
                int end = pending.popInt();
                int node = pending.popInt();
                int fork = forkByNode[node];
                if (start < end && fork >= 0) {
                    pending.pushInt(2 * fork + 2);
                    pending.pushInt(end);
                    pending.pushInt(2 * fork + 1);
                    pending.pushInt(
                            tests.get(fork).get(block.segment()).partition(block, route.rows, start, end, work));
                } else if (start < end) {
                    runs.addInt(node);
                    runs.addInt(end);
                    start = end;
                }
            }
        }
        route.runs = runs.toIntArray();
    }
}
