package org.adit.server.storage;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.adit.protocol.TableInfo;

/**
 * One immutable version of a table, mapped into memory. It stays whole when the stored table changes or is dropped.
 * Any thread may read it. Each holder closes it once, and the last one unmaps it.
 */
public final class Table implements AutoCloseable {
    private final TableInfo info;
    private final List<Segment> segments;
    private final SharedCount holders;
    private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();

    /** Takes over one hold on each segment. */
    Table(TableInfo info, List<Segment> segments) {
        this.info = info;
        this.segments = List.copyOf(segments);
        this.holders = new SharedCount(() -> segments.forEach(segment -> segment.holders.release()));
    }

    public TableInfo info() {
        return info;
    }

    public List<Segment> segments() {
        return segments;
    }

    /** Something computed from this version once, and kept for as long as it is. */
    public <T> T derived(Class<T> type, Function<Table, T> computation) {
        return type.cast(derived.computeIfAbsent(type, absent -> computation.apply(this)));
    }

    /** Checks every byte of one column. */
    public void verify(int column) {
        for (Segment segment : segments) {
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
