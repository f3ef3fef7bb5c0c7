package org.adit.server.engine.leaf;

import org.adit.protocol.condition.Condition;
import org.adit.server.engine.select.CodeSet;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.LeafKernel;
import org.adit.server.storage.BinLayout;
import org.adit.server.storage.Codes;
import org.adit.server.storage.StoredColumn;
import org.jspecify.annotations.Nullable;

/** The condition of a fork, ready to run on the rows of one segment. Several threads may use one at a time. */
final class ForkTest {
    private final StoredColumn column;
    private final CodeSet meeting;

    /** Null unless the codes are one range that cuts through at most one bin, as those of any cut do. */
    private final LeafKernel.@Nullable CodeRange range;

    ForkTest(Condition condition, StoredColumn column) {
        this.column = column;
        this.meeting = CodeSet.meeting(condition, column.dictionary());
        this.range = meeting.ranges() == 1 ? rangeOf(meeting.first(0), meeting.last(0), column.layout()) : null;
    }

    private static LeafKernel.@Nullable CodeRange rangeOf(int low, int high, BinLayout layout) {
        int lowBin = layout.binOf(low);
        int highBin = layout.binOf(high);
        boolean cutsLowBin = layout.get(lowBin).firstCode() < low;
        boolean cutsHighBin = layout.get(highBin).lastCode() > high;
        return cutsLowBin && cutsHighBin && lowBin < highBin
                ? null
                : new LeafKernel.CodeRange(
                        low, high, lowBin, highBin, cutsLowBin ? lowBin : cutsHighBin ? highBin : -1);
    }

    /** Moves the rows from {@code start} to {@code end} that meet the condition to the front, and returns where they end. */
    int partition(Block block, char[] order, int start, int end, Workspace work) {
        Codes codes = column.codes();
        if (range != null) {
            return LeafKernel.partitionByRange(
                    block.addressIn(column.bins()),
                    block.addressIn(codes),
                    codes.width(),
                    range,
                    order,
                    start,
                    end,
                    work.rows);
        }
        System.arraycopy(order, start, work.rows, 0, end - start);
        CodeKernel.fetch(block.addressIn(codes), codes.width(), work.rows, end - start, work.codes);
        meeting.mark(work.codes, end - start);
        return LeafKernel.partitionByMarks(work.codes, order, start, end, work.rows);
    }
}
