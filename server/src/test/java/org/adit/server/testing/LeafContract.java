package org.adit.server.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Map.Entry;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The histograms, slices and values of the leaves of a tree. */
abstract class LeafContract extends ContractTable {
    LeafContract(Primitives data) {
        super(data);
    }

    private static final Partition TREE = new Partition(
            select("day", Operator.IS_NOT_MISSING),
            new Axis("flag", List.of(Value.of("false"), Value.of("true"))),
            List.of(
                    new Partition.Fork(0, LATE.conditions().getFirst()),
                    new Partition.Fork(2, SOUTH.conditions().getFirst())));
    private static final List<Integer> LEAVES = List.of(1, 3, 4);
    private static final List<Cover> LEAF_ROWS = Stream.of(
                    LATE, SOUTH.difference(LATE), Cover.ALL.difference(LATE).difference(SOUTH))
            .map(TREE.rows()::semijoin)
            .toList();

    /** A row's class in the tree beside another part of a key, or null if it has none. */
    private static <K> Entry<K, Integer> withClass(K key, int row) {
        int group = groupOf(TREE.classes(), row);
        return key == null || group == 0 ? null : Map.entry(key, group - 1);
    }

    @ParameterizedTest
    @MethodSource("lanes")
    final void leafHistograms(Lanes lanes) {
        List<LeafHistograms> answers = data.leafHistograms(TREE, LEAVES, COLUMNS, lanes);
        for (int i = 0; i < LEAVES.size(); i++) {
            LeafHistograms leaf = answers.get(i);
            Map<Entry<Integer, Integer>, List<Long>> totals = sumBy(LEAF_ROWS.get(i), lanes, row -> withClass(0, row));
            assertThat(totals)
                    .hasSize(2)
                    .allSatisfy((key, expected) -> assertThat(
                                    amounts(lanes, lane -> leaf.totalAmount(lane, key.getValue())))
                            .isEqualTo(expected));
            for (String column : COLUMNS) {
                assertThat(cellsOf(leaf, COLUMNS.indexOf(column), lanes))
                        .isEqualTo(sumBy(LEAF_ROWS.get(i), lanes, row -> withClass(binOf(column, row), row)));
            }
        }
        LeafHistograms parent = data.leafHistograms(
                        new Partition(TREE.rows(), TREE.classes(), TREE.forks().subList(0, 1)),
                        List.of(2),
                        COLUMNS,
                        lanes)
                .getFirst();
        assertThat(cellsOf(parent.minus(answers.get(1)), 1, lanes)).isEqualTo(cellsOf(answers.get(2), 1, lanes));
    }

    private static Map<Entry<Integer, Integer>, List<Long>> cellsOf(LeafHistograms leaf, int column, Lanes lanes) {
        Map<Entry<Integer, Integer>, List<Long>> cells = new HashMap<>();
        IntStream.range(0, leaf.bins(column))
                .forEach(bin -> IntStream.range(0, leaf.classes())
                        .forEach(label -> putUnlessEmpty(
                                cells,
                                Map.entry(bin, label),
                                amounts(lanes, lane -> leaf.amount(lane, column, bin, label)))));
        return cells;
    }

    /** Where slices start is not fixed, so each value's slice is found from the counts of all rows, in ascending order. */
    @ParameterizedTest
    @MethodSource("lanes")
    final void leafSlicesCutEachBinIntoAscendingRanges(Lanes lanes) {
        List<String> columns = List.of("fraction", "at", "day", "code");
        Partition root = new Partition(TREE.rows(), TREE.classes(), List.of());
        LeafHistograms all = data.leafSlices(root, List.of(0), columns).getFirst();
        LeafHistograms leaf = data.leafSlices(TREE, List.of(1), columns, lanes).getFirst();
        for (String column : columns) {
            int position = columns.indexOf(column);
            Iterator<Value> ascending = Arrays.stream(MODEL.rowsOf(TREE.rows()))
                    .filter(row -> groupOf(TREE.classes(), row) > 0)
                    .mapToObj(row -> MODEL.cell(column, row))
                    .sorted(Comparator.nullsFirst(Comparator.<Value>naturalOrder()))
                    .iterator();
            Map<Value, Integer> slices = new HashMap<>();
            for (int slice = 0; slice < all.bins(position); slice++) {
                for (long left = all.count(position, slice, 0) + all.count(position, slice, 1); left > 0; left--) {
                    Value value = ascending.next();
                    assertThat(slice / Bins.SLICES)
                            .isEqualTo(
                                    value == null ? Bins.MISSING : bins(column).ceiling(value));
                    assertThat(slices.put(value, slice)).isIn(null, slice);
                }
            }
            assertThat(cellsOf(leaf, position, lanes))
                    .isEqualTo(sumBy(
                            LEAF_ROWS.getFirst(), lanes, row -> withClass(slices.get(MODEL.cell(column, row)), row)));
            if (!column.equals("code")) {
                assertThat(slices.values()).as("slices of " + column).anyMatch(slice -> slice % Bins.SLICES > 0);
            }
        }
    }

