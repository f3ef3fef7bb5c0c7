package org.adit.protocol.result;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The answer of a verb. A cell is null, a string, a boolean, a number, a {@code Value}, a {@code Condition}, or a list
 * of these, or a map from strings to them.
 *
 * @param headline sentences that a person reads above the rows
 * @param summary facts about the whole answer, in the order to print them
 * @param rows may be computed while they are read
 * @param footnotes sentences that a person reads below the rows
 * @param documents whole texts that were asked for, such as a tree as PMML, by the name of their option
 */
public record Result(
        List<String> headline,
        Map<String, Object> summary,
        List<Field> fields,
        Iterable<List<@Nullable Object>> rows,
        List<String> footnotes,
        Map<String, String> documents) {

    public static Builder builder() {
        return new Builder();
    }

    public Result withRows(Iterable<List<@Nullable Object>> others) {
        return new Result(headline, summary, fields, others, footnotes, documents);
    }

    /** The position of a field in each row. */
    public int indexOf(String field) {
        for (int i = 0; i < fields.size(); i++) {
            if (fields.get(i).name().equals(field)) {
                return i;
            }
        }
        throw new IllegalArgumentException("the result has no field " + field);
    }

    /** This result with all its rows read. */
    public Result inMemory() {
        List<List<@Nullable Object>> all = new ArrayList<>();
        rows.forEach(all::add);
        return withRows(all);
    }

    public <T> List<T> map(Function<Row, T> reader) {
        List<T> mapped = new ArrayList<>();
        for (List<@Nullable Object> cells : rows) {
            mapped.add(reader.apply(new Row(cells)));
        }
        return mapped;
    }

    public long summaryCount(String name) {
        Number count = (Number) requireNonNull(summary.get(name), name);
        return count instanceof BigInteger wide ? wide.longValueExact() : count.longValue();
    }

    /** Collects the parts of a result. */
    public static final class Builder {
        private final List<String> headline = new ArrayList<>();
        private final Map<String, Object> summary = new LinkedHashMap<>();
        private final List<Field> fields = new ArrayList<>();
        private final List<List<@Nullable Object>> rows = new ArrayList<>();
        private final List<String> footnotes = new ArrayList<>();

        private final Map<String, String> documents = new LinkedHashMap<>();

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
            rows.add(Rows.of(cells));
            return this;
        }

        public Builder footnote(String sentence) {
            footnotes.add(sentence);
            return this;
        }

        public Builder document(String name, String text) {
            documents.put(name, text);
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
                    List.copyOf(footnotes),
                    Collections.unmodifiableMap(documents));
        }
    }
}
