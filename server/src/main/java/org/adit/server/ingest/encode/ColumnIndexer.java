package org.adit.server.ingest.encode;

import java.lang.foreign.MemorySegment;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.kernel.Memory;
import org.adit.server.kernel.SelectKernel;
import org.adit.server.kernel.Words;
import org.adit.server.storage.BinLayout;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Scratch;
import org.adit.server.storage.SegmentWriter;
import org.roaringbitmap.Container;
import org.roaringbitmap.RoaringBitmap;

/** Adds what speeds up a search to an encoded column: quantile bins for many values, tid bitmaps for few. */
public final class ColumnIndexer {
    /** With more values the bitmaps are lists of rows, which are no faster to count than the codes. */
    private static final int MAX_VALUES_WITH_BITMAPS = 16;

    private static final int BATCH_ROWS = 4096;

    private ColumnIndexer() {}

    public static SegmentWriter.Column index(ColumnPlan plan, Dictionary dictionary, Codes codes, Scratch scratch) {
        BinLayout layout;
        try (Scratch working = scratch.nested()) {
            layout = Binning.choose(rowsByCode(codes, dictionary.size(), working), dictionary, codes.rows(), plan);
        }
        Codes bins = codes.width() == 1 ? codes : binsOf(codes, layout, scratch);
        boolean few = dictionary.size() <= MAX_VALUES_WITH_BITMAPS;
        return new SegmentWriter.Column(
                plan.name(), dictionary, codes, layout, bins, few ? code -> rowsOf(codes, code) : null);
    }

    private static Memory rowsByCode(Codes codes, int distinct, Scratch scratch) {
        Memory counts = new Memory(scratch.allocate((distinct + 1L) * Integer.BYTES));
        int[] batch = new int[BATCH_ROWS];
        for (int first = 0; first < codes.rows(); first += BATCH_ROWS) {
            int count = Math.min(BATCH_ROWS, codes.rows() - first);
            codes.read(first, batch, count);
            for (int i = 0; i < count; i++) {
                long offset = (long) batch[i] * Integer.BYTES;
                counts.putInt(offset, counts.getInt(offset) + 1);
            }
        }
        return counts;
    }

    private static Codes binsOf(Codes codes, BinLayout layout, Scratch scratch) {
        Codes bins = Codes.allocate(1, codes.rows(), scratch);
        try (Scratch working = scratch.nested()) {
            MemorySegment binOfCode = working.allocate(layout.bins().getLast().lastCode() + 1L);
            for (int bin = 0; bin < layout.size(); bin++) {
                BinLayout.Bin range = layout.get(bin);
                binOfCode
                        .asSlice(range.firstCode(), range.lastCode() - range.firstCode() + 1L)
                        .fill((byte) bin);
            }
            Memory lookUp = new Memory(binOfCode);
            int[] batch = new int[BATCH_ROWS];
            for (int first = 0; first < codes.rows(); first += BATCH_ROWS) {
                int count = Math.min(BATCH_ROWS, codes.rows() - first);
                codes.read(first, batch, count);
                for (int i = 0; i < count; i++) {
                    batch[i] = lookUp.getByte(batch[i]);
                }
                bins.write(first, batch, count);
            }
        }
        return bins;
    }

    private static RoaringBitmap rowsOf(Codes codes, int code) {
        RoaringBitmap bitmap = new RoaringBitmap();
        SelectKernel kernel = new SelectKernel();
        long[] words = Words.create();
        char[] rows = Words.createRows();
        for (int block = 0; block < Words.blocksFor(codes.rows()); block++) {
            kernel.selectRange(
                    codes.address(block * Words.BLOCK_ROWS), Words.rowsInBlock(codes.rows(), block), code, code, words);
            Container container = Words.toContainer(words, rows);
            if (!container.isEmpty()) {
                bitmap.append((char) block, container);
            }
        }
        return bitmap;
    }
}
