package org.adit.server.storage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;

/**
 * One change to a stored table, which happens entirely or not at all. New files are written and synced beside the
 * old ones, and renaming the manifest publishes them. Closing without that, or ending the process with a signal,
 * removes them.
 */
public final class TableChange implements AutoCloseable {
    private static final String DRAFT_NAME = "manifest.draft";

    private final Disk disk;
    private final Path folder;
    private final Disk.Handle lock;
    private final Thread onShutdown = new Thread(this::abandon);
    private final List<Path> unpublished = new ArrayList<>();
    private boolean abandoned;

    TableChange(Disk disk, Path folder, Disk.Handle lock) {
        this.disk = disk;
        this.folder = folder;
        this.lock = lock;
        Runtime.getRuntime().addShutdownHook(onShutdown);
    }

    /** Makes the written columns the table's only content. */
    public void replace(Consumer<SegmentWriter> content) {
        publish(writeSegment(content));
    }

    Manifest writeSegment(Consumer<SegmentWriter> content) {
        String name = Manifest.newSegmentName();
        try (Disk.Handle file = create(name)) {
            SegmentWriter writer = new SegmentWriter(file, name);
            content.accept(writer);
            file.sync();
            return writer.finish();
        }
    }

    synchronized void publish(Manifest manifest) {
        disk.delete(folder.resolve(DRAFT_NAME));
        try (Disk.Handle draft = create(DRAFT_NAME)) {
            Frame.write(draft, 0, Frame.Kind.MANIFEST, manifest.encode());
            draft.sync();
        }
        disk.syncFolder(folder);
        disk.rename(folder.resolve(DRAFT_NAME), folder.resolve(Manifest.FILE_NAME));
        unpublished.clear();
        disk.syncFolder(folder);
        removeSegmentsExcept(
                manifest.segments().stream().map(Manifest.Entry::fileName).toList());
    }

    public synchronized void drop() {
        disk.delete(folder.resolve(Manifest.FILE_NAME));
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

    /** Also takes what a killed writer left. Files that Adit did not name are never touched. */
    private void removeSegmentsExcept(List<String> kept) {
        tidy(() -> {
            for (Path file : disk.list(folder)) {
                String name = file.getFileName().toString();
                if (Manifest.isSegmentName(name) && !kept.contains(name)) {
                    disk.delete(file);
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
            // The outcome of the change is settled, and the table's next change removes what is left.
        }
    }

    @Override
    public void close() {
        abandon();
        try {
            Runtime.getRuntime().removeShutdownHook(onShutdown);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running or has run, and repeats nothing harmful.
        }
        lock.close();
    }
}
