package org.adit.server.ingest;

import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.adit.protocol.ColumnType;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.server.storage.Table;

/** The columns that files of baskets and of sequences are stored in. */
public final class ItemColumns {
    public static final String BASKET = "basket";
    public static final String SEQUENCE = "sequence";
    public static final String TIME = "time";
    public static final String ITEM = "item";

    private static final Pattern NAMES_GOODS = Pattern.compile(
            "(?i)(items?|product|article|artikel|sku|stock(?=.)|event|page)[ _.-]?(id|code|no|nr|number|name)?");

    private ItemColumns() {}

    /** Whether a column's name says that its cells are names of goods, even if they look like numbers. */
    public static boolean namesGoods(String column) {
        return NAMES_GOODS.matcher(column).matches();
    }

    public static boolean areOfBaskets(List<String> columns) {
        return columns.equals(List.of(BASKET, ITEM));
    }

    public static boolean areOfSequences(List<String> columns) {
        return columns.equals(List.of(SEQUENCE, TIME, ITEM));
    }

    /** The highest number of a basket or a sequence, if the table is laid out as such a file is stored. */
    public static OptionalLong lastNumber(Table table) {
        TableInfo info = table.info();
        if (!(areOfBaskets(info.columnNames()) || areOfSequences(info.columnNames()))
                || info.columns().getFirst().type() != ColumnType.NUMBER) {
            return OptionalLong.empty();
        }
        return OptionalLong.of(table.segments().stream()
                .map(segment -> segment.column(0).dictionary())
                .filter(numbers -> numbers.size() > 0)
                .mapToLong(numbers -> numbers.number(numbers.size()) instanceof Value.Whole whole
                        ? whole.number()
                        : (long) Math.ceil(numbers.number(numbers.size()).toDouble()))
                .reduce(0, Math::max));
    }
}
