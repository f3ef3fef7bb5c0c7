package org.adit.protocol.api;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.wire.Expression;
import org.jspecify.annotations.Nullable;

/**
 * A verb with its arguments, and its options under their command-line names without the dashes.
 *
 * @param options strings, numbers, lists of these, and booleans for switches
 * @param file a file or folder of this machine that the last argument names, or null
 */
public record Request(
        String verb,
        List<String> arguments,
        Map<String, Object> options,
        @Nullable Path file) {
    public Request {
        arguments = List.copyOf(arguments);
        options = Collections.unmodifiableMap(new LinkedHashMap<>(options));
    }

    public static Request of(String verb, String... arguments) {
        return new Request(verb, List.of(arguments), Map.of(), null);
    }

    public static Request onFile(String verb, Path file) {
        return new Request(verb, List.of(file.toString()), Map.of(), file);
    }

    public Request with(String option, Object value) {
        return withAll(Map.of(option, value));
    }

    public Request withAll(Map<String, Object> more) {
        Map<String, Object> all = new LinkedHashMap<>(options);
        all.putAll(more);
        return new Request(verb, arguments, all, file);
    }

    /** The statement that makes this request. Every value becomes a literal, so none can be read as syntax. */
    public Expression.Call toCall() {
        Map<String, Expression> named = new LinkedHashMap<>();
        options.forEach((name, value) -> named.put(name.replace('-', '_'), Expression.of(value)));
        return new Expression.Call(verb, arguments.stream().map(Expression::of).toList(), named);
    }
}
