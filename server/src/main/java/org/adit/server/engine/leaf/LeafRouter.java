package org.adit.server.engine.leaf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.primitives.Partition;
import org.adit.server.engine.select.CodeSet;
import org.adit.server.engine.select.RowSet;
import org.adit.server.engine.table.AxisReader;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.LeafKernel;
import org.adit.server.kernel.Words;
import org.adit.server.storage.Codes;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The leaf of each row of a {@link Partition}. As in MIND it is computed and never stored with the table: a block's
 * row numbers are dealt out down the tree. Within the budget that order is kept, so the next level costs one more fork.
 * Several threads may each ask for their own blocks.
 */
final class LeafRouter {
    private final Columns columns;
    private final List<Block> blocks;
    private final RowSet rows;
    private final AxisReader classes;
    private final AtomicLong bytesLeft;
    private final @Nullable Route[] kept;
    private final List<List<CodeSet>> codesByFork = new ArrayList<>();
    private Partition partition;
    private int[] forkByNode = {-1};

    /** A block's rows, those of each leaf together and ascending. */
    static final class Route {
        final char[] rows;
        /** For each leaf that has rows, its node and the end of its rows. */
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

    /** Starts with the root alone. Only these rows are routed. */
    LeafRouter(Partition start, RowSet rows, Columns columns, List<Block> blocks, long bytes) {
        this.partition = new Partition(start.rows(), start.classes(), List.of());
        this.rows = rows;
        this.columns = columns;
        this.blocks = blocks;
        this.classes =
                new AxisReader(start.classes(), columns.get(start.classes().column()));
        this.bytesLeft = new AtomicLong(bytes);
        this.kept = new Route[blocks.size()];
    }

    boolean isPrefixOf(Partition next) {
        int known = partition.forks().size();
        return next.rows().equals(partition.rows())
                && next.classes().equals(partition.classes())
                && next.forks().size() >= known
                && next.forks().subList(0, known).equals(partition.forks());
    }

    /** Takes the forks that a partition adds. */
    void growTo(Partition next) {
        List<List<CodeSet>> added = new ArrayList<>();
        for (Partition.Fork fork :
                next.forks().subList(codesByFork.size(), next.forks().size())) {
            added.add(columns.get(fork.condition().column()).segments().stream()
                    .map(segment -> CodeSet.meeting(fork.condition(), segment.dictionary()))
                    .toList());
        }
        codesByFork.addAll(added);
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

    AxisReader classes() {
        return classes;
    }

    void requireLeaf(int node) {
        if (node < 0 || node >= forkByNode.length || forkByNode[node] >= 0) {
            throw new AditException(ErrorCode.BAD_ARGUMENT, "node " + node + " is no leaf of the tree");
        }
    }

    /** A block's rows by leaf. Overwrites the thread's workspace. */
    Route of(int block) {
        Workspace work = Workspace.ofThisThread();
        Route route = kept[block];
        long held = route == null ? 0 : route.bytes();
        if (route == null) {
            rows.read(block, work.words);
            route = new Route(Arrays.copyOf(work.rows, Words.toRows(work.words, work.rows)));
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
                    pending.pushInt(partitionRows(fork, block, route.rows, start, end, work));
                } else if (start < end) {
                    runs.addInt(node);
                    runs.addInt(end);
                    start = end;
                }
            }
        }
        route.runs = runs.toIntArray();
    }

    /** Moves the rows that meet a fork's condition to the front, and returns where they end. */
    private int partitionRows(int fork, Block block, char[] order, int start, int end, Workspace work) {
        Codes codes = columns.get(partition.forks().get(fork).condition().column())
                .segment(block.segment())
                .codes();
        CodeSet meeting = codesByFork.get(fork).get(block.segment());
        int count = end - start;
        System.arraycopy(order, start, work.rows, 0, count);
        CodeKernel.fetch(block.addressIn(codes), codes.width(), work.rows, count, work.codes);
        if (meeting.ranges() == 1) {
            return LeafKernel.partitionRows(
                    work.rows, work.codes, count, meeting.first(0), meeting.last(0), order, start);
        }
        meeting.mark(work.codes, count);
        return LeafKernel.partitionRows(work.rows, work.codes, count, 1, 1, order, start);
    }
}
