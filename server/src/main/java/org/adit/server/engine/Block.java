package org.adit.server.engine;

import java.util.ArrayList;
import java.util.List;
import org.adit.server.kernel.Words;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Table;

/**
 * Up to 65,536 consecutive rows of one segment: the unit of work of a thread.
 *
 * @param index the block's position in the table
 * @param number its position in its segment
 */
record Block(int index, int segment, int number, int rows) {
    static List<Block> allOf(Table table) {
        List<Block> blocks = new ArrayList<>();
        for (int segment = 0; segment < table.segments().size(); segment++) {
            int rows = table.segments().get(segment).rows();
            for (int number = 0; number < Words.blocksFor(rows); number++) {
                blocks.add(new Block(blocks.size(), segment, number, Words.rowsInBlock(rows, number)));
            }
        }
        return List.copyOf(blocks);
    }

    long addressIn(Codes column) {
        return column.address(number * Words.BLOCK_ROWS);
    }
}
