package org.adit.server.storage;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.TableInfo;
import org.jspecify.annotations.Nullable;

/**
 * One immutable version of a table, mapped into memory. It stays whole when the stored table changes or is dropped.
 * Any thread may read it. Each holder closes it once, and the last one unmaps it.
 */
public final class Table implements AutoCloseable {
    private final TableInfo info;
    private final Notes notes;
    private final List<Segment> segments;
    private final List<Mark> marks;
    private final @Nullable Segment attachment;

    /** All that is mapped: the segments, the removed rows of the marks, and the attachment. */
    final List<Segment> files;

    private final SharedCount holders;
    private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();

    /** Takes over one hold on each segment. */
    Table(TableInfo info, Notes notes, List<Segment> segments) {
        this(info, notes, segments, List.of(), null, segments);
    }

    /** Takes over one hold on each of the files. */
    Table(
            TableInfo info,
            Notes notes,
            List<Segment> segments,
            List<Mark> marks,
            @Nullable Segment attachment,
            List<Segment> files) {
        this.info = info;
        this.notes = notes;
        this.segments = List.copyOf(segments);
        this.marks = marks;
        this.attachment = attachment;
        this.files = files;
        this.holders = new SharedCount(() -> {
            derived.values().stream()
                    .filter(Attached.class::isInstance)
                    .forEach(attached -> ((Attached) attached).release());
            files.forEach(file -> file.holders.release());
        });
    }

    /** Something {@link #derived} that has to be released with the table. */
    public interface Attached {
        void release();
    }

    public TableInfo info() {
        return info;
    }

    public Notes notes() {
        return notes;
    }

    public List<Segment> segments() {
        return segments;
    }

    /** What has become of the rows of this version, which is first, and of the earlier ones that are still followed. */
    public List<Mark> marks() {
        return Stream.concat(Stream.of(new Mark(info.version(), info.rows(), List.of())), marks.stream())
                .toList();
    }

    /** The bytes that a stored result keeps beside its rows. */
    public Optional<byte[]> attachment() {
        return Optional.ofNullable(attachment).map(Segment::attachment);
    }

    /** A table of just one segment, which may be that of a mark. The caller closes it. */
    public Table view(Segment segment) {
        segment.holders.retain();
        return new Table(
                new TableInfo(info.name(), Manifest.newId(), segment.rows(), info.columns()), notes, List.of(segment));
    }

    /** This table with one more column, whose rows lie in a table for each segment. The caller closes it, and the others too. */
    public Table with(ColumnInfo column, List<Table> parts, String version) {
        return new Table(
                new TableInfo(
                        info.name(),
                        version,
                        info.rows(),
                        Stream.concat(info.columns().stream(), Stream.of(column))
                                .toList()),
                notes,
                IntStream.range(0, segments.size())
                        .mapToObj(at -> new Segment(
                                segments.get(at), parts.get(at).segments.getFirst()))
                        .toList());
    }

    /** A table of one column, whose rows lie in these tables of one segment each. The caller closes it, and them too. */
    public static Table ofParts(String name, ColumnInfo column, List<Table> parts) {
        List<Segment> segments =
                parts.stream().map(part -> part.segments.getFirst()).toList();
        segments.forEach(segment -> segment.holders.retain());
        return new Table(
                new TableInfo(
                        name,
                        Manifest.newId(),
                        segments.stream().mapToLong(Segment::rows).sum(),
                        List.of(column)),
                Notes.NONE,
                segments);
    }

    /** Something computed from this version once, and kept for as long as it is. */
    public <T> T derived(Class<T> type, Function<Table, T> computation) {
        return type.cast(derived.computeIfAbsent(type, absent -> computation.apply(this)));
    }

    /** Checks every byte of one column. */
    public void verify(int column) {
        for (Segment segment : files) {
            if (segment.equals(attachment)) {
                continue;
            }
            StoredColumn stored = segment.column(column);
            stored.codes();
            stored.bins();
            stored.tidBitmaps();
        }
    }

    /** Adds a holder, who must close it. */
    public Table retain() {
        holders.retain();
        return this;
    }

    @Override
    public void close() {
        holders.release();
    }
}
