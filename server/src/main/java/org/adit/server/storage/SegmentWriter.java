package org.adit.server.storage;

import static java.util.Objects.requireNonNull;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnInfo;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Writes the columns of one new segment. Several threads may each write a column at a time. */
public final class SegmentWriter {
    private final Disk.Handle file;
    private final String fileName;
    private final AtomicLong end = new AtomicLong();
    private final Map<Integer, Written> columns = new ConcurrentHashMap<>();

    private final Map<Integer, Frame.Reference> dictionaries = new ConcurrentHashMap<>();

    private final Map<Notes.Kind, Map<String, String>> notes = new ConcurrentHashMap<>();

    private record Written(ColumnInfo info, int rows, Frame.Reference index) {}

    /**
     * A column in its stored form.
     *
     * @param codes the data of its {@link Codes}
     * @param bins likewise, or none when the codes take one byte
     * @param tidBitmaps the rows of each code, asked for one at a time so that only one is in memory; or none
     */
    public record Column(
            String name,
            Dictionary dictionary,
            int rows,
            ByteSource codes,
            BinLayout layout,
            @Nullable ByteSource bins,
            @Nullable IntFunction<RoaringBitmap> tidBitmaps) {}

    SegmentWriter(Disk.Handle file, String fileName) {
        this.file = file;
        this.fileName = fileName;
    }

    /** Writes a column's text dictionary ahead of the column, so that it is never in memory. It can be read while the scratch is open. */
    public Dictionary writeText(int position, int size, long bytes, ByteSource content, Scratch scratch) {
        Frame.Reference frame = append(Frame.Kind.DICTIONARY, bytes, content);
        dictionaries.put(position, frame);
        return new Dictionary(Dictionary.Encoding.UTF8, size, Frame.payloadOf(scratch.map(file), frame));
    }

    public void write(int position, Column column) {
        Dictionary values = column.dictionary();
        Frame.Reference dictionary = Objects.requireNonNullElseGet(
                dictionaries.remove(position), () -> append(Frame.Kind.DICTIONARY, values.data()));
        Frame.Reference codes =
                append(Frame.Kind.CODES, Codes.bytesFor(values.codeWidth(), column.rows()), column.codes());
        ByteSource binOfRow = column.bins();
        Frame.Reference bins =
                binOfRow == null ? codes : append(Frame.Kind.BINS, Codes.bytesFor(1, column.rows()), binOfRow);
        List<Frame.Reference> tidBitmaps = new ArrayList<>();
        IntFunction<RoaringBitmap> rowsOfCode = column.tidBitmaps();
        for (int code = 0; rowsOfCode != null && code <= values.size(); code++) {
            tidBitmaps.add(append(Frame.Kind.TID_BITMAP, TidBitmap.encode(rowsOfCode.apply(code))));
        }
        ColumnIndex index = new ColumnIndex(values.encoding(), column.layout(), dictionary, codes, bins, tidBitmaps);
        ColumnInfo info = new ColumnInfo(
                column.name(),
                values.encoding().type(),
                values.size(),
                column.layout().get(Dictionary.MISSING).rows());
        columns.put(position, new Written(info, column.rows(), append(Frame.Kind.COLUMN_INDEX, index.encode())));
    }

    public void note(Notes.Kind kind, String column, String text) {
        notes.computeIfAbsent(kind, absent -> new ConcurrentHashMap<>()).put(column, text);
    }

    /** What has been noted about the columns so far. */
    public Notes notes() {
        Notes all = Notes.NONE;
        for (var kind : notes.entrySet()) {
            all = all.with(kind.getKey(), kind.getValue());
        }
        return all;
    }

    private Frame.Reference append(Frame.Kind kind, MemorySegment payload) {
        return append(kind, payload.byteSize(), ByteSource.of(payload));
    }

    private Frame.Reference append(Frame.Kind kind, long bytes, ByteSource payload) {
        return Frame.write(file, end.getAndAdd(Frame.sizeFor(bytes)), kind, bytes, payload);
    }

    /** Describes a table of this one segment. */
    Manifest finish() {
        List<Written> written = IntStream.range(0, columns.size())
                .mapToObj(position -> requireNonNull(columns.get(position)))
                .toList();
        List<Frame.Reference> indexes = written.stream().map(Written::index).toList();
        return new Manifest(
                Manifest.newId(),
                written.stream().map(Written::info).toList(),
                notes(),
                List.of(new Manifest.Entry(
                        fileName, end.get(), written.getFirst().rows(), indexes)));
    }
}
