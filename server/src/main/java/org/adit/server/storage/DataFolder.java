package org.adit.server.storage;

import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.jspecify.annotations.Nullable;

/**
 * The stored tables under one folder. Reading takes no lock. One process writes at a time: for a single change, or for
 * as long as it {@link #own owns} the folder. Any thread may call.
 */
public final class DataFolder implements AutoCloseable {
    private final Disk disk;
    private final Path root;
    /** The current versions, kept only while no other process can change them. Changed under this object's lock. */
    private final Map<TableName, Table> current = new ConcurrentHashMap<>();

    /** The versions last opened while other processes can change them. Guarded by this object's lock. */
    private final Map<TableName, Table> kept = new HashMap<>();

    /** Tables that only this process has, and that are in no folder. */
    private final Map<TableName, Table> held = new ConcurrentHashMap<>();

    private volatile boolean keepsOpen;
    private final Set<TableName> changing = new HashSet<>();
    private volatile Disk.@Nullable Handle ownership;
    private volatile Consumer<String> replacementListener = version -> {};

    public DataFolder(Disk disk, Path root) {
        this.disk = disk;
        this.root = root;
    }

    /** A stored table as its manifest describes it, and the bytes that its rows take. */
    public record Listing(TableInfo info, long bytes, boolean hasAttachment) {}

    /** Where tables live if the user names no folder. An empty variable counts as none. */
    public static Path usualRoot(Map<String, String> environment) {
        String named = environment.getOrDefault("ADIT_DATA", "");
        String home = environment.getOrDefault("HOME", "");
        return named.isEmpty()
                ? Path.of(home.isEmpty() ? System.getProperty("user.home") : home, ".adit")
                : Path.of(named);
    }

    public Path root() {
        return root;
    }

    /** Takes the write lock until {@link #close}. */
    public DataFolder own() {
        ownership = lock();
        return this;
    }

    /** The listener hears each version that was kept open and stops being current. */
    public void onReplaced(Consumer<String> listener) {
        replacementListener = listener;
    }

    private Disk.Handle lock() {
        disk.createFolder(root);
        Disk.Handle lock = disk.lock(root.resolve("lock"))
                .orElseThrow(
                        () -> new AditException(
                                ErrorCode.LOCKED,
                                "another Adit is writing to " + root
                                        + " or serving it; wait for it, reach it with --connect, or choose another --data folder"));
        StrayFiles.sweep(disk, tables());
        return lock;
    }

    public List<TableName> names() {
        return disk.list(tables()).stream()
                .map(folder -> folder.getFileName().toString())
                .filter(TableName::isValid)
                .map(TableName::new)
                .filter(this::contains)
                .toList();
    }

    /** Lets a table be read by its name until it is released, which closes it. It is not listed, and cannot be changed. */
    public TableName hold(Table table) {
        TableName name = new TableName(table.info().name());
        held.put(name, table);
        return name;
    }

    public synchronized void release(TableName name) {
        try (Table table = held.remove(name)) {
            if (table != null) {
                replacementListener.accept(table.info().version());
            }
        }
    }

    private boolean isHeld(TableName name) {
        return held.containsKey(name);
    }

    public void requireStored(TableName name) {
        if (isHeld(name)) {
            throw new AditException(ErrorCode.BAD_ARGUMENT, name + " is not stored; store it with load first");
        }
    }

    public boolean contains(TableName name) {
        return isHeld(name)
                || current.containsKey(name)
                || Files.isRegularFile(folderOf(name).resolve(Manifest.FILE_NAME));
    }

    /** The name of a table that is here. */
    public TableName existing(String text) {
        TableName name = new TableName(text);
        if (!contains(name)) {
            throw unknownTable(name);
        }
        return name;
    }

    public Listing describe(TableName name) {
        Table table = held.get(name);
        if (table != null) {
            return new Listing(table.info(), 0, false);
        }
        Manifest manifest = manifest(name);
        return new Listing(
                manifest.describe(name.text()),
                manifest.files().stream().mapToLong(Manifest.Entry::fileBytes).sum(),
                manifest.attachment() != null);
    }

    /** The versions of tables that stored results will be refreshed from. */
    public Set<String> followedVersions() {
        Set<String> versions = new HashSet<>();
        for (TableName name : names()) {
            try {
                Optional.ofNullable(manifest(name).attachment())
                        .ifPresent(kept -> versions.add(kept.followedVersion()));
            } catch (AditException unreadable) {
                // It cannot be refreshed either, and must not stop a change to another table.
            }
        }
        return versions;
    }

