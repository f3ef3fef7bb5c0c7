package org.adit.server.mining.tree;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.adit.protocol.Value;

/** Rows by their actual class and the one that a tree predicts. */
public final class Confusion extends TreeEvaluation {
    private final NavigableMap<Value, Map<Value, Long>> byActual = new TreeMap<>();

    @Override
    void addLeaf(Tree tree, Tree.Node predicted, Outcome outcome, Tree.Node actual) {
        for (int label = 0; label < actual.counts().size(); label++) {
            if (actual.counts().get(label) > 0) {
                byActual.computeIfAbsent(tree.asClass(outcome.axis().start(label + 1)), absent -> new TreeMap<>())
                        .merge(tree.predictionOf(predicted), actual.counts().get(label), Long::sum);
            }
        }
    }

    /** The actual classes and the predicted ones, ascending. */
    public List<Value> classes() {
        return Stream.concat(
                        byActual.keySet().stream(), byActual.values().stream().flatMap(row -> row.keySet().stream()))
                .distinct()
                .sorted()
                .toList();
    }

    public Number rows(Value actual, Value predicted) {
        return scale().reported(count(actual, predicted));
    }

    private long count(Value actual, Value predicted) {
        return byActual.getOrDefault(actual, Map.of()).getOrDefault(predicted, 0L);
    }

    public double accuracy() {
        return (double) byActual.keySet().stream()
                        .mapToLong(label -> count(label, label))
                        .sum()
                / counts();
    }
}
