package org.adit.protocol.result;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The answer of a verb. A cell is null, a string, a boolean, a number, a {@code Value}, a {@code Condition}, or a list
 * of these.
 *
 * @param headline sentences that a person reads above the rows
 * @param summary facts about the whole answer, in the order to print them
 * @param rows may be computed while they are read, and can be read more than once
 * @param footnotes sentences that a person reads below the rows
 */
public record Result(
        List<String> headline,
        Map<String, Object> summary,
        List<Field> fields,
        Iterable<List<@Nullable Object>> rows,
        List<String> footnotes) {

    public static Builder builder() {
        return new Builder();
    }

    /** Collects the parts of a result. */
    public static final class Builder {
        private final List<String> headline = new ArrayList<>();
        private final Map<String, Object> summary = new LinkedHashMap<>();
        private final List<Field> fields = new ArrayList<>();
        private final List<List<@Nullable Object>> rows = new ArrayList<>();
        private final List<String> footnotes = new ArrayList<>();

        private Builder() {}

        public Builder headline(String sentence) {
            headline.add(sentence);
            return this;
        }

        public Builder summary(String name, Object value) {
            summary.put(name, value);
            return this;
        }

        public Builder field(String name, Field.Style style) {
            return field(name, name, style);
        }

        public Builder field(String name, String heading, Field.Style style) {
            fields.add(new Field(name, heading, style));
            return this;
        }

        public Builder row(@Nullable Object... cells) {
            if (cells.length != fields.size()) {
                throw new IllegalArgumentException(cells.length + " cells for " + fields.size() + " fields");
            }
            rows.add(Arrays.<@Nullable Object>asList(cells));
            return this;
        }

        public Builder footnote(String sentence) {
            footnotes.add(sentence);
            return this;
        }

        public Result build() {
            return build(rows);
        }

        /** A result whose rows come from elsewhere, so that they need not all be in memory. */
        public Result build(Iterable<List<@Nullable Object>> streamed) {
            return new Result(
                    List.copyOf(headline),
                    Collections.unmodifiableMap(summary),
                    List.copyOf(fields),
                    streamed,
                    List.copyOf(footnotes));
        }
    }
}
