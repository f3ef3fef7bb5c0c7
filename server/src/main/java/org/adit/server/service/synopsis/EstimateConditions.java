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
final class EstimateConditions {
    private static final int MAX_BYTES = 64 << 20;

    private EstimateConditions() {}

    /** {@code place} starts a message about it, and is empty for an option. */
    record Asked(String text, Cover cover, String place) {
        double estimate(Synopsis synopsis) {
            return at(place, () -> synopsis.estimate(cover));
        }
    }

    /** Blank lines of the file, and those that start with #, are none. */
    static List<Asked> read(List<String> conditions, @Nullable String file, Synopsis synopsis, Context context) {
        List<Asked> asked = new ArrayList<>();
        conditions.forEach(text -> asked.add(new Asked(text, QueryReader.parse(text, synopsis), "")));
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
                asked.add(new Asked(text, at(place, () -> QueryReader.parse(text, synopsis)), place));
            }
        }
        if (asked.isEmpty()) {
            throw new AditException(
                    ErrorCode.BAD_INPUT, file + " is empty; write a condition on each line, such as age <= 21");
        }
        asked.stream()
                .flatMap(one -> one.cover().allConditions())
                .flatMap(condition -> synopsis.model().caveat(condition).stream())
                .distinct()
                .forEach(context.reporter()::warn);
        return asked;
    }

    private static <T> T at(String place, Supplier<T> work) {
        try {
            return work.get();
        } catch (AditException failure) {
            throw new AditException(failure.code(), place + failure.getMessage(), failure);
        }
    }
}
