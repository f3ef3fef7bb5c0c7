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

    /** The column of this name; an unknown name fails with the nearest known one. */
    public ColumnInfo column(String column) {
        return findColumn(column).orElseThrow(() -> unknownColumn(name, column, columnNames()));
    }

    public static AditException unknownColumn(String table, String column, List<String> known) {
        String remedy = Wording.nearest(column, known)
                .map(nearest -> "did you mean " + nearest + "?")
                .orElseGet(() -> "its columns are " + Wording.list(known, known.size()));
        return new AditException(
                ErrorCode.UNKNOWN_COLUMN, table + " has no column " + Wording.shorten(column) + "; " + remedy);
    }
}
