package org.adit.server.engine.table;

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
 * @param firstRow the rows of the table before it
 */
public record Block(int index, int segment, int number, int rows, long firstRow) {
    public static List<Block> allOf(Table table, long rowsBefore) {
        List<Block> blocks = new ArrayList<>();
        long firstRow = rowsBefore;
        for (int segment = 0; segment < table.segments().size(); segment++) {
            int rows = table.segments().get(segment).rows();
            for (int number = 0; number < Words.blocksFor(rows); number++) {
                blocks.add(new Block(blocks.size(), segment, number, Words.rowsInBlock(rows, number), firstRow));
                firstRow += blocks.getLast().rows();
            }
        }
        return List.copyOf(blocks);
    }

    public long addressIn(Codes column) {
        return column.address(number * Words.BLOCK_ROWS);
    }
}
