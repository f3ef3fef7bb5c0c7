package org.adit.protocol.api;

import java.util.List;
import org.adit.protocol.result.Result;

/** Sets of items in their order, and the number and the fraction of the sequences that hold them. */
public record FoundSequence(List<List<String>> sequence, long count, double support) {
    /** Reads the result of the verb {@code sequences}. */
    public static List<FoundSequence> allOf(Result result) {
        return result.map(row -> new FoundSequence(
                row.list(0, Object.class).stream()
                        .map(element -> ((List<?>) element)
                                .stream().map(Object::toString).toList())
                        .toList(),
                row.integer(1),
                row.real(2)));
    }
}
