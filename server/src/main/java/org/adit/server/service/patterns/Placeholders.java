package org.adit.server.service.patterns;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.adit.protocol.Reporter;
import org.adit.server.mining.patterns.baskets.Constraints;

/** The words that exports write where they have no id or no item. Ids and items are names, so none is missing by itself. */
final class Placeholders {
    static final List<String> OF_ITEMS = spellings("null", "none", "na", "n/a", "#n/a", "nan", "(blank)", "\\n");

    static final List<String> OF_IDS = Stream.concat(
                    OF_ITEMS.stream(), spellings("unknown", "guest", "anonymous", "-", "-1").stream())
            .toList();

    private Placeholders() {}

    private static List<String> spellings(String... words) {
        return Stream.concat(
                        Stream.of(words)
                                .flatMap(word -> Stream.of(
                                        word,
                                        word.toUpperCase(Locale.ROOT),
                                        Character.toUpperCase(word.charAt(0)) + word.substring(1))),
                        Stream.of(words).filter("nan"::equals).map(word -> "NaN"))
                .distinct()
                .toList();
    }

    /** The items that stand for none and that the user has not asked for. A finding about one would tell a shop nothing. */
    static BitSet among(List<String> items, Constraints constraints, Reporter reporter) {
        BitSet found = new BitSet();
        Set<String> words = Set.copyOf(OF_ITEMS);
        Predicate<String> isExcluded = Constraints.matcher(constraints.excluded());
        for (int item = 0; item < items.size(); item++) {
            String name = items.get(item);
            if (words.contains(name) && !constraints.required().contains(name) && !isExcluded.test(name)) {
                found.set(item);
                reporter.warn("left the item " + name
                        + " out of the findings, as it seems to stand for no item; see its own with --about");
            }
        }
        return found;
    }
}
