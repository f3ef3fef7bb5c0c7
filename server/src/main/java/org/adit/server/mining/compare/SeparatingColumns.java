package org.adit.server.mining.compare;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.server.mining.Attribute;

/** Finds the columns that merely tell two sides apart, such as a timestamp or a running number. */
public final class SeparatingColumns {
    /** The sides' distributions of such a column share at most this much. A bin at the border may have rows of both. */
    private static final double MAX_OVERLAP = 0.02;

    /** Numbers that so many rows share are labels, as a monthly price index is. */
    private static final int MIN_REPEATS = 10;

    /** A side of fewer rows lies apart in many columns by chance. */
    private static final int MIN_ROWS = 3;

    private SeparatingColumns() {}

    public static List<Attribute> among(List<Attribute> attributes, TwoSides sides) {
        List<List<Histogram>> bySide = sides.metric()
                .data()
                .histograms(
                        Stream.of(sides.first(), sides.second())
                                .map(side ->
                                        new HistogramRequest(sides.metric().rowsOf(side), Attribute.names(attributes)))
                                .toList(),
                        sides.objective().lanes());
        return IntStream.range(0, attributes.size())
                .filter(at -> separates(
                        attributes.get(at),
                        bySide.getFirst().get(at),
                        bySide.getLast().get(at)))
                .mapToObj(attributes::get)
                .toList();
    }

    private static boolean separates(Attribute attribute, Histogram first, Histogram second) {
        if (Math.min(first.totalCount(), second.totalCount()) < MIN_ROWS && !TimeColumns.hasTimeType(attribute)) {
            return false;
        }
        double shared = 0;
        double apart = 0;
        double ahead = 0;
        int values = 0;
        for (int bin = 0; bin < first.size(); bin++) {
            double inFirst = (double) first.count(bin) / first.totalCount();
            double inSecond = (double) second.count(bin) / second.totalCount();
            shared += Math.min(inFirst, inSecond);
            values += inFirst + inSecond > 0 ? 1 : 0;
            ahead += inFirst - inSecond;
            apart = Math.max(apart, Math.abs(ahead));
        }
        // In a small table any measurement has different values on the two sides, but they neither repeat nor are in
        // order.
        boolean areRepeated = first.totalCount() + second.totalCount() >= (long) MIN_REPEATS * values;
        return (attribute.isOrdered() && apart >= 1 - MAX_OVERLAP)
                || (shared <= MAX_OVERLAP && (!attribute.isOrdered() || areRepeated));
    }
}
