package org.adit.server.engine.table;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.primitives.Bins;
import org.adit.server.storage.Table;

/** A table's columns by name, each opened when it is first named. Any thread may call. */
public final class Columns {
    private final Table table;
    private final Map<String, Bins> givenBins;
    private final Map<String, Integer> positions = new HashMap<>();
    private final Map<String, TableColumn> opened = new ConcurrentHashMap<>();

    /** A column that is not in {@code givenBins} gets its bins from the table's segments. */
    public Columns(Table table, Map<String, Bins> givenBins) {
        this.table = table;
        this.givenBins = givenBins;
        table.info().columns().forEach(column -> positions.put(column.name(), positions.size()));
    }

    public TableColumn get(String name) {
        return opened.computeIfAbsent(name, this::open);
    }

    public TableColumn getNumeric(String name) {
        ColumnType type = table.info().column(name).type();
        if (type != ColumnType.NUMBER) {
            throw new AditException(
                    ErrorCode.TYPE_MISMATCH,
                    name + " holds " + type.plural() + " and cannot be summed; choose a column of numbers");
        }
        return get(name);
    }

    private TableColumn open(String name) {
        Integer position = positions.get(name);
        if (position == null) {
            throw TableInfo.unknownColumn(
                    table.info().name(), name, table.info().columnNames());
        }
        return new TableColumn(table, position, givenBins.get(name));
    }
}
