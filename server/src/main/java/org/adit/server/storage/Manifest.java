package org.adit.server.storage;

import java.lang.foreign.MemorySegment;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Limits;
import org.adit.protocol.TableInfo;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** One version of a table: its columns and the segments that hold its rows, in order. */
record Manifest(
        String version,
        List<ColumnInfo> columns,
        Notes notes,
        List<Entry> segments,
        List<StoredMark> marks,
        @Nullable Attachment attachment) {
    static final String FILE_NAME = "manifest.adit";
    private static final Pattern SEGMENT_NAME = Pattern.compile("segment-[0-9a-f]{32}\\.adit");

    /** A segment file, and where the index of each column lies in it. */
    record Entry(String fileName, long fileBytes, int rows, List<Frame.Reference> columns) {
        void write(Payload.Output output) {
            output.writeString(fileName).writeLong(fileBytes).writeInt(rows);
            columns.forEach(index -> index.write(output));
        }

        static Entry read(Payload.Input input, int columns) {
            String name = input.readString();
            long bytes = input.readLong();
            int rows = input.readInt();
            input.require(isSegmentName(name) && rows >= 0 && rows <= Limits.MAX_ROWS);
            return new Entry(
                    name,
                    bytes,
                    rows,
                    Stream.generate(() -> Frame.Reference.read(input))
                            .limit(columns)
                            .toList());
        }
    }

    /** A {@link Mark}: the first {@code rows} of each of some segments have been deleted from that version. */
    record StoredMark(String version, long survivors, List<Removal> removals) {
        static StoredMark of(Mark mark) {
            return new StoredMark(
                    mark.version(),
                    mark.survivors(),
                    mark.removed().stream()
                            .map(part -> new Removal(part.segment().entry, part.count()))
                            .toList());
        }
    }

    record Removal(Entry segment, int rows) {}

    record Attachment(String followedVersion, Entry file) {}

    Manifest(String version, List<ColumnInfo> columns, Notes notes, List<Entry> segments) {
        this(version, columns, notes, segments, List.of(), null);
    }

    static String newSegmentName() {
        return "segment-" + newId() + ".adit";
    }

    static boolean isSegmentName(String fileName) {
        return SEGMENT_NAME.matcher(fileName).matches();
    }

    /** Random rather than counted, so that a table that is dropped and loaded again never repeats a version. */
    static String newId() {
        // An id is no secret, and a secure generator takes long to start.
        ThreadLocalRandom random = ThreadLocalRandom.current();
        return HexFormat.of().toHexDigits(random.nextLong()) + HexFormat.of().toHexDigits(random.nextLong());
    }

    TableInfo describe(String table) {
        return new TableInfo(
                table, version, segments.stream().mapToLong(Entry::rows).sum(), columns);
    }

    /** Every file that this version needs, the segments first. */
    List<Entry> files() {
        Set<Entry> files = new LinkedHashSet<>(segments);
        marks.forEach(mark -> mark.removals().forEach(removal -> files.add(removal.segment())));
        if (attachment != null) {
            files.add(attachment.file());
        }
        return List.copyOf(files);
    }

    /** The table, given each of the {@link #files} mapped. */
    Table open(String table, List<Segment> mapped) {
        List<Entry> files = files();
        Function<Removal, SegmentRows> rowsOf = removal -> new SegmentRows(
                mapped.get(files.indexOf(removal.segment())), RoaringBitmap.bitmapOfRange(0, removal.rows()));
        return new Table(
                describe(table),
                notes,
                mapped.subList(0, segments.size()),
                marks.stream()
                        .map(mark -> new Mark(
                                mark.version(),
                                mark.survivors(),
                                mark.removals().stream().map(rowsOf).toList()))
                        .toList(),
                attachment == null ? null : mapped.getLast(),
                mapped);
    }

    MemorySegment encode() {
        Payload.Output output = new Payload.Output().writeString(version).writeInt(columns.size());
        for (ColumnInfo column : columns) {
            output.writeString(column.name()).writeString(column.type().name());
            output.writeLong(column.distinct()).writeLong(column.missing());
        }
        notes.write(output);
        output.writeInt(segments.size());
        segments.forEach(segment -> segment.write(output));
        if (!marks.isEmpty() || attachment != null) {
            output.writeInt(marks.size());
            for (StoredMark mark : marks) {
                output.writeString(mark.version())
                        .writeLong(mark.survivors())
                        .writeInt(mark.removals().size());
                mark.removals().forEach(removal -> removal.segment().write(output.writeInt(removal.rows())));
            }
        }
        if (attachment != null) {
            attachment.file().write(output.writeString(attachment.followedVersion()));
        }
        return output.toSegment();
    }

    static Manifest decode(MemorySegment file, String fileName) {
        return ofPayload(Frame.readWhole(file, fileName, Frame.Kind.MANIFEST), Frame.formatOf(file), fileName);
    }

    static Manifest ofPayload(MemorySegment payload, int format, String fileName) {
        Payload.Input input = new Payload.Input(payload, fileName);
        String version = input.readString();
        List<ColumnInfo> columns = readList(
                input,
                () -> new ColumnInfo(
                        input.readString(), input.readConstant(ColumnType.class), input.readLong(), input.readLong()));
        Supplier<Removal> removal = () -> {
            int rows = input.readInt();
            Entry segment = Entry.read(input, columns.size());
            input.require(rows > 0 && rows <= segment.rows());
            return new Removal(segment, rows);
        };
        return new Manifest(
                version,
                columns,
                format == 1 ? Notes.ofFormat1(columns) : Notes.read(input),
                readList(input, () -> Entry.read(input, columns.size())),
                input.hasMore()
                        ? readList(
                                input,
                                () -> new StoredMark(input.readString(), input.readLong(), readList(input, removal)))
                        : List.of(),
                input.hasMore() ? new Attachment(input.readString(), Entry.read(input, 0)) : null);
    }

    private static <T> List<T> readList(Payload.Input input, Supplier<T> element) {
        return Stream.generate(element).limit(input.readLength()).toList();
    }
}
