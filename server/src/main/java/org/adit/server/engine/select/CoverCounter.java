package org.adit.server.engine.select;

import java.util.List;
import org.adit.protocol.condition.Cover;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.PopcountKernel;
import org.adit.server.kernel.Words;
import org.adit.server.runtime.Workers;

/** Counts the rows of covers by popcount, without making their row sets. One thread calls. */
public final class CoverCounter {
    private final CoverStore store;
    private final List<Block> blocks;
    private final Workers workers;

    public CoverCounter(CoverStore store, List<Block> blocks, Workers workers) {
        this.store = store;
        this.blocks = blocks;
        this.workers = workers;
    }

    /**
     * For each cover its rows, and then those that it shares with each of the sets. The covers are not kept, as most that
     * are only counted never come up again.
     */
    public List<long[]> countWithin(List<Cover> covers, List<RowSet> sets) {
        List<RowFilter> filters = store.filtersOf(covers);
        long[][] totals = new long[covers.size()][1 + sets.size()];
        workers.share(blocks.size(), tasks -> {
            Workspace workspace = Workspace.ofThisThread();
            long[] words = workspace.covered;
            for (int block = tasks.next(); block >= 0; block = tasks.next()) {
                for (int cover = 0; cover < totals.length; cover++) {
                    Words.fill(words, blocks.get(block).rows());
                    filters.get(cover).narrow(blocks.get(block), words, workspace);
                    int[] counts = new int[1 + sets.size()];
                    counts[0] = Words.count(words);
                    for (int set = 0; set < sets.size() && counts[0] > 0; set++) {
                        counts[1 + set] =
                                PopcountKernel.count(words, sets.get(set).view(block, workspace.words));
                    }
                    add(counts, totals[cover]);
                }
            }
        });
        return List.of(totals);
    }

    private static void add(int[] counts, long[] total) {
        synchronized (total) {
            for (int i = 0; i < counts.length; i++) {
                total[i] += counts[i];
            }
        }
    }
}
