package org.adit.server.service.query;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.api.Request;
import org.jspecify.annotations.Nullable;

/**
 * Turns a request into query records. Every front end makes a request, so all of them accept the same values.
 * {@link CanonicalForm} is the inverse.
 */
public final class QueryBinder {
    private final Request request;
    private final List<QueryParameter> parameters;
    private final UsageErrors errors;
    private final Map<String, Object> values = new HashMap<>();
    private final Map<String, List<String>> lists = new HashMap<>();

    /** Flags and arguments that no parameter takes. */
    private final List<String> surplus = new ArrayList<>();

    /** Fails unless the parameters of these records take all of the request, and it has all that they require. */
    public QueryBinder(Request request, List<Class<? extends Record>> types) {
        this.request = request;
        this.parameters = QuerySchema.parametersOf(types);
        this.errors = UsageErrors.inStatement(request.verb());
        try {
            request.options().forEach(this::takeOption);
            takeArguments();
            requireAll();
            if (!surplus.isEmpty()) {
                throw errors.surplus(surplus.getFirst());
            }
        } catch (AditException mistake) {
            throw unknownOption().orElse(mistake);
        }
    }

    /** One of the records that the request was bound to. */
    public <R extends Record> R get(Class<R> type) {
        return QuerySchema.construct(type, values);
    }

    public static <R extends Record> R bind(Request request, Class<R> type) {
        return new QueryBinder(request, List.of(type)).get(type);
    }

    /** A group of options in which none was given. */
    public static <R extends Record> R defaults(Class<R> type) {
        return QuerySchema.construct(type, Map.of());
    }

    /** A copy with another value, of the component's own type, for one option. Null restores its default. */
    @SuppressWarnings("unchecked") // A record is final, so its class is that of R.
    public static <R extends Record> R with(R record, String option, @Nullable Object value) {
        if (QuerySchema.parametersOf(List.of(record.getClass())).stream()
                .noneMatch(known -> known.name().equals(option))) {
            throw new IllegalArgumentException(record.getClass() + " has no option " + option);
        }
        Map<String, Object> changed = QuerySchema.valuesOf(record);
        changed.compute(option, (name, old) -> value);
        return QuerySchema.construct((Class<R>) record.getClass(), changed);
    }

    private static String flagOf(String option) {
        return "--" + option.replace('_', '-');
    }

    private static List<?> itemsOf(Object value) {
        return value instanceof List<?> items ? items : List.of(value);
    }

    private void takeOption(String option, Object value) {
        String flag = flagOf(option);
        QueryParameter parameter = parameters.stream()
                .filter(known -> known.flags().contains(flag))
                .findFirst()
                .orElse(null);
        if (parameter != null && parameter.isSwitch() && value.equals(false)) {
            return;
        }
        for (Object item : itemsOf(value)) {
            if (parameter == null) {
                surplus.add(flag + "=" + item);
            } else {
                take(parameter, String.valueOf(item));
            }
        }
    }

    private void takeArguments() {
        Iterator<String> arguments = request.arguments().iterator();
        for (QueryParameter parameter : parameters) {
            while (!parameter.isOption()
                    && arguments.hasNext()
                    && (parameter.isList() || !values.containsKey(parameter.name()))) {
                take(parameter, arguments.next());
            }
        }
        arguments.forEachRemaining(surplus::add);
    }

    private void take(QueryParameter parameter, String text) {
        String name = parameter.isOption() ? parameter.flags().getFirst() : parameter.label();
        Object value = parameter
                .parse(text)
                .orElseThrow(() -> parameter.isSwitch()
                        ? errors.other("Invalid value for option '" + name + "': '" + text + "' is not a boolean")
                        : errors.badValue(name, parameter.type(), text));
        if (parameter.isList()) {
            List<String> items = lists.computeIfAbsent(parameter.name(), absent -> new ArrayList<>());
            items.add(text);
            values.put(parameter.name(), Collections.unmodifiableList(items));
        } else if (values.put(parameter.name(), value) != null) {
            throw errors.other("option '" + name + "'" + (parameter.isSwitch() ? "" : " (" + parameter.label() + ")")
                    + " should be specified only once");
        }
    }

    private void requireAll() {
        List<String> absent = parameters.stream()
                .filter(parameter -> parameter.required() && !values.containsKey(parameter.name()))
                .sorted(Comparator.comparing(parameter -> !parameter.isOption()))
                .map(parameter -> parameter.isOption()
                        ? errors.withLabel(parameter.flags().getFirst(), parameter.label())
                        : parameter.label())
                .toList();
        if (!absent.isEmpty()) {
            throw errors.missing(absent);
        }
    }

    private Optional<AditException> unknownOption() {
        Stream<String> flags = request.options().entrySet().stream()
                .filter(option -> !itemsOf(option.getValue()).isEmpty())
                .map(option -> flagOf(option.getKey()));
        return errors.unknownOption(
                Stream.concat(flags, request.arguments().stream()).toList(),
                parameters.stream()
                        .flatMap(parameter -> parameter.flags().stream())
                        .toList());
    }
}
