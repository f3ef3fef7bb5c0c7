package org.adit.server.engine.histogram;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.server.engine.lanes.LaneReader;
import org.adit.server.engine.select.RowSet;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.kernel.PackedCounts;
import org.adit.server.kernel.Words;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.StoredColumn;

/**
 * Counts the exact values in a run of one column's bins, for several covers. One thread runs a scan.
 *
 * <p>In each block, the one-byte bin numbers select the rows, and only those rows' full codes are read. A dictionary is
 * sorted, so a run of bins is a range of codes. The counters are therefore a plain array for each cover, indexed by
 * code, and the values come out in order without sorting. Each segment has its own dictionary and so its own arrays,
 * which {@link CountedValues} merges.
 *
 * <p>Memory follows the distinct values in the bins times the covers, however few rows a cover has.
 */
final class BinValueScan {
    private final TableColumn column;
    private final List<Request> wanted = new ArrayList<>();
    private final List<RowSet> covers = new ArrayList<>();

    /** One bin in one cover. The index is the request's position in the caller's list. */
    record Request(int index, int bin, RowSet cover) {}

    BinValueScan(TableColumn column) {
        this.column = column;
    }

    /** Adds a request. Bins must come in ascending order. */
    void add(Request request) {
        wanted.add(request);
        if (!covers.contains(request.cover())) {
            covers.add(request.cover());
        }
    }

    int lastBin() {
        return wanted.getLast().bin();
    }

    int bins() {
        return lastBin() - wanted.getFirst().bin() + 1;
    }

    /** An estimate of the scan's work, by which long scans are started first. */
    long cost() {
        return (long) bins() * (covers.size() + 2);
    }

    /** The counters that the scan would need with one more request. */
    long countersWith(Request request) {
        long codes = 0;
        for (int segment = 0; segment < column.segments().size(); segment++) {
            codes += column.firstCode(segment, request.bin() + 1)
                    - column.firstCode(segment, wanted.getFirst().bin());
        }
        return codes * (covers.size() + (covers.contains(request.cover()) ? 0 : 1));
    }

    /** Answers the requests, and returns the number of rows counted. */
    long run(List<Block> blocks, List<LaneReader> readers, ObjIntConsumer<ValueCounts> receiver) {
        List<SegmentCounts> segments = new ArrayList<>();
        for (int segment = 0; segment < column.segments().size(); segment++) {
            segments.add(new SegmentCounts(segment, readers));
        }
        long[] words = Words.create();
        long rows = 0;
        for (int block = 0; block < blocks.size(); block++) {
            rows += segments.get(blocks.get(block).segment()).count(blocks.get(block), words);
        }
        for (Request request : wanted) {
            int cover = covers.indexOf(request.cover());
            // Merging starts with the last segment, which is the smallest, so that the large ones are copied once.
            CountedValues values = segments.reversed().stream()
                    .map(segment -> segment.valuesIn(request.bin(), cover))
                    .reduce(CountedValues::plus)
                    .orElseThrow();
            receiver.accept(values.toValueCounts(), request.index());
        }
        return rows;
    }

    /** The counters of one segment, by cover and code. */
    private final class SegmentCounts {
        private final int segment;
        private final List<LaneReader> readers;

        /**
         * Whether lane 1 counts rows. It then shares one long with the count of all rows (see {@link PackedCounts}),
         * and needs no pass of its own.
         */
        private final boolean packsFirstLane;

        private final int firstBin;
        private final int lastBin;
        private final int firstCode;
        private final long[][] packedCounts;

        /** By added lane, cover and code. */
        private final long[][][] sums;

        SegmentCounts(int segment, List<LaneReader> readers) {
            this.segment = segment;
            this.readers = readers;
            this.packsFirstLane = !readers.isEmpty() && readers.getFirst().isCount();
            this.firstBin = column.firstSegmentBin(segment, wanted.getFirst().bin());
            this.lastBin = column.firstSegmentBin(segment, lastBin() + 1) - 1;
            this.firstCode = column.firstCode(segment, wanted.getFirst().bin());
            int codes = column.firstCode(segment, lastBin() + 1) - firstCode;
            this.packedCounts = new long[covers.size()][codes];
            this.sums = new long[readers.size()][][];
            Arrays.setAll(sums, lane -> new long[covers.size()][lane == 0 && packsFirstLane ? 0 : codes]);
        }

