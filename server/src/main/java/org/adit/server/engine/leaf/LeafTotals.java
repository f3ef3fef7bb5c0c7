package org.adit.server.engine.leaf;

import java.util.List;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.server.engine.table.TableColumn;

/** One leaf's histograms in the table's bins, to which the threads of a {@link LeafCounter} add what they have counted. */
final class LeafTotals {
    private final List<TableColumn> columns;
    private final int cellsPerBin;
    private final int classes;

    /** By column and cell. Without columns there is a single bin in their place. */
    private final int[][] counts;

    /** By added lane, column and cell. */
    private final long[][][] sums;

    LeafTotals(List<TableColumn> columns, int slices, int classes, int addedLanes) {
        this.columns = columns;
        this.cellsPerBin = slices * classes;
        this.classes = classes;
        this.counts = new int[Math.max(1, columns.size())][];
        this.sums = new long[addedLanes][counts.length][];
        for (int i = 0; i < counts.length; i++) {
            counts[i] =
                    new int[columns.isEmpty() ? classes : columns.get(i).bins().size() * cellsPerBin];
            for (long[][] lane : sums) {
                lane[i] = new long[counts[i].length];
            }
        }
    }

    /** Adds a thread's table, which is in a segment's own bins. It has only counts, or only counts among sums. */
    synchronized void add(int[] counted, long[] summed, int[] firstCells, int segment) {
        if (columns.isEmpty()) {
            addCells(counted, summed, 0, 0, 0, classes);
        }
        for (int i = 0; i < columns.size(); i++) {
            TableColumn column = columns.get(i);
            int bins = column.segment(segment).layout().size();
            // Bins that follow each other in the table too are added in one go.
            for (int first = 0, end = 1; first < bins; first = end++) {
                int target = column.tableBin(segment, first);
                while (end < bins && column.tableBin(segment, end) == target + end - first) {
                    end++;
                }
                addCells(
                        counted,
                        summed,
                        firstCells[i] + first * cellsPerBin,
                        i,
                        target * cellsPerBin,
                        (end - first) * cellsPerBin);
            }
        }
    }

    private void addCells(int[] counted, long[] summed, int from, int column, int to, int cells) {
        int[] rows = counts[column];
        if (sums.length == 0) {
            for (int cell = 0; cell < cells; cell++) {
                rows[to + cell] += counted[from + cell];
            }
            return;
        }
        int width = 1 + sums.length;
        for (int cell = 0; cell < cells; cell++) {
            rows[to + cell] += (int) summed[(from + cell) * width];
        }
        for (int lane = 0; lane < sums.length; lane++) {
            long[] amounts = sums[lane][column];
            for (int cell = 0; cell < cells; cell++) {
                amounts[to + cell] += summed[(from + cell) * width + 1 + lane];
            }
        }
    }

    /** Every row is in one bin of the first column, which therefore gives the totals of the classes. */
    LeafHistograms toHistograms() {
        int[] byClass = new int[classes];
        long[][] sumsByClass = new long[sums.length][classes];
        for (int cell = 0, label = 0; cell < counts[0].length; cell++, label = label + 1 == classes ? 0 : label + 1) {
            byClass[label] += counts[0][cell];
            for (int lane = 0; lane < sums.length; lane++) {
                sumsByClass[lane][label] += sums[lane][0][cell];
            }
        }
        return columns.isEmpty()
                ? new LeafHistograms(byClass, new int[0][], sumsByClass, new long[sums.length][0][])
                : new LeafHistograms(byClass, counts, sumsByClass, sums);
    }
}
