package org.adit.server.service.patterns;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.result.Row;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.CellItems;
import org.adit.server.mining.patterns.baskets.ItemList;
import org.jspecify.annotations.Nullable;

/** How rows make baskets, as typed fields of a stored result. docs/reference/storage.md has both formats. */
final class StoredLayout {
    private static final String BY_ITEM = "BY_ITEM";
    private static final String BY_BASKET = "BY_BASKET";
    private static final String BY_ITEM_IN_FORMAT_1 = "LONG";

    private StoredLayout() {}

    static List<Object> encode(BasketLayout shape) {
        List<List<@Nullable Object>> columns = shape.columns().stream()
                .map(column -> Rows.of(
                        column.column(),
                        column.axis().starts(),
                        column.naming().name(),
                        column.list() == null ? null : column.list().separator()))
                .toList();
        return shape instanceof BasketLayout.ByItem byItem
                ? List.of(BY_ITEM, columns, byItem.id(), byItem.times())
                : List.of(BY_BASKET, columns);
    }

    static BasketLayout decode(Row layout) {
        return switch (layout.text(0)) {
            case BY_ITEM ->
                new BasketLayout.ByItem(
                        layout.text(2), layout.list(3, String.class), columns(layout, StoredLayout::column));
            case BY_BASKET -> new BasketLayout.ByBasket(columns(layout, StoredLayout::column));
            case BY_ITEM_IN_FORMAT_1 ->
                new BasketLayout.ByItem(
                        layout.text(1),
                        layout.cells().get(3) == null ? List.of() : List.of(layout.text(3)),
                        List.of(CellItems.of(layout.text(2), CellItems.Naming.VALUE)));
            // Format 1 has one naming for all columns, in the place of the kind.
            default ->
                new BasketLayout.ByBasket(columns(
                        layout, column -> new CellItems(axis(column), CellItems.Naming.valueOf(layout.text(0)), null)));
        };
    }

    private static List<CellItems> columns(Row layout, Function<Row, CellItems> reader) {
        Row columns = layout.row(1);
        return IntStream.range(0, columns.cells().size())
                .mapToObj(columns::row)
                .map(reader)
                .toList();
    }

    private static CellItems column(Row stored) {
        String separator = stored.optional(3, String.class);
        return new CellItems(
                axis(stored),
                CellItems.Naming.valueOf(stored.text(2)),
                separator == null ? null : new ItemList(separator));
    }

    private static Axis axis(Row stored) {
        return new Axis(stored.text(0), stored.list(1, Value.class));
    }
}
