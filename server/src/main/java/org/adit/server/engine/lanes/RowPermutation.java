package org.adit.server.engine.lanes;

import java.util.Arrays;
import java.util.List;
import org.adit.server.engine.select.RowSet;
import org.adit.server.engine.table.Block;
import org.adit.server.kernel.RandomRows;

/**
 * A random permutation of a cover's rows that takes no memory. It applies a seeded permutation of all row numbers again
 * and again, until the result is a row of the cover (cycle walking). Several threads may use one at a time.
 */
final class RowPermutation {
    private final RowSet cover;
    private final List<Block> blocks;
    private final long[] firstRows;
    private final long tableRows;
    private final int halfBits;
    private final long seed;

    RowPermutation(RowSet cover, List<Block> blocks, long seed) {
        this.cover = cover;
        this.blocks = blocks;
        this.firstRows = blocks.stream().mapToLong(Block::firstRow).toArray();
        this.tableRows = blocks.stream().mapToLong(Block::rows).sum();
        this.halfBits = Math.max(4, Math.ceilDiv(Long.SIZE - Long.numberOfLeadingZeros(tableRows), 2));
        this.seed = seed;
    }

    /** The number in the table of the row whose value this row takes, or -1 if this row is outside the cover. */
    long partnerOf(Block block, char row) {
        if (!cover.contains(block.index(), row)) {
            return -1;
        }
        long partner = block.firstRow() + row;
        do {
            partner = RandomRows.permute(partner, halfBits, seed);
        } while (partner >= tableRows || !isCovered(partner));
        return partner;
    }

    private boolean isCovered(long row) {
        Block block = blockOf(row);
        return cover.contains(block.index(), (char) (row - block.firstRow()));
    }

    Block blockOf(long row) {
        int found = Arrays.binarySearch(firstRows, row);
        return blocks.get(found >= 0 ? found : -found - 2);
    }
}