    /** The shape of a table, if that is known without waiting or reading. */
    public Optional<TableInfo> peek(TableName name) {
        return Optional.ofNullable(current.get(name)).map(Table::info);
    }

    /** The current version of a table. At most its manifest is read. */
    public Table open(TableName name) {
        if (isHeld(name)) {
            synchronized (this) {
                return Optional.ofNullable(held.get(name))
                        .orElseThrow(() -> unknownTable(name))
                        .retain();
            }
        }
        if (ownership == null) {
            return keepsOpen ? openUnlessKept(name) : openAfresh(name);
        }
        synchronized (this) {
            return current.computeIfAbsent(name, this::openAfresh).retain();
        }
    }

    /** Keeps tables mapped between calls, for a process that stays but does not own the folder. */
    public DataFolder keepingOpen() {
        keepsOpen = true;
        return this;
    }

    /** Another process may have changed any table, so the manifest is read each time. */
    private synchronized Table openUnlessKept(TableName name) {
        List.copyOf(kept.keySet()).stream().filter(other -> !contains(other)).forEach(this::forget);
        Table known = kept.get(name);
        if (known != null && !known.info().version().equals(manifest(name).version())) {
            forget(name);
        }
        return kept.computeIfAbsent(name, this::openAfresh).retain();
    }

    private synchronized void forget(TableName name) {
        try (Table old = kept.remove(name)) {
            if (old != null) {
                replacementListener.accept(old.info().version());
            }
        }
    }

    /** Maps the table's files again, so that nothing is taken on trust from an earlier reading. */
    public Table openAfresh(TableName name) {
        for (Manifest manifest = manifest(name); ; ) {
            try {
                return map(name, manifest, List.of());
            } catch (AditException failure) {
                // A writer may have published a newer version and removed this one's files in the meantime.
                Manifest newest = manifest(name);
                if (newest.version().equals(manifest.version())) {
                    throw failure;
                }
                manifest = newest;
            }
        }
    }

    private Table map(TableName name, Manifest manifest, List<Segment> mapped) {
        List<Segment> segments = new ArrayList<>();
        try {
            for (Manifest.Entry entry : manifest.files()) {
                Optional<Segment> shared = mapped.stream()
                        .filter(segment -> segment.entry.equals(entry))
                        .findFirst();
                shared.ifPresent(segment -> segment.holders.retain());
                segments.add(shared.orElseGet(() -> map(folderOf(name).resolve(entry.fileName()), entry)));
            }
        } catch (RuntimeException failure) {
            segments.forEach(segment -> segment.holders.release());
            throw failure;
        }
        return manifest.open(name.text(), segments);
    }

    private Segment map(Path path, Manifest.Entry entry) {
        try (Disk.Handle file = disk.open(path).orElseThrow(() -> Frame.damaged(path.toString(), "it is gone"))) {
            return Segment.map(file, path.toString(), entry);
        }
    }

    private Manifest manifest(TableName name) {
        requireStored(name);
        Path path = folderOf(name).resolve(Manifest.FILE_NAME);
        // Read and not mapped, because unmapping stops every thread for a moment.
        return Manifest.decode(
                MemorySegment.ofArray(disk.read(path).orElseThrow(() -> unknownTable(name))), path.toString());
    }

    /** Starts a change to one table, after any other change to it in this process. */
    public TableChange change(TableName name) {
        requireStored(name);
        if (ownership == null) {
            Disk.Handle lock = lock();
            return new TableChange(disk, folderOf(name), published -> forget(name), lock::close);
        }
        awaitTurn(name);
        return new TableChange(disk, folderOf(name), published -> switchTo(name, published), () -> endTurn(name));
    }

    private synchronized void awaitTurn(TableName name) {
        try {
            while (!changing.add(name)) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new AditException(ErrorCode.CANCELLED, "interrupted while waiting to change " + name, e);
        }
    }

    private synchronized void endTurn(TableName name) {
        changing.remove(name);
        notifyAll();
    }

    private synchronized void switchTo(TableName name, Optional<Manifest> published) {
        try (Table old = current.remove(name)) {
            if (old != null) {
                replacementListener.accept(old.info().version());
                published.ifPresent(manifest -> current.put(name, map(name, manifest, old.files)));
            }
        } catch (AditException unreadable) {
            // The change stands, and the next reader will meet and report this failure itself.
        }
    }

    private AditException unknownTable(TableName name) {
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

    @Override
    public synchronized void close() {
        current.values().forEach(Table::close);
        current.clear();
        kept.values().forEach(Table::close);
        kept.clear();
        Disk.Handle lock = ownership;
        ownership = null;
        if (lock != null) {
            lock.close();
        }
    }
}
