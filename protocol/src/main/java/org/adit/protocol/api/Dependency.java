package org.adit.protocol.api;

import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.result.Result;

/** How strongly two or three columns go together; docs/reference/combi.md defines the figures. */
public record Dependency(List<String> columns, double mutualInformation, double cramersV, double pValue) {
    /** Reads the result of the verb {@code dependencies}. */
    public static List<Dependency> allOf(Result result) {
        int first = result.indexOf("mutual_information");
        return result.map(row -> new Dependency(
                IntStream.range(0, first).mapToObj(row::text).toList(),
                row.real(first),
                row.real(first + 1),
                row.real(first + 2)));
    }
}
