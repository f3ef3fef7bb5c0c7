package org.adit.server.ingest.encode;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.primitives.Bins;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.kernel.Memory;
import org.adit.server.storage.BinLayout;
import org.adit.server.storage.Dictionary;

/** Chooses the bins of a new segment's column from the rows of each code. */
final class Binning {
    private final Memory rowsByCode;
    private final int distinct;
    private final int missing;
    private final List<BinLayout.Bin> bins = new ArrayList<>();

    private Binning(Memory rowsByCode, int distinct) {
        this.rowsByCode = rowsByCode;
        this.distinct = distinct;
        this.missing = rows(Dictionary.MISSING);
        bins.add(new BinLayout.Bin(0, 0, missing, missing));
    }

    static BinLayout choose(Memory rowsByCode, Dictionary dictionary, int rows, ColumnPlan plan) {
        Binning binning = new Binning(rowsByCode, dictionary.size());
        if (dictionary.size() < BinLayout.MAX_BINS
                || plan.neighbours().ranges().stream().allMatch(Bins.Range::isSingleValue)) {
            binning.quantiles(rows - binning.missing);
        } else {
            binning.alignWith(
                    plan.neighbours().ranges(), dictionary, (plan.neighbourRows() + rows) / BinLayout.MAX_BINS + 1);
        }
        return new BinLayout(binning.bins);
    }

    private int rows(int code) {
        return rowsByCode.getInt((long) code * Integer.BYTES);
    }

    private void quantiles(int rows) {
        QuantileBinner binner = new QuantileBinner(distinct, rows);
        int inBin = 0;
        int largest = 0;
        for (int code = 1; code <= distinct + 1; code++) {
            if ((code > distinct || binner.startsBin(rows(code))) && code > 1) {
                bins.add(new BinLayout.Bin(nextCode(), code - 1, inBin, largest));
                inBin = 0;
                largest = 0;
            }
            if (code <= distinct) {
                inBin += rows(code);
                largest = Math.max(largest, rows(code));
            }
        }
    }

    /**
     * Cuts where the table's other segments cut. A table's bins are those of its segments, with overlapping ones
     * merged, so bins that straddled the others' cuts would chain them all into one. Values beyond the others' range
     * get bins of about {@code share} rows.
     */
    private void alignWith(List<Bins.Range> neighbours, Dictionary dictionary, long share) {
        fill(dictionary.ceiling(neighbours.getFirst().low()), share);
        for (int i = 0; i < neighbours.size(); i++) {
            Bins.Range range = neighbours.get(i);
            boolean takesGap = !range.isSingleValue() && i + 1 < neighbours.size();
            fill(
                    takesGap ? dictionary.ceiling(neighbours.get(i + 1).low()) : dictionary.higher(range.high()),
                    Long.MAX_VALUE);
        }
        fill(distinct + 1, share);
        while (bins.size() > BinLayout.MAX_BINS) {
            mergeSmallestPair();
        }
    }

    private void fill(int endCode, long share) {
        while (nextCode() < endCode) {
            addBin(endCode, share);
        }
    }

    private int nextCode() {
        return bins.getLast().lastCode() + 1;
    }

    private void addBin(int endCode, long share) {
        int code = nextCode();
        int rows = 0;
        int largest = 0;
        do {
            rows += rows(code);
            largest = Math.max(largest, rows(code++));
        } while (code < endCode && rows < share && rows(code) < share);
        bins.add(new BinLayout.Bin(nextCode(), code - 1, rows, largest));
    }

    private void mergeSmallestPair() {
        int first = IntStream.range(1, bins.size() - 1)
                .boxed()
                .min(Comparator.comparingLong(
                        bin -> (long) bins.get(bin).rows() + bins.get(bin + 1).rows()))
                .orElseThrow();
        BinLayout.Bin low = bins.get(first);
        BinLayout.Bin high = bins.remove(first + 1);
        bins.set(
                first,
                new BinLayout.Bin(
                        low.firstCode(),
                        high.lastCode(),
                        low.rows() + high.rows(),
                        Math.max(low.maxRowsPerCode(), high.maxRowsPerCode())));
    }
}
