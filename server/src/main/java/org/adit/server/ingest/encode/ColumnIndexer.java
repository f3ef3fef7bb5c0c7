package org.adit.server.ingest.encode;

import java.lang.foreign.MemorySegment;
import java.util.function.IntFunction;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.dictionary.RankedEntries;
import org.adit.server.ingest.spill.EntryRows;
import org.adit.server.kernel.Memory;
import org.adit.server.kernel.SelectKernel;
import org.adit.server.kernel.Words;
import org.adit.server.storage.BinLayout;
import org.adit.server.storage.ByteSource;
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

    private static final int BATCH = 1024;

    private ColumnIndexer() {}

    public static SegmentWriter.Column index(ColumnPlan plan, Dictionary dictionary, Codes codes, Scratch scratch) {
        EntryRows rows = EntryRows.of(codes, dictionary.size());
        Memory identity = new Memory(scratch.allocate((long) rows.entries() * Integer.BYTES));
        for (int code = 0; code < rows.entries(); code++) {
            identity.putInt((long) code * Integer.BYTES, code);
        }
        return index(plan, rows, new RankedEntries(dictionary, identity, rows.count(scratch)), scratch);
    }

    static SegmentWriter.Column index(ColumnPlan plan, EntryRows rows, RankedEntries ranked, Scratch scratch) {
        Dictionary dictionary = ranked.dictionary();
        BinLayout layout = Binning.choose(ranked.rowsByCode(), dictionary, rows.rows(), plan);
        ByteSource codes = rows.lookUp(ranked.codeOfEntry(), Integer.BYTES, dictionary.codeWidth());
        if (dictionary.size() <= MAX_VALUES_WITH_BITMAPS) {
            Codes held = Codes.allocate(1, rows.rows(), scratch);
            codes.copyTo(held.data());
            return new SegmentWriter.Column(
                    plan.name(),
                    dictionary,
                    rows.rows(),
                    ByteSource.of(held.data()),
                    layout,
                    null,
                    rowsOfCode(held, layout));
        }
        ByteSource bins = dictionary.codeWidth() == 1
                ? null
                : rows.lookUp(binOfEntry(ranked.codeOfEntry(), rows.entries(), layout, scratch), 1, 1);
        return new SegmentWriter.Column(plan.name(), dictionary, rows.rows(), codes, layout, bins, null);
    }

    private static Memory binOfEntry(Memory codeOfEntry, int entries, BinLayout layout, Scratch scratch) {
        Memory bins = new Memory(scratch.allocate((long) entries + Integer.BYTES));
        try (Scratch working = scratch.nested()) {
            MemorySegment binOfCode = working.allocate(layout.bins().getLast().lastCode() + 1L);
            for (int bin = 0; bin < layout.size(); bin++) {
                BinLayout.Bin range = layout.get(bin);
                binOfCode
                        .asSlice(range.firstCode(), range.lastCode() - range.firstCode() + 1L)
                        .fill((byte) bin);
            }
            Memory table = new Memory(binOfCode);
            for (long from = 0; from < entries; from += BATCH) {
                lookUp(codeOfEntry, from, Math.min(entries, from + BATCH), table, bins);
            }
        }
        return bins;
    }

    private static void lookUp(Memory codeOfEntry, long from, long to, Memory binOfCode, Memory bins) {
        for (long entry = from; entry < to; entry++) {
            bins.putByte(entry, binOfCode.getByte(codeOfEntry.getInt(entry * Integer.BYTES)));
        }
    }

    private static IntFunction<RoaringBitmap> rowsOfCode(Codes codes, BinLayout layout) {
        SelectKernel kernel = new SelectKernel();
        long[] words = Words.create();
        char[] rows = Words.createRows();
        return code -> {
            RoaringBitmap bitmap = new RoaringBitmap();
            int blocks = layout.get(code).rows() == 0 ? 0 : Words.blocksFor(codes.rows());
            for (int block = 0; block < blocks; block++) {
                kernel.selectRange(
                        codes.address(block * Words.BLOCK_ROWS),
                        Words.rowsInBlock(codes.rows(), block),
                        code,
                        code,
                        words);
                Container container = Words.toContainer(words, rows);
                if (!container.isEmpty()) {
                    bitmap.append((char) block, container);
                }
            }
            return bitmap;
        };
    }
}
