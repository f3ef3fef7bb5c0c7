package org.adit.server.mining.patterns.baskets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.server.engine.rows.CodedColumn;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.MemoryPool;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table with one item in each, grouped into transactions: the items of one id at one time. A row without
 * an id or a time belongs to no transaction.
 */
public final class Transactions {
    private final Baskets baskets;
    private final int ids;
    private final int[] idOfTransaction;
    private final int[] timeOfTransaction;
    private final @Nullable RowTimes times;

    private Transactions(
            Baskets baskets, int ids, int[] idOfTransaction, int[] timeOfTransaction, @Nullable RowTimes times) {
        this.baskets = baskets;
        this.ids = ids;
        this.idOfTransaction = idOfTransaction;
        this.timeOfTransaction = timeOfTransaction;
        this.times = times;
    }

    /**
     * If the layout has no time, {@code oneForEachRow} makes each row a transaction, whose time is its position among
     * the rows of its id. Where each id has just one row with a list, each item of the list is one.
     */
    @SuppressWarnings("try") // The reservation only has to be held.
    public static Transactions of(
            RowSelection rows,
            BasketLayout.ByItem layout,
            boolean oneForEachRow,
            Taxonomy taxonomy,
            MemoryBudget budget) {
        // The codes of the columns, up to two orders of the rows, and what it takes to combine a date with a time.
        long intsPerRow = 2
                + layout.columns().size()
                + 2L * layout.times().size() * layout.times().size();
        try (MemoryPool.Reservation forCodes =
                budget.reserve(intsPerRow * Integer.BYTES * rows.count(), Baskets.NOUN)) {
            return group(rows, layout, oneForEachRow, taxonomy, budget);
        }
    }

    private static Transactions group(
            RowSelection rows,
            BasketLayout.ByItem layout,
            boolean oneForEachRow,
            Taxonomy taxonomy,
            MemoryBudget budget) {
        CodedColumn ids = rows.column(layout.id());
        RowTimes times = layout.times().isEmpty() ? null : RowTimes.of(rows, layout.times());
        List<String> names = new ArrayList<>();
        int[][] codes = new int[layout.columns().size()][];
        ItemsByCode[] items = new ItemsByCode[codes.length];
        long total = 0;
        for (int at = 0; at < codes.length; at++) {
            CodedColumn column = rows.column(layout.columns().get(at).column());
            codes[at] = column.codes();
            items[at] = new ItemsByCode(column, layout.columns().get(at), names, budget);
            total += items[at].countAll(codes[at]);
        }
        long most = times == null && !oneForEachRow
                ? ids.distinct()
                : Math.min(rows.count(), (long) ids.distinct() * (times == null ? rows.count() : times.distinct));
        budget.reserve(Integer.BYTES * (total + 3L * most), Baskets.NOUN);
        int[] id = ids.codes();
        int[] time = times == null ? null : times.codes;
        int[] order = sorted(times == null ? null : sorted(null, times.codes, times.distinct), id, ids.distinct());
        int[] labels = new int[Baskets.requireRoom(total)];
        int[] starts = new int[(int) most + 1];
        int[] idOfTransaction = new int[(int) most];
        int[] timeOfTransaction = new int[(int) most];
        int size = 0;
        int entries = 0;
        for (int at = 0, lastId = 0, lastTime = 0; at < id.length; at++) {
            int row = order == null ? at : order[at];
            int now = time != null ? time[row] : oneForEachRow && id[row] == lastId ? lastTime + 1 : 1;
            if (id[row] == 0 || now == 0) {
                continue;
            }
            if (id[row] != lastId || now != lastTime) {
                lastId = id[row];
                lastTime = now;
                starts[size] = entries;
                idOfTransaction[size] = lastId;
                timeOfTransaction[size++] = now;
            }
            for (int column = 0; column < codes.length; column++) {
                entries = items[column].copy(codes[column][row], labels, entries);
            }
        }
        starts[size] = entries;
        if (oneForEachRow
                && times == null
                && codes.length == 1
                && size == ids.distinct()
                && layout.item().list() != null) {
            budget.reserve(3L * Integer.BYTES * entries, Baskets.NOUN);
            return itemByItem(names, Arrays.copyOf(starts, size + 1), labels, taxonomy, budget);
        }
        return new Transactions(
                Baskets.of(names, size == most ? starts : Arrays.copyOf(starts, size + 1), labels, taxonomy, budget),
                ids.distinct(),
                idOfTransaction,
                timeOfTransaction,
                times);
    }

    /** Makes a transaction of each item of each id's list. */
    private static Transactions itemByItem(
            List<String> names, int[] listStarts, int[] labels, Taxonomy taxonomy, MemoryBudget budget) {
        int[] ids = new int[listStarts[listStarts.length - 1]];
        int[] positions = new int[ids.length];
        for (int id = 1; id < listStarts.length; id++) {
            for (int at = listStarts[id - 1]; at < listStarts[id]; at++) {
                ids[at] = id;
                positions[at] = at - listStarts[id - 1] + 1;
            }
        }
        int[] starts = IntStream.rangeClosed(0, ids.length).toArray();
        return new Transactions(
                Baskets.of(names, starts, labels, taxonomy, budget), listStarts.length - 1, ids, positions, null);
    }

    /** Sorts rows by their codes, with a stable counting sort. Null stands for all rows in their stored order. */
    private static int @Nullable [] sorted(int @Nullable [] rows, int[] codes, int distinct) {
        int inOrder = 1;
        while (rows == null && inOrder < codes.length && codes[inOrder - 1] <= codes[inOrder]) {
            inOrder++;
        }
        if (inOrder >= codes.length) {
            return rows;
        }
        int[] next = new int[distinct + 2];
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

    /** A basket for each transaction, in the order of the ids and then of the times. */
    public Baskets baskets() {
        return baskets;
    }

    /** The number of distinct ids, including those without a transaction. */
    public int ids() {
        return ids;
    }

    /** The code of a transaction's id, from 1. */
    public int idOf(int transaction) {
        return idOfTransaction[transaction];
    }

    /** A code from 1, which compares as the time does. */
    public int timeOf(int transaction) {
        return timeOfTransaction[transaction];
    }

    /** The time of each code from 1. */
    public List<Value> times() {
        return times != null
                ? IntStream.rangeClosed(1, times.distinct)
                        .mapToObj(times.valueOfCode)
                        .toList()
                : IntStream.rangeClosed(
                                1, Arrays.stream(timeOfTransaction).max().orElse(0))
                        .<Value>mapToObj(Value::of)
                        .toList();
    }

    /** The number of ids without an item. */
    public int emptyIds() {
        return ids
                - (int) IntStream.range(0, baskets.size())
                        .filter(transaction -> baskets.starts()[transaction] < baskets.starts()[transaction + 1])
                        .map(this::idOf)
                        .distinct()
                        .count();
    }

    /** The highest number of ids that share an item. */
    public int highestCount() {
        int[] counts = new int[baskets.names().size()];
        int[] lastId = new int[counts.length];
        for (int transaction = 0; transaction < baskets.size(); transaction++) {
            for (int at = baskets.starts()[transaction]; at < baskets.starts()[transaction + 1]; at++) {
                int item = baskets.items()[at];
                counts[item] += lastId[item] == idOf(transaction) ? 0 : 1;
                lastId[item] = idOf(transaction);
            }
        }
        return Arrays.stream(counts).max().orElse(0);
    }
}
