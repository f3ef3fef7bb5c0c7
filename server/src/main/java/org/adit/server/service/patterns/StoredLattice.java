package org.adit.server.service.patterns;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.Value;
import org.adit.protocol.api.Request;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.result.Row;
import org.adit.protocol.result.Rows;
import org.adit.protocol.wire.Fields;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.mining.patterns.itemsets.Lattice;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.QueryBinder;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;

/**
 * All that a refresh needs, kept as the attachment of the result's table. docs/storage.md has the layout.
 *
 * @param where the rows of the table that count, as a condition
 * @param options of the itemsets and the rules, in their canonical form
 * @param values of the attribute, in millionths
 */
record StoredLattice(
        boolean holdsRules,
        String table,
        String version,
        String where,
        BasketLayout shape,
        Taxonomy taxonomy,
        Map<String, Object> options,
        Map<String, Long> values,
        int emptyBaskets,
        Lattice lattice) {
    private static final long LAYOUT = 1;
    private static final String BY_ITEM = "LONG";

    /** Reads stored options as {@link ItemsetOptions} and {@link AssociationOptions}. */
    static QueryBinder bind(Map<String, Object> options) {
        return new QueryBinder(
                Request.of("refresh").withAll(options), List.of(ItemsetOptions.class, AssociationOptions.class));
    }

    byte[] encode() {
        List<?> layout = shape instanceof BasketLayout.ByItem byItem
                ? Rows.of(BY_ITEM, byItem.id(), byItem.item(), byItem.time())
                : List.of(
                        ((BasketLayout.ByBasket) shape).naming().name(),
                        ((BasketLayout.ByBasket) shape)
                                .columns().stream()
                                        .map(axis -> List.of(axis.column(), axis.starts()))
                                        .toList());
        return lattice.encodeAfter(Fields.typedLine(List.of(
                        LAYOUT,
                        holdsRules,
                        table,
                        version,
                        where,
                        layout,
                        taxonomy.parents(),
                        options,
                        values,
                        emptyBaskets,
                        lattice.minCount(),
                        lattice.items()))
                .getBytes(UTF_8));
    }

    static StoredLattice read(TableName name, Context context) {
        byte[] content;
        try (Table stored = context.data().open(name)) {
            content = stored.attachment().orElseThrow(() -> notALattice(name));
        }
        ByteBuffer bytes = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
        int length = bytes.getInt();
        if (length < 0 || length > bytes.remaining()) {
            throw notALattice(name);
        }
        Row header = new Row(Fields.parseTypedLine(new String(content, bytes.position(), length, UTF_8)));
        if (!Long.valueOf(LAYOUT).equals(header.cells().getFirst())) {
            throw notALattice(name);
        }
        return new StoredLattice(
                header.get(1, Boolean.class),
                header.text(2),
                header.text(3),
                header.text(4),
                shapeOf(header.row(5)),
                new Taxonomy(map(
                        header,
                        6,
                        above ->
                                ((List<?>) above).stream().map(Object::toString).toList())),
                map(header, 7, value -> value),
                map(header, 8, Long.class::cast),
                (int) header.integer(9),
                Lattice.decode(
                        header.list(11, String.class),
                        (int) header.integer(10),
                        bytes.position(bytes.position() + length)));
    }

    private static AditException notALattice(TableName name) {
        return Arguments.bad(
                name
                        + " is no result that can be refreshed, or its rows have been changed; store one with: adit itemsets TABLE --min-support F --as NAME");
    }

    private static BasketLayout shapeOf(Row layout) {
        if (layout.text(0).equals(BY_ITEM)) {
            return new BasketLayout.ByItem(layout.text(1), layout.text(2), layout.optional(3, String.class));
        }
        Row axes = layout.row(1);
        return new BasketLayout.ByBasket(
                BasketLayout.Naming.valueOf(layout.text(0)),
                IntStream.range(0, axes.cells().size())
                        .mapToObj(axes::row)
                        .map(axis -> new Axis(axis.text(0), axis.list(1, Value.class)))
                        .toList());
    }

    private static <T> Map<String, T> map(Row header, int index, Function<Object, T> reader) {
        Map<?, ?> stored = header.get(index, Map.class);
        Map<String, T> map = new LinkedHashMap<>();
        stored.forEach((key, value) -> map.put(key.toString(), reader.apply(value)));
        return map;
    }
}
