package org.adit.server.mining.patterns.baskets;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.adit.protocol.Value;
import org.adit.server.engine.rows.CodedColumn;
import org.adit.server.runtime.MemoryBudget;
import org.agrona.collections.IntArrayList;

/** The items that each code of a column stands for, as positions in a list of labels that several columns share. */
final class ItemsByCode {
    private final int[] starts;
    private final IntArrayList positions;

    /** Adds the column's labels to the list. */
    ItemsByCode(CodedColumn column, CellItems cells, List<String> labels, MemoryBudget budget) {
        boolean hasBins = !cells.axis().starts().isEmpty();
        budget.reserve((2 * Integer.BYTES + (hasBins ? 0 : Baskets.BYTES_PER_NAME)) * column.distinct(), Baskets.NOUN);
        positions = new IntArrayList(column.distinct(), -1);
        starts = new int[column.distinct() + 2];
        Function<Value, List<String>> reader = cells.reader();
        Map<String, Integer> listed = new HashMap<>();
        for (int code = 1; code <= column.distinct(); code++) {
            for (String label : reader.apply(column.value(code))) {
                // Without lists, only neighbouring codes can share a label.
                int position = cells.list() != null
                        ? listed.computeIfAbsent(label, absent -> labels.size())
                        : !labels.isEmpty() && labels.getLast().equals(label) ? labels.size() - 1 : labels.size();
                if (position == labels.size()) {
                    labels.add(label);
                }
                positions.addInt(position);
            }
            starts[code + 1] = Baskets.requireRoom(positions.size());
        }
    }

    int count(int code) {
        return starts[code + 1] - starts[code];
    }

    /** The items of all these codes together. */
    long countAll(int[] codes) {
        long total = 0;
        for (int code : codes) {
            total += count(code);
        }
        return total;
    }

    /** Writes a code's items from a position on, and returns the position after them. */
    int copy(int code, int[] target, int from) {
        int next = from;
        for (int at = starts[code]; at < starts[code + 1]; at++) {
            target[next++] = positions.getInt(at);
        }
        return next;
    }
}
