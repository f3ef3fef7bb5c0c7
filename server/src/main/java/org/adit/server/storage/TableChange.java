package org.adit.server.storage;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.jspecify.annotations.Nullable;

/**
 * One change to a stored table, which happens entirely or not at all. New files are written and synced beside the
 * old ones, and renaming the manifest publishes them. Closing without that, or ending the process with a signal,
 * removes them.
 */
public final class TableChange implements AutoCloseable {
    static final String DRAFT_NAME = "manifest.draft";

    private final Disk disk;
    private final Path folder;
    private final Consumer<Optional<Manifest>> onSwitch;
    private final Runnable unlock;
    private final List<Segment> written = new ArrayList<>();
    private final Thread onShutdown = new Thread(this::abandon);
    private final List<Path> unpublished = new ArrayList<>();
    private boolean abandoned;
    private Optional<Notes> notes = Optional.empty();
    private Manifest.@Nullable Attachment attachment;

    /** {@code onSwitch} hears of the new manifest, or of none for a drop, as soon as readers can see it. */
    TableChange(Disk disk, Path folder, Consumer<Optional<Manifest>> onSwitch, Runnable unlock) {
        this.disk = disk;
        this.folder = folder;
        this.onSwitch = onSwitch;
        this.unlock = unlock;
        try {
            Runtime.getRuntime().addShutdownHook(onShutdown);
        } catch (IllegalStateException shuttingDown) {
            abandoned = true;
        }
    }

    /** Makes the written columns the table's only content. */
    public void replace(Consumer<SegmentWriter> content) {
        Manifest written = writeSegment(content);
        publish(new Manifest(
                written.version(),
                written.columns(),
                notes.orElse(written.notes()),
                written.segments(),
                List.of(),
                attachment));
    }

    /** Writes a segment, which can be read until this change is closed, and becomes part of the table if it is published. */
    public Segment write(Consumer<SegmentWriter> content) {
        Manifest.Entry entry = writeSegment(content).segments().getFirst();
        Path path = folder.resolve(entry.fileName());
        try (Disk.Handle file = disk.open(path).orElseThrow()) {
            written.add(Segment.map(file, path.toString(), entry));
        }
        return written.getLast();
    }

    /** Makes these segments, old or newly written, the table's rows. */
    public void publish(List<ColumnInfo> columns, List<Segment> segments) {
        publish(columns, segments, List.of());
    }

    /** The same, remembering what has become of the rows of earlier versions. */
    public void publish(List<ColumnInfo> columns, List<Segment> segments, List<Mark> marks) {
        publish(new Manifest(
                Manifest.newId(),
                columns,
                notes.orElse(Notes.NONE),
                segments.stream().map(segment -> segment.entry).toList(),
                marks.stream().map(Manifest.StoredMark::of).toList(),
                attachment));
    }

    /** Gives the version that is published next these notes, in place of any that its segment has. */
    public void annotate(Notes given) {
        notes = Optional.of(given);
    }

    /** Gives the version that is published next some bytes, which describe a version of another table. */
    public void attach(byte[] content, String followedVersion) {
        String name = Manifest.newSegmentName();
        try (Disk.Handle file = create(name)) {
            Frame.write(file, 0, Frame.Kind.ATTACHMENT, MemorySegment.ofArray(content));
            file.sync();
        }
        attachment = new Manifest.Attachment(
                followedVersion, new Manifest.Entry(name, Frame.sizeFor(content.length), 0, List.of()));
    }

    private Manifest writeSegment(Consumer<SegmentWriter> content) {
        String name = Manifest.newSegmentName();
        try (Disk.Handle file = new WriteBehind(create(name))) {
            SegmentWriter writer = new SegmentWriter(file, name);
            content.accept(writer);
            file.sync();
            return writer.finish();
        }
    }

    private synchronized void publish(Manifest manifest) {
        disk.delete(folder.resolve(DRAFT_NAME));
        try (Disk.Handle draft = create(DRAFT_NAME)) {
            Frame.write(draft, 0, Frame.Kind.MANIFEST, manifest.encode());
            draft.sync();
        }
        disk.syncFolder(folder);
        disk.rename(folder.resolve(DRAFT_NAME), folder.resolve(Manifest.FILE_NAME));
        unpublished.clear();
        onSwitch.accept(Optional.of(manifest));
        disk.syncFolder(folder);
        removeSegmentsExcept(
                manifest.files().stream().map(Manifest.Entry::fileName).toList());
    }

    public synchronized void drop() {
        disk.delete(folder.resolve(Manifest.FILE_NAME));
        onSwitch.accept(Optional.empty());
        disk.syncFolder(folder);
        unpublished.add(folder.resolve(DRAFT_NAME));
        removeSegmentsExcept(List.of());
    }

    private synchronized Disk.Handle create(String name) {
        if (abandoned) {
            throw new AditException(ErrorCode.CANCELLED, "stopped before the table was changed");
        }
        disk.createFolder(folder);
        unpublished.add(folder.resolve(name));
        return disk.create(folder.resolve(name));
    }

    private void removeSegmentsExcept(List<String> kept) {
        tidy(() -> {
            for (Path file : disk.list(folder)) {
                String name = file.getFileName().toString();
                if (Manifest.isSegmentName(name) && !kept.contains(name)) {
                    // Windows refuses to delete a file that a reader has mapped, which must not keep the others.
                    tidy(() -> disk.delete(file));
                }
            }
        });
    }

    private synchronized void abandon() {
        abandoned = true;
        tidy(() -> {
            unpublished.forEach(disk::delete);
            if (disk.list(folder).isEmpty()) {
                disk.delete(folder);
            }
        });
    }

    private static void tidy(Runnable removal) {
        try {
            removal.run();
        } catch (AditException leftBehind) {
            // The outcome of the change is settled, and whoever takes the write lock next removes what is left.
        }
    }

    @Override
    public void close() {
        written.forEach(segment -> segment.holders.release());
        abandon();
        try {
            Runtime.getRuntime().removeShutdownHook(onShutdown);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running or has run, and repeats nothing harmful.
        }
        unlock.run();
    }
}
