package org.adit.server.mining.patterns.baskets;

import java.util.ArrayList;
import java.util.List;
import org.adit.server.engine.rows.CodedColumn;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.runtime.MemoryBudget;

/** Makes a basket of each row of a table. */
final class RowBaskets {
    private RowBaskets() {}

    static Baskets read(RowSelection rows, BasketLayout.ByBasket layout, Taxonomy taxonomy, MemoryBudget budget) {
        budget.reserve(3L * Integer.BYTES * rows.count(), Baskets.NOUN);
        List<String> labels = new ArrayList<>();
        List<ItemsByCode> columns = new ArrayList<>();
        int[] starts = new int[rows.count() + 1];
        // Columns are read twice, as a one-hot table has far more cells than items.
        for (CellItems cells : layout.columns()) {
            CodedColumn column = rows.column(cells.column());
            ItemsByCode items = new ItemsByCode(column, cells, labels, budget);
            columns.add(items);
            int[] codes = column.codes();
            for (int row = 0; row < codes.length; row++) {
                starts[row + 1] += items.count(codes[row]);
            }
        }
        for (int row = 1; row < starts.length; row++) {
            starts[row] = Baskets.requireRoom((long) starts[row] + starts[row - 1]);
        }
        budget.reserve((long) Integer.BYTES * starts[starts.length - 1], Baskets.NOUN);
        int[] entries = new int[starts[starts.length - 1]];
        int[] next = starts.clone();
        for (int position = 0; position < columns.size(); position++) {
            ItemsByCode items = columns.get(position);
            int[] codes = rows.column(layout.columns().get(position).column()).codes();
            for (int row = 0; row < codes.length; row++) {
                next[row] = items.copy(codes[row], entries, next[row]);
            }
        }
        return Baskets.of(labels, starts, entries, taxonomy, budget);
    }
}
