package org.adit.server.mining.patterns.baskets;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;

/** Items and their parents, without cycles. An item may have several. Any thread may call. */
public final class Taxonomy {
    public static final Taxonomy NONE = new Taxonomy(Map.of());
    private static final int MAX_LEVELS = 1_000;

    private final Map<String, List<String>> parents;
    private final Map<String, Set<String>> ancestors = new HashMap<>();

    /** Fails with the cycle if there is one. */
    public Taxonomy(Map<String, List<String>> parents) {
        this.parents = parents;
        parents.keySet().forEach(item -> findAncestors(item, new ArrayList<>()));
    }

    private Set<String> findAncestors(String item, List<String> path) {
        Set<String> known = ancestors.get(item);
        if (known != null) {
            return known;
        }
        boolean isCycle = path.contains(item);
        path.add(item);
        if (isCycle) {
            List<String> cycle = path.subList(path.indexOf(item), path.size());
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    "the taxonomy has a cycle: "
                            + cycle.stream().limit(12).map(Wording::shorten).collect(Collectors.joining(" > "))
                            + (cycle.size() > 12 ? " > ..." : "")
                            + (cycle.size() == 2
                                    ? "; give the item and its parent different names"
                                    : "; remove one of these edges"));
        }
        if (path.size() > MAX_LEVELS) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    "the taxonomy has more than " + Wording.count(MAX_LEVELS, "level") + " above "
                            + Wording.shorten(path.getFirst()) + ", which is the limit; look there for a cycle");
        }
        Set<String> found = new HashSet<>();
        for (String parent : parents.getOrDefault(item, List.of())) {
            found.add(parent);
            found.addAll(findAncestors(parent, path));
        }
        path.removeLast();
        ancestors.put(item, found);
        return found;
    }

    public Map<String, List<String>> parents() {
        return parents;
    }

    public boolean isEmpty() {
        return parents.isEmpty();
    }

    public Set<String> ancestorsOf(String item) {
        return ancestors.getOrDefault(item, Set.of());
    }

    /** For each item, the numbers of those of its ancestors that are in the list, ascending. */
    public int[][] ancestors(List<String> names) {
        Map<String, Integer> numbers = isEmpty() ? Map.of() : ItemOrder.numbers(names);
        int[] none = {};
        return names.stream()
                .map(this::ancestorsOf)
                .map(above -> above.isEmpty()
                        ? none
                        : above.stream()
                                .flatMap(name -> Stream.ofNullable(numbers.get(name)))
                                .mapToInt(number -> number)
                                .sorted()
                                .toArray())
                .toArray(int[][]::new);
    }
}
