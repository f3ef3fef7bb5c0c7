package org.adit.server.mining.patterns.baskets;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.server.engine.rows.CodedColumn;
import org.adit.server.engine.rows.RowSelection;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A table with a row for each item, grouped by id and then by time. Rows without either belong to no visit.
 */
public final class Transactions {
    private final Baskets baskets;
    private final int ids;
    private final int[] idOfVisit;
    private final int[] timeOfVisit;
    private final @Nullable CodedColumn times;

    private Transactions(Baskets baskets, int ids, int[] idOfVisit, int[] timeOfVisit, @Nullable CodedColumn times) {
        this.baskets = baskets;
        this.ids = ids;
        this.idOfVisit = idOfVisit;
        this.timeOfVisit = timeOfVisit;
        this.times = times;
    }

    /** If the shape has no time, {@code visitEachRow} makes each row a visit, at its position among those of its id. */
    public static Transactions of(
            RowSelection rows, BasketLayout.ByItem shape, boolean visitEachRow, Taxonomy taxonomy) {
        CodedColumn ids = rows.column(shape.id());
        CodedColumn items = rows.column(shape.item());
        CodedColumn times = shape.time() == null ? null : rows.column(shape.time());
        int[] id = ids.codes();
        int[] time = times == null ? null : times.codes();
        int[] order = sorted(times == null ? null : sorted(null, times), ids);
        int[] item = items.codes();
        int[] labels = new int[Baskets.requireRoom(id.length)];
        IntArrayList starts = new IntArrayList();
        IntArrayList idOfVisit = new IntArrayList();
        IntArrayList timeOfVisit = new IntArrayList();
        int entries = 0;
        for (int at = 0, lastId = 0, lastTime = 0; at < id.length; at++) {
            int row = order == null ? at : order[at];
            int now = time != null ? time[row] : visitEachRow && id[row] == lastId ? lastTime + 1 : 1;
            if (id[row] == 0 || now == 0) {
                continue;
            }
            if (id[row] != lastId || now != lastTime) {
                lastId = id[row];
                lastTime = now;
                starts.addInt(entries);
                idOfVisit.addInt(lastId);
                timeOfVisit.addInt(now);
            }
            labels[entries++] = item[row] - 1;
        }
        starts.addInt(entries);
        return new Transactions(
                Baskets.of(
                        items.values().stream().map(Value::toString).toList(), starts.toIntArray(), labels, taxonomy),
                ids.distinct(),
                idOfVisit.toIntArray(),
                timeOfVisit.toIntArray(),
                times);
    }

    /** A stable counting sort. Null stands for the rows as they are. */
    private static int @Nullable [] sorted(int @Nullable [] rows, CodedColumn key) {
        int[] codes = key.codes();
        int inOrder = 1;
        while (rows == null && inOrder < codes.length && codes[inOrder - 1] <= codes[inOrder]) {
            inOrder++;
        }
        if (inOrder >= codes.length) {
            return rows;
        }
        int[] next = new int[key.distinct() + 2];
        for (int code : codes) {
            next[code + 1]++;
        }
        for (int code = 1; code < next.length; code++) {
            next[code] += next[code - 1];
        }
        int[] sorted = new int[codes.length];
        for (int at = 0; at < codes.length; at++) {
            int row = rows == null ? at : rows[at];
            sorted[next[codes[row]]++] = row;
        }
        return sorted;
    }

    /** One for each visit, in the order of the ids and then of the times. */
    public Baskets baskets() {
        return baskets;
    }

    /** How many different ids there are, with a visit or not. */
    public int ids() {
        return ids;
    }

    /** From 1. */
    public int idOf(int visit) {
        return idOfVisit[visit];
    }

    /** A code from 1, which compares as the time does. */
    public int timeOf(int visit) {
        return timeOfVisit[visit];
    }

    /** The time of each code from 1. */
    public List<Value> times() {
        return times != null
                ? times.values()
                : IntStream.rangeClosed(1, Arrays.stream(timeOfVisit).max().orElse(0))
                        .<Value>mapToObj(Value::of)
                        .toList();
    }

    /** The ids without an item. */
    public int emptyIds() {
        return ids
                - (int) IntStream.range(0, baskets.size())
                        .filter(visit -> baskets.starts()[visit] < baskets.starts()[visit + 1])
                        .map(this::idOf)
                        .distinct()
                        .count();
    }

    /** The most ids that have one item. */
    public int highestCount() {
        int[] counts = new int[baskets.names().size()];
        int[] lastId = new int[counts.length];
        for (int visit = 0; visit < baskets.size(); visit++) {
            for (int at = baskets.starts()[visit]; at < baskets.starts()[visit + 1]; at++) {
                int item = baskets.items()[at];
                counts[item] += lastId[item] == idOf(visit) ? 0 : 1;
                lastId[item] = idOf(visit);
            }
        }
        return Arrays.stream(counts).max().orElse(0);
    }
}
