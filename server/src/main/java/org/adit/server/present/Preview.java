package org.adit.server.present;

import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.jspecify.annotations.Nullable;

/** Keeps the first rows of a result as they pass, and lays them out for a program that shows them, such as a notebook. */
public final class Preview {
    private static final int ROWS = 40;

    private final Result result;
    private final List<List<@Nullable Object>> first = new ArrayList<>();

    public Preview(Result result) {
        this.result = result;
    }

    /** The result, to be read once. */
    public Result watched() {
        return result.withRows(Rows.map(result.rows(), row -> {
            if (first.size() < ROWS) {
                first.add(new ArrayList<>(row));
            }
            return row;
        }));
    }

    /** The number of rows shown, their aligned table, and the same cells by column. */
    public Map<String, Object> layout() {
        Result shown = result.withRows(first);
        StringWriter text = new StringWriter();
        try {
            Format.TABLE.write(new Result(List.of(), Map.of(), result.fields(), first, List.of(), Map.of()), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        List<Map<String, Object>> tables = new ArrayList<>();
        for (TextTable table : TextTable.allOf(shown)) {
            tables.add(Map.of(
                    "title",
                    table.title(),
                    "columns",
                    table.columns().stream()
                            .map(column -> Map.of(
                                    "heading", column.heading(), "is_text", column.isText(), "cells", column.cells()))
                            .toList()));
        }
        return Map.of("rows", first.size(), "text", text.toString(), "tables", tables);
    }
}
