package org.adit.protocol;

import java.util.Locale;

/** What the values of a column are. */
public enum ColumnType {
    NUMBER,
    TEXT;

    /** Whether rules cut the column with {@code <=} and {@code >=} rather than pick a value with {@code =}. */
    public boolean isOrdered() {
        return this != TEXT;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
