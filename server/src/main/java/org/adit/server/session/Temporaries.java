package org.adit.server.session;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.function.BiConsumer;
import org.adit.protocol.AditException;
import org.adit.server.storage.SpillFolder;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of all named results. Past the budget the least recently used go to disk, and come back when they are
 * asked for. Any thread may call.
 */
final class Temporaries {
    private final long budget;
    private final SpillFolder folder;
    /** The slots in memory, the least recently used first. */
    private final LinkedHashSet<Slot> resident = new LinkedHashSet<>();

    private long residentBytes;
    private long count;
    private long spills;

    /** One result's bytes, in memory, on disk or both. Guarded by the pool's lock. */
    static final class Slot {
        private byte @Nullable [] bytes;
        private @Nullable Path file;
    }

    Temporaries(long budget, SpillFolder folder) {
        this.budget = budget;
        this.folder = folder;
    }

    /** Keeps the bytes, or fails with nothing lost if they fit neither in memory nor on disk. */
    synchronized Slot add(byte[] bytes) {
        Slot slot = new Slot();
        admit(slot, bytes);
        count++;
        return slot;
    }

    synchronized byte[] read(Slot slot) {
        if (slot.bytes != null) {
            resident.addLast(slot);
            return slot.bytes;
        }
        byte[] bytes = folder.read(requireNonNull(slot.file));
        admit(slot, bytes);
        return bytes;
    }

    private void admit(Slot slot, byte[] bytes) {
        if (bytes.length > budget) {
            store(slot, bytes);
            return;
        }
        while (residentBytes + bytes.length > budget) {
            Slot oldest = resident.getFirst();
            store(oldest, requireNonNull(oldest.bytes));
            evict(oldest);
        }
        slot.bytes = bytes;
        resident.add(slot);
        residentBytes += bytes.length;
    }

    private void store(Slot slot, byte[] bytes) {
        if (slot.file == null) {
            slot.file = folder.write(bytes);
            spills++;
        }
    }

    private void evict(Slot slot) {
        residentBytes -= slot.bytes == null ? 0 : slot.bytes.length;
        resident.remove(slot);
        slot.bytes = null;
    }

    synchronized void remove(Slot slot) {
        evict(slot);
        count--;
        try {
            if (slot.file != null) {
                folder.delete(slot.file);
            }
        } catch (AditException leftBehind) {
            // The next start of the server clears the folder.
        }
    }

    synchronized void report(BiConsumer<String, Long> counters) {
        counters.accept("temporaries", count);
        counters.accept("temporaries_memory_bytes", residentBytes);
        counters.accept("temporaries_on_disk", count - resident.size());
        counters.accept("temporaries_spills", spills);
    }
}
