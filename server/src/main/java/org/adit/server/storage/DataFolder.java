package org.adit.server.storage;

import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;

/** The stored tables under one folder. Reading takes no lock and any thread may call. */
public final class DataFolder {
    private final Disk disk;
    private final Path root;

    public DataFolder(Disk disk, Path root) {
        this.disk = disk;
        this.root = root;
    }

    /** A stored table as its manifest describes it, and the bytes that its rows take. */
    public record Listing(TableInfo info, long bytes) {}

    public Path root() {
        return root;
    }

    public List<TableName> names() {
        return disk.list(tables()).stream()
                .map(folder -> folder.getFileName().toString())
                .filter(TableName::isValid)
                .map(TableName::new)
                .filter(this::contains)
                .toList();
    }

    public boolean contains(TableName name) {
        return Files.isRegularFile(folderOf(name).resolve(Manifest.FILE_NAME));
    }

    public Listing describe(TableName name) {
        Manifest manifest = manifest(name);
        return new Listing(
                manifest.describe(name.text()),
                manifest.segments().stream()
                        .mapToLong(Manifest.Entry::fileBytes)
                        .sum());
    }

    /** Maps the current version of a table. Only the manifest is read. */
    public Table open(TableName name) {
        for (Manifest manifest = manifest(name); ; ) {
            try {
                return map(name, manifest);
            } catch (AditException failure) {
                // A writer may have published a newer version and removed this one's files in the meantime.
                Manifest current = manifest(name);
                if (current.version().equals(manifest.version())) {
                    throw failure;
                }
                manifest = current;
            }
        }
    }

    private Table map(TableName name, Manifest manifest) {
        return Table.map(name.text(), manifest, (entry, arena) -> {
            Path path = folderOf(name).resolve(entry.fileName());
            try (Disk.Handle file = disk.open(path).orElseThrow(() -> Frame.damaged(path.toString(), "it is gone"))) {
                return new Segment(file.map(arena), path.toString(), entry);
            }
        });
    }

    Manifest manifest(TableName name) {
        Path path = folderOf(name).resolve(Manifest.FILE_NAME);
        try (Disk.Handle file = disk.open(path).orElseThrow(() -> unknownTable(name));
                Arena arena = Arena.ofConfined()) {
            return Manifest.decode(file.map(arena), path.toString());
        }
    }

    /** Starts a change to one table, and holds the folder's write lock until the change is closed. */
    public TableChange change(TableName name) {
        disk.createFolder(root);
        Disk.Handle lock = disk.lock(root.resolve("lock"))
                .orElseThrow(() -> new AditException(
                        ErrorCode.LOCKED,
                        "another Adit is writing to " + root
                                + "; wait for it to finish, or choose another --data folder"));
        return new TableChange(disk, folderOf(name), lock);
    }

    public AditException unknownTable(TableName name) {
        return new AditException(
                ErrorCode.UNKNOWN_TABLE, "no table " + name + " in " + root + "; " + hintFor(name.text()));
    }

    /** What to tell someone who asked for a table that is not here. */
    public String hintFor(String typed) {
        List<String> known = names().stream().map(TableName::text).toList();
        if (known.isEmpty()) {
            return "store one with: adit load FILE --as NAME";
        }
        return Wording.nearest(typed, known)
                .map(nearest -> "did you mean " + nearest + "?")
                .orElseGet(() -> "the stored tables are " + Wording.list(known, known.size()));
    }

    private Path tables() {
        return root.resolve("tables");
    }

    private Path folderOf(TableName name) {
        return tables().resolve(name.text());
    }
}
