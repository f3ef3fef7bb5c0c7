package org.adit.protocol.result;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Typed access to the cells of one row of a {@link Result}. */
public record Row(List<@Nullable Object> cells) {
    public <T> @Nullable T optional(int index, Class<T> type) {
        return type.cast(cells.get(index));
    }

    public <T> T get(int index, Class<T> type) {
        return requireNonNull(optional(index, type));
    }

    public String text(int index) {
        return get(index, Object.class).toString();
    }

    public long integer(int index) {
        return get(index, Number.class).longValue();
    }

    public double real(int index) {
        return get(index, Number.class).doubleValue();
    }

    public <T> List<T> list(int index, Class<T> type) {
        List<?> items = get(index, List.class);
        return items.stream().map(type::cast).toList();
    }

    /** A cell that is a list, as a row of its own. */
    public Row row(int index) {
        List<?> items = get(index, List.class);
        return new Row(new ArrayList<@Nullable Object>(items));
    }
}
