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
 * @param counts the rows of each class, by its text
 * @param label the most frequent class
 */
public record TreeNode(
        int number, @Nullable Condition split, int left, int right, Map<String, Long> counts, Value label) {
    /** Reads the result of the verb {@code tree} or {@code model}. A node's number is its position, and the root's is 0. */
    public static List<TreeNode> allOf(Result result) {
        return result.map(row -> {
            Condition split = row.optional(result.indexOf("split"), Condition.class);
            Map<String, Long> counts = new LinkedHashMap<>();
            Map<?, ?> byClass = row.get(result.indexOf("counts"), Map.class);
            byClass.forEach((label, count) -> counts.put(String.valueOf(label), (Long) count));
            return new TreeNode(
                    (int) row.integer(result.indexOf("node")),
                    split,
                    split == null ? -1 : (int) row.integer(result.indexOf("left")),
                    split == null ? -1 : (int) row.integer(result.indexOf("right")),
                    Collections.unmodifiableMap(counts),
                    row.get(result.indexOf("class"), Value.class));
        });
    }
}
