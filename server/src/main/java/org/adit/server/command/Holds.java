package org.adit.server.command;

import java.util.ArrayList;
import java.util.List;
import org.adit.server.storage.Table;

/** The tables that a command has open. Its door closes them once the result's rows have been read. */
public final class Holds implements AutoCloseable {
    private final List<Table> tables = new ArrayList<>();

    Table keep(Table table) {
        tables.add(table);
        return table;
    }

    @Override
    public void close() {
        tables.forEach(Table::close);
        tables.clear();
    }
}
