package org.adit.server.storage;

import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;

/** What a table keeps about its columns beside their values. For a stored model, they are the columns that it was made from. Immutable. */
public final class Notes {
    public static final Notes NONE = new Notes(Map.of());

    /** The names are stored. */
    public enum Kind {
        /** What a column's numbers were written in, such as % or $. */
        UNIT,
        /** The column is text only because it has never had a value, so the first values will give it its type. */
        UNTYPED,
        /** The values that a model has seen in a text column. */
        KNOWN_VALUES,
        /** The cells that the user named as missing, one on each line. */
        MISSING_MARKERS,
        /** Stored rules take the column for text, even in a file where all its cells look like numbers or dates. */
        TEXT,
        /** The kind of database that the rows came from, noted for the empty name. */
        DIALECT,
        /** The names, formulas and inputs of derived columns, noted together for the empty name. */
        DERIVED,

        /** What stored findings compared: the options that chose the sides, and the findings' kinds. */
        SIDES,
        /** The columns of the weights and the units of stored rules, noted for the names "weight" and "unit". */
        OBSERVATIONS
    }

    private final Map<Kind, Map<String, String>> byKind;

    private Notes(Map<Kind, Map<String, String>> byKind) {
        this.byKind = byKind;
    }

    /** The text of each column that has a note of this kind. */
    public Map<String, String> all(Kind kind) {
        return byKind.getOrDefault(kind, Map.of());
    }

    /** These notes, with those of one kind replaced. */
    public Notes with(Kind kind, Map<String, String> byColumn) {
        Map<Kind, Map<String, String>> changed = new EnumMap<>(Kind.class);
        changed.putAll(byKind);
        changed.put(kind, Collections.unmodifiableMap(new TreeMap<>(byColumn)));
        return new Notes(changed);
    }

    /** These notes, with each kind that the others have replaced. */
    public Notes with(Notes others) {
        Map<Kind, Map<String, String>> changed = new EnumMap<>(Kind.class);
        changed.putAll(byKind);
        changed.putAll(others.byKind);
        return new Notes(changed);
    }

    void write(Payload.Output output) {
        output.writeInt(byKind.size());
        byKind.forEach((kind, byColumn) -> {
            output.writeString(kind.name()).writeInt(byColumn.size());
            byColumn.forEach((column, text) -> output.writeString(column).writeString(text));
        });
    }

    static Notes read(Payload.Input input) {
        Notes notes = NONE;
        for (int kinds = input.readLength(); kinds > 0; kinds--) {
            Kind kind = input.readConstant(Kind.class);
            Map<String, String> byColumn = new HashMap<>();
            for (int columns = input.readLength(); columns > 0; columns--) {
                byColumn.put(input.readString(), input.readString());
            }
            notes = notes.with(kind, byColumn);
        }
        return notes;
    }

    /** Format 1 had no notes, and let any column without values take a new type. That stays so where no type was ever seen. */
    static Notes ofFormat1(List<ColumnInfo> columns) {
        return NONE.with(
                Kind.UNTYPED,
                columns.stream()
                        .filter(column ->
                                column.type() == ColumnType.TEXT && column.distinct() == 0 && column.missing() > 0)
                        .collect(Collectors.toMap(ColumnInfo::name, column -> "", (first, second) -> first)));
    }
}
