package org.adit.server.storage;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Limits;
import org.adit.protocol.TableInfo;

/** One version of a table: its columns and the segments that hold its rows, in order. */
record Manifest(String version, List<ColumnInfo> columns, List<Entry> segments) {
    static final String FILE_NAME = "manifest.adit";

    private static final Pattern SEGMENT_NAME = Pattern.compile("segment-[0-9a-f]{32}\\.adit");

    /** A segment file, and where the index of each column lies in it. */
    record Entry(String fileName, long fileBytes, int rows, List<Frame.Reference> columns) {}

    static String newSegmentName() {
        return "segment-" + newId() + ".adit";
    }

    static boolean isSegmentName(String fileName) {
        return SEGMENT_NAME.matcher(fileName).matches();
    }

    /** Random rather than counted, so that a table that is dropped and loaded again never repeats a version. */
    static String newId() {
        return UUID.randomUUID().toString().replace("-", "");
    }

    TableInfo describe(String table) {
        return new TableInfo(
                table, version, segments.stream().mapToLong(Entry::rows).sum(), columns);
    }

    MemorySegment encode() {
        Payload.Output output = new Payload.Output().writeString(version).writeInt(columns.size());
        for (ColumnInfo column : columns) {
            output.writeString(column.name()).writeString(column.type().name());
            output.writeLong(column.distinct()).writeLong(column.missing());
        }
        output.writeInt(segments.size());
        for (Entry segment : segments) {
            output.writeString(segment.fileName())
                    .writeLong(segment.fileBytes())
                    .writeInt(segment.rows());
            segment.columns().forEach(index -> index.write(output));
        }
        return output.toSegment();
    }

    static Manifest decode(MemorySegment file, String fileName) {
        Payload.Input input = new Payload.Input(Frame.readWhole(file, fileName, Frame.Kind.MANIFEST), fileName);
        String version = input.readString();
        List<ColumnInfo> columns = new ArrayList<>();
        for (int left = input.readLength(); left > 0; left--) {
            columns.add(new ColumnInfo(
                    input.readString(), input.readConstant(ColumnType.class), input.readLong(), input.readLong()));
        }
        List<Entry> segments = new ArrayList<>();
        for (int left = input.readLength(); left > 0; left--) {
            String name = input.readString();
            long bytes = input.readLong();
            int rows = input.readInt();
            input.require(isSegmentName(name) && rows >= 0 && rows <= Limits.MAX_ROWS);
            List<Frame.Reference> indexes = new ArrayList<>();
            for (int column = 0; column < columns.size(); column++) {
                indexes.add(Frame.Reference.read(input));
            }
            segments.add(new Entry(name, bytes, rows, indexes));
        }
        return new Manifest(version, columns, segments);
    }
}
