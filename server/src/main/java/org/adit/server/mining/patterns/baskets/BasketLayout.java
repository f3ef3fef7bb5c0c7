package org.adit.server.mining.patterns.baskets;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.runtime.MemoryBudget;

/** How the rows of a table make baskets. */
public sealed interface BasketLayout {
    Baskets read(RowSelection rows, Taxonomy taxonomy, MemoryBudget budget);

    /** The columns that give items, the context included. */
    List<CellItems> columns();

    /** The columns that describe a basket, such as its shop or its hour, and are not its content. */
    default List<CellItems> context() {
        return columns().stream()
                .filter(column -> column.naming() == CellItems.Naming.CONTEXT)
                .toList();
    }

    /** Which of these items come from the context. */
    default BitSet contextAmong(List<String> items) {
        BitSet found = new BitSet();
        for (CellItems column : context()) {
            String prefix = column.prefix();
            IntStream.range(0, items.size())
                    .filter(item -> items.get(item).startsWith(prefix))
                    .forEach(found::set);
        }
        return found;
    }

    /**
     * A row for each item. Rows with the same id and the same times are one basket.
     *
     * @param times none, one column, or a date and then a time of day
     * @param columns that of the items, and then the context
     */
    record ByItem(String id, List<String> times, List<CellItems> columns) implements BasketLayout {
        public ByItem(String id, String item) {
            this(id, List.of(), List.of(CellItems.of(item, CellItems.Naming.VALUE)));
        }

        public CellItems item() {
            return columns.getFirst();
        }

        @Override
        public Baskets read(RowSelection rows, Taxonomy taxonomy, MemoryBudget budget) {
            return Transactions.of(rows, this, false, taxonomy, budget).baskets();
        }
    }

    /** A row for each basket. */
    record ByBasket(List<CellItems> columns) implements BasketLayout {
        @Override
        public Baskets read(RowSelection rows, Taxonomy taxonomy, MemoryBudget budget) {
            return RowBaskets.read(rows, this, taxonomy, budget);
        }
    }
}
