package org.adit.server.service.patterns;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.Wording;
import org.adit.server.mining.patterns.baskets.Taxonomy;

/** Warns of items that a person would take for one, such as Bread and bread. They are counted apart, as they may be meant so. */
final class LookAlikeItems {
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
    private static final int SHOWN = 3;

    private LookAlikeItems() {}

    /** The taxonomy's items are compared too, since one that is spelled otherwise gives the baskets' item no parent. */
    static void warn(List<String> items, Taxonomy taxonomy, Reporter reporter) {
        List<String> children = List.copyOf(taxonomy.parents().keySet());
        IntFunction<String> name = at -> at < items.size() ? items.get(at) : children.get(at - items.size());
        // A hash and a position for each name take far less memory than a map of a million names.
        long[] keys = IntStream.range(0, items.size() + children.size())
                .mapToLong(at -> (long) plain(name.apply(at)).hashCode() << Integer.SIZE | at)
                .sorted()
                .toArray();
        Set<String> pairs = new TreeSet<>();
        for (int i = 1; i < keys.length; i++) {
            for (int j = i - 1;
                    j >= Math.max(0, i - SHOWN) && keys[j] >> Integer.SIZE == keys[i] >> Integer.SIZE;
                    j--) {
                String one = name.apply((int) keys[j]);
                String other = name.apply((int) keys[i]);
                if (!one.equals(other) && plain(one).equals(plain(other))) {
                    pairs.add(Stream.of(one, other)
                            .sorted()
                            .map(text -> "'" + Wording.shorten(text) + "'")
                            .collect(Collectors.joining(" and ")));
                }
            }
        }
        if (!pairs.isEmpty()) {
            reporter.warn("some items differ only in letter case, spaces or a final point, and are counted apart: "
                    + Wording.list(pairs.stream().limit(SHOWN).toList(), pairs.size())
                    + "; if they are the same, spell them alike");
        }
    }

    private static String plain(String name) {
        boolean isSimple = name.chars().allMatch(c -> c > ' ' && c < 0x7f);
        String folded = isSimple
                ? name.toLowerCase(Locale.ROOT)
                : SPACES.matcher(Spelling.fold(Normalizer.normalize(name, Normalizer.Form.NFKC)))
                        .replaceAll(" ");
        return folded.length() > 1 && folded.endsWith(".") ? folded.substring(0, folded.length() - 1) : folded;
    }
}
