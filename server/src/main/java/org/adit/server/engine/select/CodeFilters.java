package org.adit.server.engine.select;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.Words;
import org.adit.server.storage.StoredColumn;

/** Selects the rows of one segment's column whose code is in a set. */
final class CodeFilters {
    /** Up to this many remaining rows, looking at each is cheaper than a pass over the block. */
    private static final int MAX_PROBED_ROWS = 1024;

    private static final int MAX_SCANNED_RANGES = 6;

    private CodeFilters() {}

    static RowFilter of(StoredColumn column, CodeSet codes) {
        if (codes.ranges() > MAX_SCANNED_RANGES) {
            BitSet wanted = codes.toBitSet();
            return (block, words, workspace) -> {
                int count = workspace.fetchCodes(words, block, column.codes());
                CodeKernel.keepSet(workspace.rows, workspace.codes, count, wanted, words);
            };
        }
        List<RowFilter> ranges = new ArrayList<>();
        for (int range = 0; range < codes.ranges(); range++) {
            ranges.add(new Range(column, codes.first(range), codes.last(range)));
        }
        return ranges.size() == 1 ? ranges.getFirst() : RowFilter.combining(ranges, List.of());
    }

    /** Scans the one-byte bins, and reads full codes only in a bin that an end of the range cuts through. */
    private static final class Range implements RowFilter {
        private final StoredColumn column;
        private final int firstCode;
        private final int lastCode;
        private final int firstBin;
        private final int lastBin;

        Range(StoredColumn column, int firstCode, int lastCode) {
            this.column = column;
            this.firstCode = firstCode;
            this.lastCode = lastCode;
            this.firstBin = column.layout().binOf(firstCode);
            this.lastBin = column.layout().binOf(lastCode);
        }

        @Override
        public void narrow(Block block, long[] words, Workspace workspace) {
            if (Words.count(words) <= MAX_PROBED_ROWS) {
                probe(words, block, words, workspace);
                return;
            }
            workspace.selectBins(column, block, firstBin, lastBin, workspace.words);
            Words.and(words, workspace.words, words);
            if (column.layout().get(firstBin).firstCode() < firstCode) {
                probeBin(firstBin, block, words, workspace);
            }
            if (column.layout().get(lastBin).lastCode() > lastCode) {
                probeBin(lastBin, block, words, workspace);
            }
        }

        private void probeBin(int bin, Block block, long[] words, Workspace workspace) {
            workspace.selectBins(column, block, bin, bin, workspace.words);
            Words.and(words, workspace.words, workspace.words);
            probe(workspace.words, block, words, workspace);
        }

        private void probe(long[] undecided, Block block, long[] words, Workspace workspace) {
            int count = workspace.fetchCodes(undecided, block, column.codes());
            CodeKernel.keepRange(workspace.rows, workspace.codes, count, firstCode, lastCode, words);
        }
    }
}
