package org.adit.protocol;

import java.util.List;
import java.util.Optional;

/**
 * The shape of one version of a table.
 *
 * @param version differs between any two states of any tables, so results can be kept under it
 */
public record TableInfo(String name, String version, long rows, List<ColumnInfo> columns) {
    public TableInfo {
        columns = List.copyOf(columns);
    }

    public List<String> columnNames() {
        return columns.stream().map(ColumnInfo::name).toList();
    }

    public Optional<ColumnInfo> findColumn(String column) {
        return columns.stream().filter(known -> known.name().equals(column)).findFirst();
    }

    /** The column that a user means by this name, as {@link Spelling#match} finds it. */
    public ColumnInfo column(String typed) {
        return findColumn(typed)
                .or(() -> findColumn(columnName(name, typed, columnNames())))
                .orElseThrow();
    }

    /** The known name that a user means; an unknown name fails with the nearest known one. */
    public static String columnName(String table, String typed, List<String> known) {
        return Spelling.match(typed, known).orElseThrow(() -> unknownColumn(table, typed, known));
    }

    public static AditException unknownColumn(String table, String column, List<String> known) {
        List<String> alike = Spelling.alike(column, known);
        String remedy = alike.size() > 1
                ? "did you mean " + String.join(" or ", alike) + "?"
                : Wording.nearest(column, known)
                        .map(nearest -> "did you mean " + nearest + "?")
                        .orElseGet(() -> "its columns are " + Wording.list(known, known.size()));
        return new AditException(
                ErrorCode.UNKNOWN_COLUMN, table + " has no column " + Wording.shorten(column) + "; " + remedy);
    }
}
