package org.adit.server.service.query;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of a query record or of a group of options, with those of nested records in their place. All
 * reflection on queries is here. A record is inspected on its first use, so a command pays only for its own verb. Any
 * thread may call.
 */
public final class QuerySchema {
    private static final Set<Class<?>> PLAIN_TYPES =
            Set.of(boolean.class, int.class, Integer.class, long.class, Long.class, String.class, List.class);
    private static final ClassValue<QuerySchema> SCHEMAS = new ClassValue<>() {
        @Override
        protected QuerySchema computeValue(Class<?> type) {
            return new QuerySchema(type);
        }
    };

    /** A component of the record, which is a nested group if it has no parameter. */
    private record Slot(RecordComponent component, @Nullable QueryParameter parameter) {}

    private final List<Slot> slots = new ArrayList<>();
    private final List<QueryParameter> parameters = new ArrayList<>();
    private final Constructor<?> constructor;

    private QuerySchema(Class<?> type) {
        RecordComponent[] components = type.getRecordComponents();
        Class<?>[] types = new Class<?>[components.length];
        for (RecordComponent component : components) {
            types[slots.size()] = component.getType();
            if (component.getType().isRecord()) {
                slots.add(new Slot(component, null));
                parameters.addAll(SCHEMAS.get(component.getType()).parameters);
            } else {
                QueryParameter parameter = parameterOf(component);
                slots.add(new Slot(component, parameter));
                parameters.add(parameter);
            }
        }
        try {
            constructor = type.getDeclaredConstructor(types);
            constructor.setAccessible(true);
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
        }
    }

    private static QueryParameter parameterOf(RecordComponent component) {
        Option option = component.getAnnotation(Option.class);
        Positional argument = component.getAnnotation(Positional.class);
        Class<?> type = component.getType();
        if ((option == null) == (argument == null) || !(type.isEnum() || PLAIN_TYPES.contains(type))) {
            throw new IllegalArgumentException(component + " of " + component.getDeclaringRecord()
                    + " needs @Option or @Positional, and a type that those allow");
        }
        return option != null ? QueryParameter.of(option, type) : QueryParameter.of(argument, type);
    }

    /** The parameters of these records, in the order of their components. */
    public static List<QueryParameter> parametersOf(List<Class<? extends Record>> types) {
        List<QueryParameter> all = new ArrayList<>();
        for (Class<?> type : types) {
            all.addAll(SCHEMAS.get(type).parameters);
        }
        return all;
    }

    /** Makes a record from typed values, by their parameters' names. A parameter without one gets its default. */
    static <R> R construct(Class<R> type, Map<String, Object> values) {
        QuerySchema schema = SCHEMAS.get(type);
        List<@Nullable Object> components = new ArrayList<>();
        for (Slot slot : schema.slots) {
            QueryParameter parameter = slot.parameter();
            if (parameter == null) {
                components.add(construct(slot.component().getType(), values));
            } else {
                Object value = values.get(parameter.name());
                components.add(value != null ? value : parameter.defaultValue());
            }
        }
        try {
            return type.cast(schema.constructor.newInstance(components.toArray()));
        } catch (ReflectiveOperationException e) {
            throw unwrapped(e);
        }
    }

    /** The inverse of {@link #construct}. Null values are left out. */
    static Map<String, Object> valuesOf(Record record) {
        Map<String, Object> values = new HashMap<>();
        for (Slot slot : SCHEMAS.get(record.getClass()).slots) {
            Object value = read(slot.component(), record);
            if (value instanceof Record group) {
                values.putAll(valuesOf(group));
            } else if (value != null) {
                values.put(requireNonNull(slot.parameter()).name(), value);
            }
        }
        return values;
    }

    private static @Nullable Object read(RecordComponent component, Record record) {
        try {
            Method accessor = component.getAccessor();
            accessor.setAccessible(true);
            return accessor.invoke(record);
        } catch (ReflectiveOperationException e) {
            throw unwrapped(e);
        }
    }

    /** A record's constructor may refuse its values, and that error is meant for the user. */
    private static RuntimeException unwrapped(ReflectiveOperationException failure) {
        return failure instanceof InvocationTargetException && failure.getCause() instanceof RuntimeException refusal
                ? refusal
                : new IllegalStateException(failure);
    }
}
