package org.adit.protocol.api;

import java.util.List;
import org.adit.protocol.result.Result;

/** Some items, and the number and the fraction of the baskets that hold them all. */
public record FoundItemset(List<String> items, long count, double support) {
    /** Reads the result of the verb {@code itemsets}. */
    public static List<FoundItemset> allOf(Result result) {
        return result.map(row -> new FoundItemset(row.list(0, String.class), row.integer(1), row.real(2)));
    }
}
