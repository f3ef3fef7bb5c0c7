package org.adit.server.mining.patterns.itemsets;

import java.util.Locale;

/** Which frequent itemsets are wanted. */
public enum Kind {
    FREQUENT,
    /** Those without a superset of the same count. */
    CLOSED,
    /** Those without a frequent superset. */
    MAXIMAL;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
