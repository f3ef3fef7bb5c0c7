package org.adit.server.ingest.spill;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.Wording;

/** Gives every column a name of its own, and matches the columns of two sources. */
public final class ColumnNames {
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

    /** For each name, the known one that is the same or, failing that, the only one that differs just in letter case. */
    public static Map<String, String> match(List<String> names, List<String> known) {
        Set<String> own = new HashSet<>(names);
        Set<String> theirs = new HashSet<>(known);
        Map<String, List<String>> free =
                known.stream().filter(name -> !own.contains(name)).collect(Collectors.groupingBy(Spelling::fold));
        Map<String, String> matched = new HashMap<>();
        for (String name : names) {
            List<String> alike = theirs.contains(name) ? List.of(name) : free.remove(Spelling.fold(name));
            if (alike != null && alike.size() == 1) {
                matched.put(name, alike.getFirst());
            }
        }
        return matched;
    }

    /** Fails unless a source has the columns of another, in any order. */
    public static void requireSame(String source, List<String> names, String other, List<String> known, String remedy) {
        Map<String, String> matched = match(names, known);
        List<String> absent = new ArrayList<>(known);
        absent.removeAll(new HashSet<>(matched.values()));
        List<String> surplus =
                names.stream().filter(name -> !matched.containsKey(name)).toList();
        StringJoiner problems = new StringJoiner(", and ");
        if (!absent.isEmpty()) {
            problems.add("lacks " + Wording.list(absent, absent.size()));
        }
        if (!surplus.isEmpty()) {
            problems.add("has " + Wording.list(surplus, surplus.size()) + " too");
        }
        if (problems.length() > 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    source + " needs the columns of " + other + ", but " + problems + "; " + remedy);
        }
    }

    /** The same for two files of one table. */
    public static void requireSameInFiles(String file, List<String> names, String first, List<String> known) {
        requireSame(file, names, first, known, "read the files apart, or correct its header");
    }
}
