package org.adit.protocol;

import java.util.Locale;

/** What the values of a column are. */
public enum ColumnType {
    NUMBER("numbers"),
    TEXT("text"),
    DATE("dates"),
    TIMESTAMP("timestamps"),
    BOOLEAN("booleans"),
    /** A time of day. Its values are text such as {@code 09:30:00}, which sorts as the times do. */
    TIME("times of day");

    private final String plural;

    ColumnType(String plural) {
        this.plural = plural;
    }

    /** What a column of this type holds, for a message. */
    public String plural() {
        return plural;
    }

    /** Whether rules cut the column with {@code <=} and {@code >=} rather than pick a value with {@code =}. */
    public boolean isOrdered() {
        return this != TEXT && this != BOOLEAN;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
