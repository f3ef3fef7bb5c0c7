package org.adit.server.storage;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;

/** Checksummed files for what does not fit in memory. One process uses a folder; any thread may call. */
public final class SpillFolder {
    private static final Pattern NAME = Pattern.compile("spill-[0-9a-f]{32}\\.adit");

    private final Disk disk;
    private final Path folder;

    public SpillFolder(Disk disk, Path folder) {
        this.disk = disk;
        this.folder = folder;
    }

    /** Removes what a process that was killed has left. */
    public void clear() {
        disk.list(folder).stream()
                .filter(file -> NAME.matcher(file.getFileName().toString()).matches())
                .forEach(disk::delete);
    }

    public Path write(byte[] bytes) {
        disk.createFolder(folder);
        Path path = folder.resolve("spill-" + Manifest.newId() + ".adit");
        try (Disk.Handle file = disk.create(path)) {
            Frame.write(file, 0, Frame.Kind.SPILL, MemorySegment.ofArray(bytes));
            return path;
        } catch (AditException failure) {
            disk.delete(path);
            throw failure;
        }
    }

    public byte[] read(Path path) {
        byte[] file = disk.read(path).orElseThrow(() -> Frame.damaged(path.toString(), "it is gone"));
        return Frame.readWhole(MemorySegment.ofArray(file), path.toString(), Frame.Kind.SPILL)
                .toArray(JAVA_BYTE);
    }

    public void delete(Path path) {
        disk.delete(path);
    }
}
