package org.adit.server.mining.patterns.baskets;

import java.util.List;
import org.adit.protocol.primitives.Axis;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.runtime.MemoryBudget;
import org.jspecify.annotations.Nullable;

/** How the rows of a table make baskets. */
public sealed interface BasketLayout {
    Baskets read(RowSelection rows, Taxonomy taxonomy, MemoryBudget budget);

    /** A row for each item. Rows with the same id, and the same time if that is given, are one basket. */
    record ByItem(String id, String item, @Nullable String time) implements BasketLayout {
        @Override
        public Baskets read(RowSelection rows, Taxonomy taxonomy, MemoryBudget budget) {
            return Transactions.of(rows, this, false, taxonomy, budget).baskets();
        }
    }

    /** A row for each basket. */
    record ByBasket(Naming naming, List<Axis> columns) implements BasketLayout {
        @Override
        public Baskets read(RowSelection rows, Taxonomy taxonomy, MemoryBudget budget) {
            return RowBaskets.read(rows, this, taxonomy, budget);
        }
    }

    /** What item a cell stands for. */
    enum Naming {
        /** {@code column=value}, or a range if the column's axis has starts. */
        PAIR,
        /** Its column, if it says yes. */
        COLUMN,
        VALUE
    }
}
