package org.adit.server.mining;

import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;

/** Reads the figures of each combination of some columns' bins. It is for tables of few such cells, as all are held on the heap. */
public final class CellFigures {
    private static final int MAX_AXES = 8;

    /** A column with more numbers than this is a measurement, and does not name cells. */
    private static final int MAX_NUMBERS = 32;

    private CellFigures() {}

    /** The columns by which rows may have been counted, those of fewest values first. */
    public static List<Axis> axesAmong(List<Attribute> attributes, long rows) {
        return attributes.stream()
                .filter(attribute -> attribute.column().distinct() > 1
                        && 2 * attribute.column().distinct() <= rows
                        && (attribute.column().type() != ColumnType.NUMBER
                                || attribute.column().distinct() <= MAX_NUMBERS))
                .sorted(Comparator.comparingLong(attribute -> attribute.column().distinct()))
                .limit(MAX_AXES)
                .map(attribute -> new Axis(
                        attribute.name(),
                        attribute.bins().ranges().stream().map(Bins.Range::low).toList()))
                .toList();
    }

    /** The cells that have rows, in the order of their groups on the axes. */
    public static SortedMap<List<Integer>, Figures> of(Primitives data, Cover rows, List<Axis> axes, Lanes lanes) {
        SortedMap<List<Integer>, Figures> cells = new TreeMap<>(CellFigures::compare);
        data.cells(
                new CellScan(rows, axes, null),
                List.of(Grouping.of(IntStream.range(0, axes.size()).boxed().toList(), Grouping.Method.HASH)),
                lanes,
                (cursor, only) -> {
                    while (cursor.next()) {
                        cells.put(
                                IntStream.range(0, axes.size())
                                        .mapToObj(cursor::group)
                                        .toList(),
                                Figures.of(IntStream.range(0, lanes.size())
                                        .mapToLong(cursor::amount)
                                        .toArray()));
                    }
                });
        return cells;
    }

    private static int compare(List<Integer> one, List<Integer> other) {
        int at = 0;
        while (at + 1 < one.size() && one.get(at).equals(other.get(at))) {
            at++;
        }
        return one.get(at).compareTo(other.get(at));
    }
}
