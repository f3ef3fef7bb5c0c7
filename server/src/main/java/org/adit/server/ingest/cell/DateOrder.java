package org.adit.server.ingest.cell;

import java.util.Locale;

/** The order of the parts of a date in which none has four digits or is a name, or only the last. */
public enum DateOrder {
    DMY("day first"),
    MDY("month first"),
    YMD("year first");

    private final String description;

    DateOrder(String description) {
        this.description = description;
    }

    public String description() {
        return description;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
