package org.adit.server.service.patterns;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Row;
import org.adit.protocol.wire.Fields;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.mining.patterns.itemsets.Lattice;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.CanonicalForm;
import org.adit.server.service.query.QueryBinder;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;

/**
 * All that a refresh needs, kept as the attachment of the result's table. docs/reference/storage.md has the layout.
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

    /** The option that marks stored findings. */
    static final String FINDINGS = "findings";

    /** Reads stored options as {@link ItemsetOptions}, {@link AssociationOptions} and {@link FindingOptions}. */
    static QueryBinder bind(Map<String, Object> options) {
        return new QueryBinder(
                Request.of("refresh").withAll(options),
                List.of(ItemsetOptions.class, AssociationOptions.class, FindingOptions.class));
    }

    static Map<String, Object> toStore(Record... groups) {
        Map<String, Object> given = new TreeMap<>();
        Stream.of(groups).map(CanonicalForm::options).forEach(given::putAll);
        // The attribute's values are stored instead, because its file may be gone by the next refresh.
        given.remove("attribute");
        return given;
    }

    boolean holdsFindings() {
        return options.containsKey(FINDINGS);
    }

    /** The table that the result of this name follows. It stays open until the statement ends. */
    Table openFollowed(TableName name, Context context) {
        if (!context.data().contains(new TableName(table))) {
            throw new AditException(
                    ErrorCode.UNKNOWN_TABLE,
                    name + " follows the table " + table
                            + ", which is gone; load that again, or see the last result with: adit export " + name);
        }
        return context.resources().keep(context.data().open(new TableName(table)));
    }

    byte[] encode() {
        return lattice.encodeAfter(Fields.typedLine(List.of(
                        LAYOUT,
                        holdsRules,
                        table,
                        version,
                        where,
                        StoredLayout.encode(shape),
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
                StoredLayout.decode(header.row(5)),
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

    private static <T> Map<String, T> map(Row header, int index, Function<Object, T> reader) {
        Map<?, ?> stored = header.get(index, Map.class);
        Map<String, T> map = new LinkedHashMap<>();
        stored.forEach((key, value) -> map.put(key.toString(), reader.apply(value)));
        return map;
    }
}
