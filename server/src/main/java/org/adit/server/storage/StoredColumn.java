package org.adit.server.storage;

import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * One column of one segment. Each part is read and checked when it is first asked for, so a part that no query needs
 * stays on disk. Any thread may call.
 */
public final class StoredColumn {
    private final MemorySegment file;
    private final String fileName;
    private final int rows;
    private final ColumnIndex index;
    private final Lazy<Dictionary> dictionary = new Lazy<>(this::readDictionary);
    private final Lazy<Codes> codes = new Lazy<>(this::readCodes);
    private final Lazy<Codes> bins = new Lazy<>(this::readBins);
    private final Lazy<List<TidBitmap>> tidBitmaps = new Lazy<>(this::readTidBitmaps);

    StoredColumn(MemorySegment file, String fileName, int rows, Frame.Reference index) {
        this.file = file;
        this.fileName = fileName;
        this.rows = rows;
        MemorySegment payload = Frame.read(file, fileName, Frame.Kind.COLUMN_INDEX, index);
        this.index = ColumnIndex.decode(new Payload.Input(payload, fileName), rows);
    }

    public BinLayout layout() {
        return index.layout();
    }

    public Dictionary dictionary() {
        return dictionary.get();
    }

    public Codes codes() {
        return codes.get();
    }

    /** The bin of each row, in one byte. */
    public Codes bins() {
        return bins.get();
    }

    public boolean hasTidBitmaps() {
        return !index.tidBitmaps().isEmpty();
    }

    /** The rows of each code, the missing code first. */
    public List<TidBitmap> tidBitmaps() {
        return tidBitmaps.get();
    }

    private Dictionary readDictionary() {
        MemorySegment data = Frame.read(file, fileName, Frame.Kind.DICTIONARY, index.dictionary());
        return new Dictionary(index.encoding(), index.distinct(), data);
    }

    private Codes readCodes() {
        return readRows(Frame.Kind.CODES, index.codes(), dictionary().codeWidth());
    }

    private Codes readBins() {
        return index.distinct() < BinLayout.MAX_BINS ? codes() : readRows(Frame.Kind.BINS, index.bins(), 1);
    }

    private Codes readRows(Frame.Kind kind, Frame.Reference reference, int width) {
        if (reference.payloadBytes() != Codes.bytesFor(width, rows)) {
            throw Frame.damaged(fileName, "a column has the wrong length");
        }
        return new Codes(Frame.read(file, fileName, kind, reference), width, rows);
    }

    private List<TidBitmap> readTidBitmaps() {
        return index.tidBitmaps().stream()
                .map(bitmap -> new TidBitmap(Frame.read(file, fileName, Frame.Kind.TID_BITMAP, bitmap), rows, fileName))
                .toList();
    }
}
