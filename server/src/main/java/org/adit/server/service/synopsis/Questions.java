package org.adit.server.service.synopsis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.synopsis.QueryReader;
import org.adit.server.mining.synopsis.Synopsis;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.jspecify.annotations.Nullable;

/** The conditions that {@code estimate} is asked. */
final class Questions {
    private static final int MAX_BYTES = 64 << 20;

    private Questions() {}

    /** {@code place} starts a message about it, and is empty for an option. */
    record Question(String text, Cover cover, String place) {
        double estimate(Synopsis synopsis) {
            return at(place, () -> synopsis.estimate(cover));
        }
    }

    /** Blank lines of the file, and those that start with #, are none. */
    static List<Question> read(List<String> conditions, @Nullable String file, Synopsis synopsis, Context context) {
        List<Question> questions = new ArrayList<>();
        conditions.forEach(text -> questions.add(new Question(text, QueryReader.parse(text, synopsis), "")));
        List<String> lines = file == null
                ? List.of()
                : SynopsisSource.text(file, MAX_BYTES, context)
                        .lines()
                        .map(String::strip)
                        .toList();
        for (int line = 0; file != null && line < lines.size(); line++) {
            String text = lines.get(line);
            String place = FileSource.label(file) + ", line " + (line + 1) + ": ";
            if (!text.isEmpty() && !text.startsWith("#")) {
                questions.add(new Question(text, at(place, () -> QueryReader.parse(text, synopsis)), place));
            }
        }
        if (questions.isEmpty()) {
            throw new AditException(
                    ErrorCode.BAD_INPUT, file + " is empty; write a condition on each line, such as age <= 21");
        }
        questions.stream()
                .flatMap(question -> question.cover().allConditions())
                .flatMap(condition -> synopsis.model().caveat(condition).stream())
                .distinct()
                .forEach(context.reporter()::warn);
        return questions;
    }

    private static <T> T at(String place, Supplier<T> work) {
        try {
            return work.get();
        } catch (AditException failure) {
            throw new AditException(failure.code(), place + failure.getMessage(), failure);
        }
    }
}
