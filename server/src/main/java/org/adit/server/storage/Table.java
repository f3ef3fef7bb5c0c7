package org.adit.server.storage;

import java.lang.foreign.Arena;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.BiFunction;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;

/**
 * One immutable version of a table, mapped into memory. It stays whole when the stored table is replaced or dropped.
 * Any thread may read it; close it only when all have finished.
 */
public final class Table implements AutoCloseable {
    private final TableInfo info;
    private final List<Segment> segments;
    private final Arena arena;

    private Table(TableInfo info, List<Segment> segments, Arena arena) {
        this.info = info;
        this.segments = List.copyOf(segments);
        this.arena = arena;
    }

    @SuppressWarnings("MustBeClosedChecker") // The table closes the arena.
    static Table map(String name, Manifest manifest, BiFunction<Manifest.Entry, Arena, Segment> mapper) {
        if (ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
            throw new AditException(ErrorCode.LIMIT, "Adit needs a little-endian processor, such as x86-64 or ARM64");
        }
        Arena arena = Arena.ofShared();
        try {
            List<Segment> segments = manifest.segments().stream()
                    .map(entry -> mapper.apply(entry, arena))
                    .toList();
            return new Table(manifest.describe(name), segments, arena);
        } catch (RuntimeException failure) {
            arena.close();
            throw failure;
        }
    }

    public TableInfo info() {
        return info;
    }

    public List<Segment> segments() {
        return segments;
    }

    @Override
    public void close() {
        arena.close();
    }
}