    @Test
    final void leafValuesOfSomeSlicesAreThoseOrTheWholeBin() {
        for (String column : List.of("fraction", "at", "day")) {
            LeafHistograms slices =
                    data.leafSlices(TREE, List.of(1), List.of(column)).getFirst();
            List<LeafBin> requests = IntStream.range(1, bins(column).size())
                    .mapToObj(bin -> new LeafBin(1, column, bin, bin % 8, bin % 8 + bin % 9))
                    .toList();
            Map<Integer, List<Value>> some = valuesOfRows(requests);
            Map<Integer, List<Value>> whole = valuesOfRows(requests.stream()
                    .map(request -> new LeafBin(1, column, request.bin()))
                    .toList());
            for (int i = 0; i < requests.size(); i++) {
                LeafBin request = requests.get(i);
                int[] starts = new int[Bins.SLICES + 1];
                for (int slice = 0, at = request.bin() * Bins.SLICES; slice < Bins.SLICES; slice++, at++) {
                    starts[slice + 1] = starts[slice] + (int) (slices.count(0, at, 0) + slices.count(0, at, 1));
                }
                assertThat(some.get(i))
                        .as(request.toString())
                        .isIn(
                                whole.get(i),
                                whole.get(i).subList(starts[request.firstSlice()], starts[request.lastSlice() + 1]));
            }
        }
    }

    /** For each request, its values in order, each as often as it has rows. */
    private Map<Integer, List<Value>> valuesOfRows(List<LeafBin> requests) {
        Map<Integer, List<Value>> answers = new ConcurrentHashMap<>();
        data.leafValues(TREE, requests, (values, index) -> {
            List<Value> listed = new ArrayList<>();
            for (int at = 0; at < values.size(); at++) {
                for (int entry = values.firstEntry(at); entry < values.firstEntry(at + 1); entry++) {
                    listed.addAll(Collections.nCopies((int) values.count(entry), values.value(at)));
                }
            }
            answers.put(index, listed);
        });
        return answers;
    }

    @ParameterizedTest
    @MethodSource("lanes")
    final void leafValues(Lanes lanes) {
        List<LeafBin> requests = LEAVES.stream()
                .flatMap(leaf -> COLUMNS.stream()
                        .flatMap(column -> someBins(column).mapToObj(bin -> new LeafBin(leaf, column, bin))))
                .toList();
        Map<Integer, LeafValues> answers = new ConcurrentHashMap<>();
        data.leafValues(TREE, requests, lanes, (values, index) -> answers.put(index, values));
        assertThat(answers).hasSameSizeAs(requests);
        answers.forEach((index, values) -> {
            LeafBin request = requests.get(index);
            Map<Entry<Value, Integer>, List<Long>> actual = new HashMap<>();
            IntStream.range(0, values.size())
                    .forEach(at -> IntStream.range(values.firstEntry(at), values.firstEntry(at + 1))
                            .forEach(entry -> putUnlessEmpty(
                                    actual,
                                    Map.entry(values.value(at), values.label(entry)),
                                    amounts(lanes, lane -> values.amount(lane, entry)))));
            assertThat(IntStream.range(0, values.size()).mapToObj(values::value).toList())
                    .isSorted();
            assertThat(actual)
                    .as(request.toString())
                    .isEqualTo(sumBy(
                            LEAF_ROWS.get(LEAVES.indexOf(request.leaf())),
                            lanes,
                            row -> withClass(valueInBin(request.column(), request.bin(), row), row)));
        });
    }
}
