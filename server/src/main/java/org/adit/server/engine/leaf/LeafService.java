package org.adit.server.engine.leaf;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.result.Rows;
import org.adit.server.engine.lanes.LaneReader;
import org.adit.server.engine.select.CoverStore;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Columns;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.runtime.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Answers requests about the leaves of a growing tree. One thread calls.
 *
 * <p>A request carries the whole tree so far as a {@link Partition}, so the caller relies on no state here. The service
 * does keep the last {@link LeafRouter}, though. If the next request only adds forks to the same tree, only those are
 * applied to the rows; any other tree starts from the root again. {@link LeafCounter} then counts histograms, and
 * {@link LeafValueScan} collects exact values.
 */
public final class LeafService {
    private final Columns columns;
    private final CoverStore covers;
    private final List<Block> blocks;
    private final Workers workers;
    private final long bytes;
    private final LongAdder rowsScanned = new LongAdder();
    private @Nullable LeafRouter last;

    public LeafService(Columns columns, CoverStore covers, List<Block> blocks, Workers workers, long bytes) {
        this.columns = columns;
        this.covers = covers;
        this.blocks = blocks;
        this.workers = workers;
        this.bytes = bytes;
    }

    public long rowsScanned() {
        return rowsScanned.sum();
    }

    public List<LeafHistograms> histograms(
            Partition partition, List<Integer> leaves, List<String> names, int slices, Lanes lanes) {
        List<TableColumn> wanted = names.stream().map(columns::get).toList();
        double leafBytes = LeafCounter.cellBytes(lanes.added().size())
                * (wanted.stream().mapToDouble(column -> column.bins().size()).sum() * slices + 1)
                * partition.classCount();
        // A miner cannot ask for fewer than two siblings at a time, so a request for two may exceed the budget.
        if (leafBytes * leaves.size()
                > (leaves.size() <= 2
                        ? Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 4)
                        : bytes)) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "the histograms of " + Wording.count(leaves.size(), "node") + " would take "
                            + Wording.count((long) (leafBytes * leaves.size()), "byte")
                            + ", which is more than there is room for; use fewer columns or classes");
        }
        return new LeafCounter(routerFor(partition), wanted, slices, readersOf(lanes), blocks, workers, rowsScanned)
                .count(leaves, bytes / 8);
    }

    public void values(Partition partition, List<LeafBin> requests, Lanes lanes, ObjIntConsumer<LeafValues> receiver) {
        if (!requests.isEmpty()) {
            new LeafValueScan(routerFor(partition), requests, readersOf(lanes), columns, blocks)
                    .run(workers, rowsScanned, receiver);
        }
    }

    /** The leaf of each row of the partition, in the table's order. */
    public Iterable<Integer> leaves(Partition partition) {
        LeafRouter router = new LeafRouter(partition, covers.rowsOf(partition.rows()), false, columns, blocks, 0);
        router.growTo(partition);
        return Rows.flatMap(blocks, block -> {
            LeafRouter.Route route = router.of(block.index());
            int[] leafByRow = new int[block.rows()];
            Arrays.fill(leafByRow, -1);
            for (int run = 0; run < route.runs(); run++) {
                for (int i = route.start(run); i < route.end(run); i++) {
                    leafByRow[route.rows[i]] = route.leaf(run);
                }
            }
            return Arrays.stream(leafByRow).filter(leaf -> leaf >= 0).boxed().toList();
        });
    }

    private List<LaneReader> readersOf(Lanes lanes) {
        return LaneReader.ofAdded(lanes, columns, covers, blocks);
    }

    private LeafRouter routerFor(Partition partition) {
        if (partition.forks().stream().anyMatch(fork -> fork.condition().operator() == Operator.SAMPLE)) {
            throw new AditException(ErrorCode.BAD_ARGUMENT, "a fork must test a column, and a sample has none");
        }
        if (last == null || !last.isPrefixOf(partition)) {
            last = new LeafRouter(partition, covers.rowsOf(partition.rows()), true, columns, blocks, bytes / 2);
        }
        last.growTo(partition);
        return last;
    }
}
