package org.adit.server.service.query;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.adit.protocol.api.Request;

/**
 * The one way to write a query: options in alphabetical order under their main names, and none that has its default.
 * Two queries are equal exactly if their forms are, and {@link QueryBinder} reads a form back.
 *
 * <p>Cache keys and stored results hold this form. So a value must stay what earlier releases stored: a {@code Long}, a
 * {@code String}, a list of strings, true for a switch, or the name of an enum constant.
 */
public final class CanonicalForm {
    private CanonicalForm() {}

    /** The options of a query, or of a group of options, in a map that the caller may change. */
    public static SortedMap<String, Object> options(Record query) {
        Map<String, Object> values = QuerySchema.valuesOf(query);
        SortedMap<String, Object> options = new TreeMap<>();
        for (QueryParameter parameter : QuerySchema.parametersOf(List.of(query.getClass()))) {
            Object value = values.get(parameter.name());
            if (parameter.isOption() && value != null && !value.equals(parameter.defaultValue())) {
                options.put(parameter.name(), plain(value));
            }
        }
        return options;
    }

    /** The options as pairs of name and value, which a cache key writes with the quotes that keep values apart. */
    public static List<List<Object>> pairs(Record query) {
        return options(query).entrySet().stream()
                .map(option -> List.of(option.getKey(), option.getValue()))
                .toList();
    }

    /** The request that makes this query. */
    public static Request request(String verb, Record query) {
        Map<String, Object> values = QuerySchema.valuesOf(query);
        List<String> arguments = QuerySchema.parametersOf(List.of(query.getClass())).stream()
                .filter(parameter -> !parameter.isOption())
                .map(parameter -> plain(requireNonNull(values.get(parameter.name()))))
                .flatMap(value -> value instanceof List<?> items ? items.stream() : Stream.of(value))
                .map(Object::toString)
                .toList();
        return new Request(verb, arguments, options(query), null);
    }

    private static Object plain(Object value) {
        if (value instanceof Enum<?> choice) {
            return choice.name();
        }
        return value instanceof Integer whole ? Long.valueOf(whole) : value;
    }
}
