package org.adit.server.ingest.cell;

import java.util.Locale;

/** What stands before a number's decimals. The other one may separate thousands. */
public enum DecimalMark {
    POINT('.'),
    COMMA(',');

    final char symbol;

    DecimalMark(char symbol) {
        this.symbol = symbol;
    }

    DecimalMark other() {
        return this == POINT ? COMMA : POINT;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
