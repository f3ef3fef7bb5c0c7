package org.adit.server.engine.leaf;

import java.util.Arrays;
import org.adit.protocol.primitives.Bins;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.storage.BinLayout;
import org.adit.server.storage.Codes;

/**
 * Finds the slice that each row of a segment is in, counted through all of the segment's bins.
 *
 * <p>The slices that have codes divide them into ascending ranges. A small table gives the range from the high bits of a code.
 * The code is nearly always in that range or the next, so it seldom needs a search.
 */
final class SliceFinder {
    private static final int TABLE_BITS = 13;

    private final Codes codes;
    private final int shift;
    private final char[] rangeByHighBits;
    private final int[] lastCodes;
    private final char[] sliceByRange;
    private int ranges;

    SliceFinder(TableColumn column, int segment) {
        BinLayout layout = column.segment(segment).layout();
        int[] starts = column.sliceStarts(segment);
        int highest = layout.get(layout.size() - 1).lastCode();
        this.codes = column.segment(segment).codes();
        this.shift = Math.max(0, Integer.SIZE - Integer.numberOfLeadingZeros(highest) - TABLE_BITS);
        this.rangeByHighBits = new char[(highest >>> shift) + 1];
        this.lastCodes = new int[starts.length];
        this.sliceByRange = new char[starts.length];
        for (int slice = 0, first = 0; slice < starts.length; slice++) {
            int lastOfBin = layout.get(slice / Bins.SLICES).lastCode();
            int last = (slice + 1) % Bins.SLICES == 0 ? lastOfBin : Math.min(lastOfBin, starts[slice + 1] - 1);
            if (first <= last) {
                Arrays.fill(rangeByHighBits, ((first - 1) >> shift) + 1, (last >> shift) + 1, (char) ranges);
                lastCodes[ranges] = last;
                sliceByRange[ranges++] = (char) slice;
                first = last + 1;
            }
        }
    }

    void find(Block block, char[] rows, int count, int[] slices) {
        CodeKernel.fetch(block.addressIn(codes), codes.width(), rows, count, slices);
        toSlices(slices, count);
    }

    private void toSlices(int[] listed, int count) {
        for (int i = 0; i < count; i++) {
            int code = listed[i];
            int range = rangeByHighBits[code >>> shift];
            range += (lastCodes[range] - code) >>> 31;
            if (code > lastCodes[range]) {
                int found = Arrays.binarySearch(lastCodes, range, ranges, code);
                range = found < 0 ? ~found : found;
            }
            listed[i] = sliceByRange[range];
        }
    }
}
