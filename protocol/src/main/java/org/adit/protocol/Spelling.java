package org.adit.protocol;

import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Matches what users type with what a table holds, whatever the letter case and the Unicode normal form. */
public final class Spelling {
    private static final Set<String> TRUE = Set.of("true", "t", "yes", "y", "1", "wahr", "vrai", "verdadero");
    private static final Set<String> FALSE = Set.of("false", "f", "no", "n", "0", "falsch", "faux", "falso");

    private Spelling() {}

    /** Normal form C, in which tables hold their text. */
    public static String composed(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** A form that is equal for texts that differ only in letter case, normal form or no-break spaces. */
    public static String fold(String text) {
        String cased = composed(text).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
        // Turkish İ lowers to an i with a second dot.
        return composed(cased).replace("i\u0307", "i").replace('\u00a0', ' ');
    }

    /** The candidate that is spelled like this, or else the only one that folds like it. */
    public static Optional<String> match(String typed, Collection<String> candidates) {
        String exact = candidates.contains(typed) ? typed : composed(typed);
        if (candidates.contains(exact)) {
            return Optional.of(exact);
        }
        List<String> alike = alike(typed, candidates);
        return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
    }

    public static List<String> alike(String typed, Collection<String> candidates) {
        String folded = fold(typed);
        return candidates.stream().filter(known -> fold(known).equals(folded)).toList();
    }

    /** What one of the usual spellings of a boolean says. */
    public static Optional<Boolean> truthOf(String text) {
        String word = text.toLowerCase(Locale.ROOT);
        return TRUE.contains(word) || FALSE.contains(word) ? Optional.of(TRUE.contains(word)) : Optional.empty();
    }
}
