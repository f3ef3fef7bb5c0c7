package org.adit.server.mining.tree;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Draws;
import org.adit.server.runtime.Batches;
import org.adit.server.runtime.MemoryBudget;

/** Rows by their actual class and the one that a tree predicts. */
public final class Confusion {
    private static final int LEAVES_AT_ONCE = 4096;

    private final NavigableMap<Value, Map<Value, Long>> byActual = new TreeMap<>();

    /** Grows a tree without each fold in turn, and tests it on that fold. A hash of a row's number decides its fold. */
    public static Confusion crossValidated(
            Primitives data,
            Classes classes,
            int folds,
            long seed,
            MemoryBudget budget,
            Function<Classes, Tree> grower) {
        Confusion confusion = new Confusion();
        for (int fold = 0; fold < folds; fold++) {
            Cover held = Draws.sample((fold + 1.0) / folds, seed);
            held = fold == 0 ? held : held.difference(Draws.sample((double) fold / folds, seed));
            Classes training = classes.within(classes.rows().difference(held), data);
            if (training.count() == 0) {
                throw new AditException(
                        ErrorCode.BAD_ARGUMENT, "there are too few rows for " + folds + " folds; leave out --folds");
            }
            confusion.add(
                    grower.apply(training), data, classes.within(classes.rows().semijoin(held), data), budget);
        }
        return confusion;
    }

    public void add(Tree tree, Primitives data, Classes actual, MemoryBudget budget) {
        Tree.Routing routing = tree.routing(data, actual.rows(), actual.axis());
        List<Integer> leaves = IntStream.range(0, routing.nodes().size())
                .filter(node -> routing.nodes().get(node).split() == null)
                .boxed()
                .toList();
        for (List<Integer> batch : Batches.of(
                leaves,
                Math.clamp(
                        budget.heapBytes() / 4 / Integer.BYTES / actual.axis().size(), 1, LEAVES_AT_ONCE))) {
            List<LeafHistograms> counts = data.leafHistograms(routing.partition(), batch, List.of());
            for (int i = 0; i < batch.size(); i++) {
                Value predicted = tree.classOf(routing.nodes().get(batch.get(i)));
                for (int label = 0; label < counts.get(i).classes(); label++) {
                    if (counts.get(i).total(label) > 0) {
                        byActual.computeIfAbsent(
                                        tree.asClass(actual.axis().start(label + 1)), absent -> new TreeMap<>())
                                .merge(predicted, counts.get(i).total(label), Long::sum);
                    }
                }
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

    public long count(Value actual, Value predicted) {
        return byActual.getOrDefault(actual, Map.of()).getOrDefault(predicted, 0L);
    }

    public long rows() {
        return byActual.values().stream()
                .flatMap(row -> row.values().stream())
                .mapToLong(count -> count)
                .sum();
    }

    public double accuracy() {
        return (double) byActual.keySet().stream()
                        .mapToLong(label -> count(label, label))
                        .sum()
                / rows();
    }
}
