package org.adit.server.session;

import java.util.List;
import java.util.function.Function;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Measure;
import org.jspecify.annotations.Nullable;

/**
 * Reads the lanes of a primitive's call. A lane is {@code [cover, [[column, origin], ...], scale]}. A measure is the short
 * form for at most one: nil, the cover of a class, or {@code [column, origin, scale]}. Either list may end with {@code
 * [cover, seed]} for a shuffle.
 *
 * @param covers reads a cover
 */
record LaneArguments(Invocation call, Function<@Nullable Object, Cover> covers) {
    /** The measure or the list of lanes at a position; the rows alone if the call ends before it. */
    Lanes read(int position) {
        Object spelt = position < call.size() ? call.value(position) : null;
        if (!(spelt instanceof List<?> items)) {
            return spelt == null ? Lanes.ROWS : Lanes.of(Lane.count(covers.apply(spelt)));
        }
        return items.isEmpty() || items.getFirst() instanceof List
                ? new Lanes(items.stream().map(this::lane).toList())
                : Lanes.of(sum(items));
    }

    private Lane sum(Object spelt) {
        String form = "[column, origin, scale]";
        List<?> parts = partsOf(spelt);
        return new Lane(Cover.ALL, List.of(factor(parts, form)), scale(parts, form), shuffle(parts));
    }

    private Lane lane(@Nullable Object spelt) {
        String form = "[cover, [[column, origin], ...], scale]";
        List<?> parts = partsOf(spelt);
        return new Lane(
                covers.apply(parts.get(0)),
                call.list(parts.get(1)).stream()
                        .map(factor -> factor(call.list(factor, 2), form))
                        .toList(),
                scale(parts, form),
                shuffle(parts));
    }

    private List<?> partsOf(@Nullable Object spelt) {
        return call.list(spelt, call.list(spelt).size() == 4 ? 4 : 3);
    }

    private Lane.Factor factor(List<?> parts, String form) {
        if (parts.get(1) instanceof Value.Numeric origin) {
            return new Lane.Factor(call.text(parts.get(0)), origin);
        }
        throw call.wrong(form);
    }

    private int scale(List<?> parts, String form) {
        if (parts.get(2) instanceof Value.Whole scale
                && scale.number() >= -Lane.MAX_SCALE
                && scale.number() <= Lane.MAX_SCALE) {
            return (int) scale.number();
        }
        throw call.wrong(form);
    }

    private Measure.@Nullable Shuffle shuffle(List<?> parts) {
        if (parts.size() < 4) {
            return null;
        }
        List<?> shuffle = call.list(parts.get(3), 2);
        if (shuffle.get(1) instanceof Value.Whole seed) {
            return new Measure.Shuffle(covers.apply(shuffle.get(0)), seed.number());
        }
        throw call.wrong("[cover, seed]");
    }
}
