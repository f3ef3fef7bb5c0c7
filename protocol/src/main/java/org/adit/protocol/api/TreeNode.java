package org.adit.protocol.api;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.result.Result;
import org.jspecify.annotations.Nullable;

/**
 * A node of a decision tree.
 *
 * @param split null in a leaf, where {@code left} and {@code right} are -1; rows that meet it go left
 * @param counts the rows of each class, by its text; in a regression tree, all rows under the empty text
 * @param label the most frequent class, or the mean
 */
public record TreeNode(
        int number, @Nullable Condition split, int left, int right, Map<String, Long> counts, Value label) {
    /** Reads the result of the verb {@code tree} or {@code model}. A node's number is its position, and the root's is 0. */
    public static List<TreeNode> allOf(Result result) {
        return result.map(row -> {
            Condition split = row.optional(result.indexOf("split"), Condition.class);
            Map<String, Long> counts = new LinkedHashMap<>();
            boolean isRegression =
                    result.fields().stream().anyMatch(field -> field.name().equals("mean"));
            Map<?, ?> byClass = isRegression
                    ? Map.of("", row.real(result.indexOf("rows")))
                    : row.get(result.indexOf("counts"), Map.class);
            byClass.forEach(
                    (label, count) -> counts.put(String.valueOf(label), Math.round(((Number) count).doubleValue())));
            return new TreeNode(
                    (int) row.integer(result.indexOf("node")),
                    split,
                    split == null ? -1 : (int) row.integer(result.indexOf("left")),
                    split == null ? -1 : (int) row.integer(result.indexOf("right")),
                    Collections.unmodifiableMap(counts),
                    isRegression
                            ? Value.of(row.real(result.indexOf("mean")))
                            : row.get(result.indexOf("class"), Value.class));
        });
    }
}
