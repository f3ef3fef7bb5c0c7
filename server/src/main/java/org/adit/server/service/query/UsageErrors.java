package org.adit.server.service.query;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.Wording;

/** Words the mistakes in a verb's arguments, with options spelt as the user has to write them. */
public final class UsageErrors {
    private final String verb;
    private final boolean inStatement;

    private UsageErrors(String verb, boolean inStatement) {
        this.verb = verb;
        this.inStatement = inStatement;
    }

    public static UsageErrors onCommandLine(String verb) {
        return new UsageErrors(verb, false);
    }

    static UsageErrors inStatement(String verb) {
        return new UsageErrors(verb, true);
    }

    /** A flag as a statement writes it. */
    public static String nameInStatement(String flag) {
        return flag.substring(2).replace('-', '_');
    }

    /**
     * The error for the first word that looks like a flag and is not known. It goes before any other, because a misspelt
     * required option would otherwise be reported as absent.
     */
    public Optional<AditException> unknownOption(List<String> words, List<String> knownFlags) {
        List<String> names =
                knownFlags.stream().map(flag -> flag.replaceFirst("^-+", "")).toList();
        return words.stream()
                .map(word -> word.replaceFirst("=.*", ""))
                .filter(flag -> flag.matches("--\\p{L}.*") && !knownFlags.contains(flag))
                .findFirst()
                .map(flag -> Arguments.bad(verb + " has no option " + Wording.shorten(spelt(flag)) + "; "
                        + Wording.nearest(flag.substring(2), names)
                                .map(nearest -> "did you mean " + spelt("--" + nearest) + "?")
                                .orElse(seeHelp())));
    }

    /** For a text that is not of an enum or whole-number type. {@code name} is a flag, or an argument's label. */
    public AditException badValue(String name, Class<?> type, String text) {
        String expected = type.isEnum()
                ? "one of "
                        + Stream.of(type.getEnumConstants())
                                .map(Object::toString)
                                .collect(Collectors.joining(", "))
                                .toLowerCase(Locale.ROOT)
                : "a whole number within its range";
        return other(spelt(name) + " must be " + expected + ", not '" + Wording.shorten(text) + "'");
    }

    /** An option with the label of its value, for {@link #missing}. */
    public String withLabel(String flag, String label) {
        return spelt(flag) + (inStatement ? ": " : " ") + label;
    }

    public AditException missing(List<String> parameters) {
        return other(verb + " needs " + String.join(" and ", parameters));
    }

    public AditException surplus(String word) {
        return Arguments.bad(verb + " does not take '" + Wording.shorten(word)
                + "'; put quotes around a value with spaces, or " + seeHelp());
    }

    public AditException other(String message) {
        return Arguments.bad(message + "; " + seeHelp());
    }

    private String seeHelp() {
        return inStatement ? "see help(" + verb + ")" : "see adit " + verb + " --help";
    }

    private String spelt(String name) {
        return inStatement && name.startsWith("--") ? nameInStatement(name) : name;
    }
}
