package org.adit.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** One way to write a level of the search in SQL. */
record DuckSetup(Covers covers, Grouping grouping, Cuts cuts) {
    /** How the rows of the beam's rules are found. */
    enum Covers {
        /** One pass for all rules: rows are grouped by the set of rules that cover them. */
        MEMBERSHIP_MASK,
        /** A temporary table for each rule, selected from its parent's. */
        MATERIALISED_COVERS,
        /** A WHERE clause on the whole table for each rule. */
        WHERE_CLAUSES
    }

    enum Grouping {
        /** Columns with few values are grouped by the class too, which leaves only {@code count(*)} to aggregate. */
        QUERY_PER_COLUMN_AND_CLASS,
        QUERY_PER_COLUMN,
        GROUPING_SETS
    }

    /** Where the cuts of columns with few values are chosen. Those with many always use window functions. */
    enum Cuts {
        CLIENT_CUTS,
        WINDOW_CUTS
    }

    static List<DuckSetup> all() {
        List<DuckSetup> all = new ArrayList<>();
        for (Covers covers : Covers.values()) {
            for (Grouping grouping : Grouping.values()) {
                for (Cuts cuts : Cuts.values()) {
                    all.add(new DuckSetup(covers, grouping, cuts));
                }
            }
        }
        return all;
    }

    @Override
    public String toString() {
        return (covers + ", " + grouping + ", " + cuts).toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
