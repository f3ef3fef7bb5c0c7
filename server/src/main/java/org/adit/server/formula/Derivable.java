package org.adit.server.formula;

import java.util.Map;
import java.util.Set;

/** A table to which columns can be added while it is open. Its {@code table()} then lists them after its own. */
public interface Derivable {
    /** Adds these columns, whose names are new and whose formulas read only columns that the table has now. */
    void derive(Map<String, Formula> columns);

    /** The formula of each column that was derived, in the order in which they were. */
    Map<String, Formula> definitions();

    /** False for a view of a table that cannot. */
    default boolean canDerive() {
        return true;
    }

    /** The inputs of each column that was derived before the table was stored, in the order in which they were. */
    default Map<String, Set<String>> storedInputs() {
        return Map.of();
    }
}
