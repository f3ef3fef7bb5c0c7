package org.adit.server.engine.table;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Bins;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.GroupKernel;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;

/** Finds the group of an {@link Axis} that rows are in. Any thread may call. */
public final class AxisReader {
    private static final int MAX_LISTED_CODES = 1 << 16;

    private final TableColumn column;
    /** For each segment, the first code of each group from 1. */
    private final int[][] firstCodes;
    /** For each segment, the group of each code; empty where there are too many codes. */
    private final int[][] groupByCode;

    private final boolean[] codesAreGroups;
    private final int lowestGroup;

    public AxisReader(Axis axis, TableColumn column) {
        this.column = column;
        int segments = column.segments().size();
        firstCodes = new int[segments][];
        groupByCode = new int[segments][];
        codesAreGroups = new boolean[segments];
        for (int segment = 0; segment < segments; segment++) {
            Dictionary dictionary = column.segment(segment).dictionary();
            int[] firsts = axis.starts().stream().mapToInt(dictionary::ceiling).toArray();
            int[] groups = new int
                    [dictionary.size() < Math.max(MAX_LISTED_CODES, 2L * axis.size()) ? dictionary.size() + 1 : 0];
            for (int code = 1, group = 0; code < groups.length; code++) {
                while (group < firsts.length && firsts[group] <= code) {
                    group++;
                }
                groups[code] = group;
            }
            firstCodes[segment] = firsts;
            groupByCode[segment] = groups;
            codesAreGroups[segment] =
                    groups.length > 0 && IntStream.range(0, groups.length).allMatch(code -> groups[code] == code);
        }
        boolean firstGroupStartsAtLowestValue =
                Arrays.stream(firstCodes).allMatch(firsts -> firsts.length > 0 && firsts[0] <= 1);
        boolean hasNoMissing = column.segments().stream()
                .allMatch(segment -> segment.layout().get(Bins.MISSING).rows() == 0);
        lowestGroup = segments > 0 && firstGroupStartsAtLowestValue && hasNoMissing ? 1 : 0;
    }

    /** The lowest group that may have rows: 1 if no row of the table is in group 0, and else 0. */
    public int lowestGroup() {
        return lowestGroup;
    }

    /** Gives the group of each listed row. */
    public void read(Block block, char[] rows, int count, int[] groups) {
        Codes codes = column.segment(block.segment()).codes();
        CodeKernel.fetch(block.addressIn(codes), codes.width(), rows, count, groups);
        if (groupByCode[block.segment()].length == 0) {
            GroupKernel.search(groups, count, firstCodes[block.segment()]);
        } else if (!codesAreGroups[block.segment()]) {
            GroupKernel.lookUp(groups, count, groupByCode[block.segment()]);
        }
    }

    /**
     * Copies the groups of a block's first rows if the stored one-byte codes are the groups, and returns whether it
     * did.
     */
    public boolean copy(Block block, int count, byte[] groups, int offset) {
        Codes codes = column.segment(block.segment()).codes();
        if (codes.width() != 1 || !codesAreGroups[block.segment()]) {
            return false;
        }
        GroupKernel.copy(block.addressIn(codes), count, groups, offset);
        return true;
    }
}
