package org.adit.server.mining.combi;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Primitives;

/** Rounds the edges of equal-width bins up, such as 33.333333333333336 to 33.4, where that moves no row. */
final class BinEdgeRounder {
    private static final int MAX_EDGES = 1_000;
    private static final int FEWEST_DIGITS = 3;
    private static final int MOST_DIGITS = 9;

    private BinEdgeRounder() {}

    static List<Value> of(Primitives data, Cover rows, String column, List<Value> edges, BigDecimal width) {
        List<List<Value>> choices = edges.size() > MAX_EDGES
                ? List.of()
                : edges.stream().map(edge -> roundings(edge, width)).toList();
        if (choices.stream().allMatch(List::isEmpty)) {
            return edges;
        }
        NavigableSet<Value> starts = new TreeSet<>(edges);
        choices.forEach(starts::addAll);
        Axis axis = new Axis(column, List.copyOf(starts));
        CellCursor cells = data.cells(
                        new CellScan(rows, List.of(axis), null),
                        List.of(Grouping.of(List.of(0), Grouping.Method.ARRAY)))
                .getFirst();
        NavigableSet<Value> occupied = new TreeSet<>();
        while (cells.next()) {
            if (cells.group(0) > 0) {
                occupied.add(axis.start(cells.group(0)));
            }
        }
        return IntStream.range(0, edges.size())
                .mapToObj(i -> choices.get(i).stream()
                        .filter(rounded ->
                                occupied.subSet(edges.get(i), rounded).isEmpty())
                        .findFirst()
                        .orElse(edges.get(i)))
                .toList();
    }

    /** The edge rounded up to ever more significant digits of the bin width. Empty if the edge is short already. */
    private static List<Value> roundings(Value edge, BigDecimal width) {
        if (!(edge instanceof Value.Numeric) || edge instanceof Value.Whole) {
            return List.of();
        }
        BigDecimal exact = new BigDecimal(edge.toString());
        int wholeDigits = width.precision() - width.scale();
        return exact.stripTrailingZeros().scale() <= MOST_DIGITS - wholeDigits
                ? List.of()
                : IntStream.rangeClosed(FEWEST_DIGITS, MOST_DIGITS)
                        .<Value>mapToObj(digits -> Value.of(exact.setScale(digits - wholeDigits, RoundingMode.CEILING)
                                .doubleValue()))
                        .filter(rounded -> rounded.compareTo(edge) >= 0)
                        .toList();
    }
}
