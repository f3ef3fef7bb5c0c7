package org.adit.server.mining.tree;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.Histograms;

/**
 * The values that a tree has seen in the text columns that it tests. New rows may spell one in another letter case, or
 * have one that the tree has never seen. Both would otherwise go right at every test of that column, without a word.
 */
public record SeenValues(Map<String, List<Value>> byColumn) {
    /** A column with more is not recorded, and only the values that the tree names are known. */
    private static final int MAX_VALUES = 100_000;

    public static SeenValues of(Tree tree, Primitives data, Cover rows) {
        return new SeenValues(textColumns(tree).stream()
                .filter(column -> data.table().column(column).distinct() <= MAX_VALUES)
                .collect(Collectors.toMap(
                        column -> column, column -> ColumnProfile.firstValues(data, rows, column, MAX_VALUES))));
    }

    private static List<String> textColumns(Tree tree) {
        return tree.columns().stream()
                .filter(column -> tree.types().get(column) == ColumnType.TEXT)
                .toList();
    }

    /** The tree with tests that also accept the new rows' spellings. Warns of the values that are new to it. */
    public Tree adapt(Tree tree, Primitives data, Cover rows, Reporter reporter) {
        Map<String, Map<Value, List<Value>>> spellings = new HashMap<>();
        textColumns(tree).forEach(column -> spellings.put(column, otherSpellings(tree, column, data, rows, reporter)));
        return new Tree(
                tree.target(),
                tree.classes(),
                tree.types(),
                tree.yesNoColumns(),
                tree.nodes().stream()
                        .map(node -> {
                            Tree.Split split = node.split();
                            return split == null
                                    ? node
                                    : node.with(new Tree.Split(
                                            widen(
                                                    split.condition(),
                                                    spellings.getOrDefault(
                                                            split.condition().column(), Map.of())),
                                            split.otherwise(),
                                            split.right()));
                        })
                        .toList(),
                tree.scale());
    }

    private static Condition widen(Condition test, Map<Value, List<Value>> spellings) {
        if ((test.operator() != Operator.EQUAL && test.operator() != Operator.IN)
                || test.values().stream().noneMatch(spellings::containsKey)) {
            return test;
        }
        return new Condition(
                test.column(),
                Operator.IN,
                test.values().stream()
                        .flatMap(value ->
                                Stream.concat(Stream.of(value), spellings.getOrDefault(value, List.of()).stream()))
                        .sorted()
                        .toList());
    }

    /** For each known value, the new ones that mean it. */
    private Map<Value, List<Value>> otherSpellings(
            Tree tree, String column, Primitives data, Cover rows, Reporter reporter) {
        Set<Value> known = new HashSet<>(byColumn.getOrDefault(column, List.of()));
        tree.nodes().stream()
                .flatMap(node -> Stream.ofNullable(node.split()))
                .map(Tree.Split::condition)
                .filter(test -> test.column().equals(column))
                .forEach(test -> known.addAll(test.values()));
        boolean isYesOrNo = tree.yesNoColumns().contains(column);
        Function<Value, String> meaning = value -> Spelling.truthOf(value.toString())
                .filter(truth -> isYesOrNo)
                .map(String::valueOf)
                .orElseGet(() -> Spelling.fold(value.toString()));
        Map<String, List<Value>> byMeaning = known.stream().collect(Collectors.groupingBy(meaning));
        Map<Value, List<Value>> spellings = new HashMap<>();
        NavigableMap<Value, Long> unseen = new TreeMap<>();
        Attribute attribute =
                Attribute.of(data, List.of(data.table().column(column).name())).getFirst();
        Histogram histogram = Histograms.one(data, rows, attribute.name(), Lanes.ROWS);
        Histograms.open(
                data, rows, attribute, Lanes.ROWS, histogram, Histograms.occupiedBins(histogram), (values, bin) -> {
                    synchronized (unseen) {
                        for (int i = 0; i < values.size(); i++) {
                            Value value = values.value(i);
                            List<Value> alike = known.contains(value)
                                    ? List.of(value)
                                    : byMeaning.getOrDefault(meaning.apply(value), List.of());
                            if (alike.size() != 1) {
                                unseen.put(value, values.histogram().count(i));
                            } else if (!alike.getFirst().equals(value)) {
                                spellings
                                        .computeIfAbsent(alike.getFirst(), absent -> new ArrayList<>())
                                        .add(value);
                            }
                        }
                    }
                });
        if (byColumn.containsKey(column) && !unseen.isEmpty()) {
            reporter.warn(column + " has values that the tree has never seen in "
                    + Wording.count(
                            unseen.values().stream().mapToLong(count -> count).sum(), "row") + ": "
                    + Wording.list(
                            unseen.keySet().stream()
                                    .limit(5)
                                    .map(value -> "'" + Wording.shorten(value.toString()) + "'")
                                    .toList(),
                            unseen.size())
                    + "; such a row fails every test for a value, so its prediction is a guess");
        }
        return spellings;
    }
}
