package org.adit.server.engine.cache;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.server.engine.table.TableColumn;
import org.jspecify.annotations.Nullable;

/** The histograms that are known for one cover with one list of lanes. Immutable. */
public final class CoverHistograms {
    private final Cover cover;
    private final Map<String, Histogram> byColumn;

    CoverHistograms(Cover cover) {
        this(cover, Map.of());
    }

    private CoverHistograms(Cover cover, Map<String, Histogram> byColumn) {
        this.cover = cover;
        this.byColumn = byColumn;
    }

    public CoverHistograms with(CoverHistograms more) {
        return with(more.byColumn);
    }

    public CoverHistograms with(Map<String, Histogram> more) {
        Map<String, Histogram> all = new HashMap<>(byColumn);
        all.putAll(more);
        return new CoverHistograms(cover, all);
    }

    /**
     * Whether {@link #get} can answer. If the cover fixes a column to one value, all its rows are in one bin, so that
     * column's histogram follows from the totals of any other.
     */
    public boolean has(String column) {
        return byColumn.containsKey(column) || (!byColumn.isEmpty() && conditionFixing(cover, column) != null);
    }

    public Histogram get(TableColumn column) {
        Histogram counted = byColumn.get(column.name());
        if (counted != null) {
            return counted;
        }
        Condition condition = requireNonNull(conditionFixing(cover, column.name()));
        Histogram any = byColumn.values().iterator().next();
        long[][] lanes = new long[any.lanes()][column.bins().size()];
        if (any.totalCount() > 0) {
            int bin =
                    condition.values().isEmpty() ? Bins.MISSING : column.bins().ceiling(condition.value());
            for (int lane = 0; lane < lanes.length; lane++) {
                lanes[lane][bin] = any.total(lane);
            }
        }
        return new Histogram(lanes);
    }

    /** The cover's condition that allows only one value of the column, or null if it has none. */
    public static @Nullable Condition conditionFixing(Cover cover, String column) {
        for (Condition condition : cover.conditions()) {
            if (condition.fixesColumn() && condition.column().equals(column)) {
                return condition;
            }
        }
        return null;
    }

    long bytes() {
        long bytes = 0;
        for (Histogram histogram : byColumn.values()) {
            bytes += (long) Long.BYTES * histogram.lanes() * histogram.size() + 100;
        }
        return bytes;
    }
}
