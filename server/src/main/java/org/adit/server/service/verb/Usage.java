package org.adit.server.service.verb;

import java.util.List;

/**
 * What help says about a command, beside its options.
 *
 * @param purpose one sentence, which the list of commands shows too
 * @param note goes below the options, unless it is empty
 * @param examples whole command lines
 */
public record Usage(String name, String purpose, String note, List<String> examples) {
    public static Usage of(String name, String purpose, String... examples) {
        return new Usage(name, purpose, "", List.of(examples));
    }

    public Usage withNote(String text) {
        return new Usage(name, purpose, text, examples);
    }
}
