package org.adit.protocol.api;

import java.util.List;
import org.adit.protocol.Value;
import org.adit.protocol.result.Result;

/** What a tree says of one row: the class, its share of the leaf's training rows, and the leaf's number. A regression tree gives its mean, and NaN for the share. */
public record Prediction(Value label, double probability, int node) {
    /** Reads the result of the verb {@code predict}, in the order of the rows. */
    public static List<Prediction> allOf(Result result) {
        int last = result.fields().size() - 1;
        if (result.fields().get(last - 1).name().equals("prediction")) {
            return result.map(row -> new Prediction(Value.of(row.real(last - 1)), Double.NaN, (int) row.integer(last)));
        }
        int first = result.indexOf("class");
        return result.map(
                row -> new Prediction(row.get(first, Value.class), row.real(first + 1), (int) row.integer(first + 2)));
    }
}
