package org.adit.server.cli;

import java.util.List;
import java.util.regex.Pattern;
import org.jline.reader.CompletingParsedLine;

/** A line of the shell, with the name that ends at the cursor. Completions go in as they are. */
record TypedLine(String line, int cursor, String word) implements CompletingParsedLine {
    private static final Pattern LAST_NAME = Pattern.compile("((?<=\\.)\"[^\"]*|[\\p{L}\\p{Nd}_]*)$");

    static TypedLine of(String line, int cursor) {
        return new TypedLine(
                line,
                cursor,
                LAST_NAME
                        .matcher(line.substring(0, cursor))
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group());
    }

    String beforeWord() {
        return line.substring(0, cursor - word.length());
    }

    @Override
    public CharSequence escape(CharSequence candidate, boolean complete) {
        return candidate;
    }

    @Override
    public int wordCursor() {
        return word.length();
    }

    @Override
    public int rawWordCursor() {
        return word.length();
    }

    @Override
    public int rawWordLength() {
        return word.length();
    }

    @Override
    public int wordIndex() {
        return 0;
    }

    @Override
    public List<String> words() {
        return List.of(word);
    }
}
