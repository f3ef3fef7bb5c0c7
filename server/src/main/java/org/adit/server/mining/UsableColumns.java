package org.adit.server.mining;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.primitives.Primitives;

/**
 * The columns that are fit to learn from, in table order.
 *
 * @param leftOut identifiers, and text with so few rows for each value that any split of it would fit by chance
 */
public record UsableColumns(List<Attribute> attributes, List<String> leftOut) {
    private static final int FEW_VALUES = 32;
    private static final int MIN_ROWS_PER_VALUE = 20;

    /** Columns that the user named are all kept. {@code repeatedRows} is the number of rows, or their whole weight. */
    public static UsableColumns of(Primitives data, Collection<String> names, boolean named, long repeatedRows) {
        long rows = data.table().rows();
        Map<Boolean, List<Attribute>> byUse = Attribute.of(data, names).stream()
                .collect(Collectors.partitioningBy(attribute ->
                        named || !(attribute.isIdentifier(rows) || isSparseText(attribute.column(), repeatedRows))));
        return new UsableColumns(requireNonNull(byUse.get(true)), Attribute.names(requireNonNull(byUse.get(false))));
    }

    private static boolean isSparseText(ColumnInfo column, long rows) {
        return !column.type().isOrdered()
                && column.distinct() > FEW_VALUES
                && column.distinct() * MIN_ROWS_PER_VALUE > rows - column.missing();
    }
}
