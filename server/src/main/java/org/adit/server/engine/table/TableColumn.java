package org.adit.server.engine.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.storage.BinLayout;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.Table;
import org.jspecify.annotations.Nullable;

/**
 * One column across all segments. Each segment has bins of its own; the table's bins are those, with any that overlap
 * merged. So a segment's histogram maps onto the table's exactly, whatever values the segments hold.
 */
public final class TableColumn {
    private final String name;
    private final List<StoredColumn> segments;
    private final int[][] tableBinBySegmentBin;
    private final Bins bins;
    private final int mostSegmentBins;
    private final int lowestBin;
    private final Map<Integer, int[]> sliceStarts = new ConcurrentHashMap<>();

    private record SegmentBin(int segment, int bin, Value low, Value high, long maxRowsPerValue) {}

    TableColumn(Table table, int position, @Nullable Bins given) {
        name = table.info().columns().get(position).name();
        segments = table.segments().stream()
                .map(segment -> segment.column(position))
                .toList();
        tableBinBySegmentBin = new int[segments.size()][];
        List<SegmentBin> parts = new ArrayList<>();
        for (int segment = 0; segment < segments.size(); segment++) {
            BinLayout layout = segments.get(segment).layout();
            Dictionary values = segments.get(segment).dictionary();
            tableBinBySegmentBin[segment] = new int[layout.size()];
            for (int bin = 1; bin < layout.size(); bin++) {
                BinLayout.Bin codes = layout.get(bin);
                Value low = values.value(codes.firstCode());
                Value high = codes.lastCode() == codes.firstCode() ? low : values.value(codes.lastCode());
                parts.add(new SegmentBin(segment, bin, low, high, codes.maxRowsPerCode()));
            }
        }
        mostSegmentBins = segments.stream()
                .mapToInt(segment -> segment.layout().size())
                .max()
                .orElse(1);
        lowestBin = segments.stream()
                        .allMatch(segment -> segment.layout().get(Bins.MISSING).rows() == 0)
                ? 1
                : Bins.MISSING;
        parts.sort(Comparator.comparing(SegmentBin::low));
        bins = given == null ? merge(parts) : given;
        if (given != null) {
            parts.forEach(part -> tableBinBySegmentBin[part.segment()][part.bin()] = given.ceiling(part.low()));
        }
    }

    private Bins merge(List<SegmentBin> parts) {
        List<Bins.Range> ranges = new ArrayList<>();
        for (SegmentBin part : parts) {
            Bins.Range range = new Bins.Range(part.low(), part.high(), part.maxRowsPerValue());
            if (!ranges.isEmpty() && part.low().compareTo(ranges.getLast().high()) <= 0) {
                Bins.Range before = ranges.removeLast();
                Value high = part.high().compareTo(before.high()) > 0 ? part.high() : before.high();
                range = new Bins.Range(before.low(), high, before.maxRowsPerValue() + part.maxRowsPerValue());
            }
            ranges.add(range);
            tableBinBySegmentBin[part.segment()][part.bin()] = ranges.size();
        }
        return new Bins(ranges);
    }

    public String name() {
        return name;
    }

    public Bins bins() {
        return bins;
    }

    /** The most bins that any segment has of its own. */
    public int mostSegmentBins() {
        return mostSegmentBins;
    }

    /** The first bin that has rows. */
    public int lowestBin() {
        return lowestBin;
    }

    public void requireBinOfValues(int bin) {
        if (bin < 1 || bin >= bins.size()) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT, name + " has no bin " + bin + " of values; ask for its bins first");
        }
    }

    public List<StoredColumn> segments() {
        return segments;
    }

    public StoredColumn segment(int segment) {
        return segments.get(segment);
    }

    public int tableBin(int segment, int segmentBin) {
        return tableBinBySegmentBin[segment][segmentBin];
    }

    /** Adds amounts by a segment's bins, times the sign, to amounts by the table's. */
    public void addToTableBins(int segment, int sign, long[] amounts, long[] total) {
        int[] tableBins = tableBinBySegmentBin[segment];
        for (int bin = 0; bin < tableBins.length; bin++) {
            total[tableBins[bin]] += sign * amounts[bin];
        }
    }

    /** A segment's first bin that lies in this table bin or a later one; its number of bins if there is none. */
    public int firstSegmentBin(int segment, int tableBin) {
        int[] tableBins = tableBinBySegmentBin[segment];
        int bin = Math.min(tableBin, tableBins.length);
        while (bin < tableBins.length && tableBins[bin] < tableBin) {
            bin++;
        }
        while (bin > 0 && tableBins[bin - 1] >= tableBin) {
            bin--;
        }
        return bin;
    }

    /** A segment's first code that lies in this table bin or a later one; one past its last if there is none. */
    public int firstCode(int segment, int tableBin) {
        return segment(segment)
                        .layout()
                        .get(firstSegmentBin(segment, tableBin) - 1)
                        .lastCode()
                + 1;
    }

    public int[] sliceStarts(int segment) {
        return sliceStarts.computeIfAbsent(segment, absent -> SliceStarts.of(this, segment));
    }

    /** The rows of the whole table in each bin, which loading has already counted. */
    public Histogram storedCounts() {
        long[] counts = new long[bins.size()];
        for (int segment = 0; segment < segments.size(); segment++) {
            BinLayout layout = segment(segment).layout();
            for (int bin = 0; bin < layout.size(); bin++) {
                counts[tableBin(segment, bin)] += layout.get(bin).rows();
            }
        }
        return new Histogram(new long[][] {counts});
    }
}
