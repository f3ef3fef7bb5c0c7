package org.adit.server.load;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;

/** Gives every column a name of its own. */
final class ColumnNames {
    private ColumnNames() {}

    /** An empty name becomes {@code column3} and a repeated one {@code age_2}, with a warning. */
    static List<String> distinct(List<String> header, Reporter reporter) {
        Set<String> taken = new HashSet<>(header);
        Set<String> used = new HashSet<>();
        Map<String, Integer> lastSuffix = new HashMap<>();
        List<String> names = new ArrayList<>();
        List<String> invented = new ArrayList<>();
        for (String written : header) {
            String name = written;
            if (written.isEmpty() || !used.add(written)) {
                String stem = written.isEmpty() ? "column" + (names.size() + 1) : written;
                for (name = stem; !taken.add(name); ) {
                    name = stem + "_" + (lastSuffix.merge(stem, 1, Integer::sum) + 1);
                }
                invented.add(name);
            }
            names.add(name);
        }
        if (!invented.isEmpty()) {
            reporter.warn("the header has empty or repeated names; those columns are called "
                    + Wording.list(invented, invented.size()));
        }
        return names;
    }
}
