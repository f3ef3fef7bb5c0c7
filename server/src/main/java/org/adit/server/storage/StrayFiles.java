package org.adit.server.storage;

import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;

/** Removes what killed writers have left. Files that Adit did not name are never touched. */
final class StrayFiles {
    private StrayFiles() {}

    /** Only the holder of the write lock may call, before it starts a change. */
    static void sweep(Disk disk, Path tables) {
        for (Path folder : disk.list(tables)) {
            try {
                if (TableName.isValid(folder.getFileName().toString())
                        && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
                    sweepTable(disk, folder);
                }
            } catch (AditException unreadable) {
                // The segments of a table whose manifest is damaged or too new are not known to be strays.
            }
        }
    }

    private static void sweepTable(Disk disk, Path folder) {
        Path path = folder.resolve(Manifest.FILE_NAME);
        Set<String> used = disk.read(path).stream()
                .flatMap(bytes -> Manifest.decode(MemorySegment.ofArray(bytes), path.toString()).files().stream())
                .map(Manifest.Entry::fileName)
                .collect(Collectors.toSet());
        for (Path file : disk.list(folder)) {
            String name = file.getFileName().toString();
            if (name.equals(TableChange.DRAFT_NAME) || (Manifest.isSegmentName(name) && !used.contains(name))) {
                try {
                    disk.delete(file);
                } catch (AditException stillMapped) {
                    // Windows keeps a file until its last reader has ended. A later sweep gets it.
                }
            }
        }
        if (disk.list(folder).isEmpty()) {
            disk.delete(folder);
        }
    }
}