        long count(Block block, long[] words) {
            if (lastBin < firstBin) {
                return 0;
            }
            Workspace work = Workspace.ofThisThread();
            StoredColumn stored = column.segment(segment);
            work.selectBins(stored, block, firstBin, lastBin, words);
            Words.clear(work.covered);
            for (RowSet cover : covers) {
                Words.or(work.covered, cover.view(block.index(), work.words), work.covered);
            }
            Words.and(words, work.covered, words);
            int count = Words.toRows(words, work.rows);
            CodeKernel.fetch(block.addressIn(stored.codes()), stored.codes().width(), work.rows, count, work.codes);
            countRowsAndFirstLane(block, work, count, words);
            for (int lane = 1; lane < readers.size(); lane++) {
                readers.get(lane).readAmounts(block, work, count, work.amounts(0));
                addToEachCover(block, work, count, words, sums[lane]);
            }
            return count;
        }

        /** One pass for each cover serves both. The rows and their codes are in the workspace, and the words are scratch. */
        private void countRowsAndFirstLane(Block block, Workspace work, int count, long[] words) {
            if (readers.isEmpty()) {
                Words.clear(words);
                countPacked(block, work, count, words);
            } else if (packsFirstLane) {
                readers.getFirst().readRows(block, words);
                countPacked(block, work, count, words);
            } else {
                countAndSum(block, work, count, words);
            }
        }

        /** The words hold the rows of lane 1, and are overwritten. */
        private void countPacked(Block block, Workspace work, int count, long[] words) {
            PackedCounts.ofEachRow(work.rows, count, words, work.amounts(0));
            addToEachCover(block, work, count, words, packedCounts);
        }

        private void countAndSum(Block block, Workspace work, int count, long[] words) {
            long[] amounts = work.amounts(0);
            readers.getFirst().readAmounts(block, work, count, amounts);
            for (int cover = 0; cover < covers.size(); cover++) {
                long[] rows = covers.get(cover).view(block.index(), words);
                CodeKernel.countAndAddCovered(
                        work.rows, work.codes, amounts, count, rows, firstCode, packedCounts[cover], sums[0][cover]);
            }
        }

        private void addToEachCover(Block block, Workspace work, int count, long[] words, long[][] byCover) {
            for (int cover = 0; cover < covers.size(); cover++) {
                long[] rows = covers.get(cover).view(block.index(), words);
                CodeKernel.addCovered(work.rows, work.codes, work.amounts(0), count, rows, firstCode, byCover[cover]);
            }
        }

        CountedValues valuesIn(int bin, int cover) {
            int from = column.firstCode(segment, bin) - firstCode;
            int to = column.firstCode(segment, bin + 1) - firstCode;
            long[] table = packedCounts[cover];
            int[] slots = new int[to - from + 1];
            int size = 0;
            for (int slot = from; slot < to; slot++) {
                slots[size] = slot;
                size += (int) (-table[slot] >>> 63);
            }
            long[][] lanes = new long[readers.size() + 1][size];
            for (int lane = 1; lane < lanes.length; lane++) {
                boolean isPacked = lane == 1 && packsFirstLane;
                long[] source = sums[lane - 1][cover];
                for (int i = 0; i < size; i++) {
                    lanes[lane][i] = isPacked ? PackedCounts.members(table[slots[i]]) : source[slots[i]];
                }
            }
            for (int i = 0; i < size; i++) {
                lanes[0][i] = PackedCounts.rows(table[slots[i]]);
                slots[i] += firstCode;
            }
            Dictionary dictionary = column.segment(segment).dictionary();
            return new CountedValues(new Histogram(lanes), slots, i -> dictionary);
        }
    }
}
