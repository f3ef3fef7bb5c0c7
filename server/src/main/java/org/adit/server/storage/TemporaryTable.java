package org.adit.server.storage;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Makes tables that leave nothing behind: the same bytes as a stored one, in a file without a name. */
public final class TemporaryTable {
    private TemporaryTable() {}

    public static Table create(String name, Disk disk, Path folder, Consumer<SegmentWriter> content) {
        try (Disk.Handle file = disk.createTemporary(folder)) {
            SegmentWriter writer = new SegmentWriter(file, "the temporary copy of " + name);
            content.accept(writer);
            Manifest manifest = writer.finish();
            Manifest.Entry entry = manifest.segments().getFirst();
            return new Table(
                    manifest.describe(name), manifest.notes(), List.of(Segment.map(file, entry.fileName(), entry)));
        }
    }
}
