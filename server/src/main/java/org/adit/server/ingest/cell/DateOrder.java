package org.adit.server.ingest.cell;

import java.util.Locale;

/** The order of day, month and year in a date such as 03/04/24, whose cell does not show it. */
public enum DateOrder {
    DMY("day first"),
    MDY("month first"),
    YMD("year first");

    private final String description;

    DateOrder(String description) {
        this.description = description;
    }

    String description() {
        return description;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
