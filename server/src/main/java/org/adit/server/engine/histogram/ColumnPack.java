package org.adit.server.engine.histogram;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.kernel.PackKernel;

/**
 * Columns that a scan counts as one. Where the product of their bins fits in a byte, one increment counts a row for all of them, and
 * each column's histogram is a margin of the pack's. Most packs are a single column, which is read as it is stored.
 */
final class ColumnPack {
    private static final int MAX_SIZE = 256;

    /** Each thread holds a block of each combined pack. */
    private static final int MAX_COMBINED = 64;

    private final List<TableColumn> members = new ArrayList<>();
    private int size = 1;

    private ColumnPack() {}

    static List<ColumnPack> apart(Collection<TableColumn> columns) {
        return columns.stream().map(column -> new ColumnPack().add(column)).toList();
    }

    /** Puts each column, the widest first, into the first pack that has room for it. */
    static List<ColumnPack> combined(Collection<TableColumn> columns) {
        List<ColumnPack> packs = new ArrayList<>();
        List<ColumnPack> open = new ArrayList<>();
        for (TableColumn column : columns.stream()
                .sorted(Comparator.comparingInt(one -> -usedBins(one)))
                .toList()) {
            open.stream()
                    .filter(pack -> pack.size * usedBins(column) <= MAX_SIZE)
                    .findFirst()
                    .orElseGet(() -> {
                        packs.add(new ColumnPack());
                        if (open.size() < MAX_COMBINED && 2 * usedBins(column) <= MAX_SIZE) {
                            open.add(packs.getLast());
                        }
                        return packs.getLast();
                    })
                    .add(column);
        }
        return packs;
    }

    private ColumnPack add(TableColumn column) {
        members.add(column);
        size *= usedBins(column);
        return this;
    }

    private static int usedBins(TableColumn column) {
        return Math.max(1, column.mostSegmentBins() - column.lowestBin());
    }

    List<TableColumn> members() {
        return members;
    }

    boolean isCombined() {
        return members.size() > 1;
    }

    /** The cells of its histogram. */
    int size() {
        return isCombined() ? size : members.getFirst().mostSegmentBins();
    }

    /** Writes the pack's byte for each row of a block. */
    void write(Block block, long target) {
        long[] addresses = new long[members.size()];
        int[] strides = new int[members.size()];
        int lowest = 0;
        for (int at = 0, stride = 1; at < strides.length; stride *= usedBins(members.get(at++))) {
            addresses[at] =
                    block.addressIn(members.get(at).segment(block.segment()).bins());
            strides[at] = stride;
            lowest += stride * members.get(at).lowestBin();
        }
        PackKernel.pack(addresses, strides, lowest, block.rows(), target);
    }

    /** One member's amounts by the bins of a segment, from those of the pack. Zeros may follow. */
    long[] margin(long[] cells, int member) {
        TableColumn column = members.get(member);
        if (!isCombined()) {
            return cells;
        }
        int stride = 1;
        for (int before = 0; before < member; before++) {
            stride *= usedBins(members.get(before));
        }
        int used = usedBins(column);
        long[] amounts = new long[column.lowestBin() + used];
        for (int cell = 0; cell < size; ) {
            for (int bin = column.lowestBin(); bin < amounts.length; bin++) {
                for (int end = cell + stride; cell < end; cell++) {
                    amounts[bin] += cells[cell];
                }
            }
        }
        return amounts;
    }
}
