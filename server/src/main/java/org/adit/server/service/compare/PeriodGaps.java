package org.adit.server.service.compare;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Reporter;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.compare.TwoSides;

/** Warns of a hole in one period, such as the days on which an export failed. It lowers a total evenly, as a real fall would. */
final class PeriodGaps {
    /** Fewer rows leave holes by chance. */
    private static final int MIN_ROWS = 200;

    /** A hole must be this share of its period longer than the other period's longest, and twice as long. */
    private static final double MIN_SHARE = 0.05;

    /** The time from one bin with rows to the next. */
    private record Gap(Value from, Value to) {
        double length() {
            return Amounts.of(to).subtract(Amounts.of(from)).doubleValue();
        }
    }

    private PeriodGaps() {}

    static void warn(Attribute clock, TwoSides sides, Reporter reporter) {
        if (clock.column().type() == ColumnType.NUMBER) {
            return;
        }
        List<List<Gap>> bySide = Stream.of(sides.first(), sides.second())
                .map(side -> gapsOf(clock, side, sides))
                .toList();
        for (int side = 0; side < bySide.size() && bySide.stream().noneMatch(List::isEmpty); side++) {
            Gap longest = longestOf(bySide.get(side));
            double usual = longestOf(bySide.get(1 - side)).length();
            double period = bySide.get(side).stream().mapToDouble(Gap::length).sum();
            if (longest.length() >= Math.max(2 * usual, usual + MIN_SHARE * period)) {
                reporter.warn("the " + (side == TwoSides.FIRST ? "earlier" : "later")
                        + " period has few or no rows between " + longest.from() + " and " + longest.to()
                        + ", which alone changes a total; check whether some are missing");
            }
        }
    }

    private static Gap longestOf(List<Gap> gaps) {
        return Collections.max(gaps, Comparator.comparingDouble(Gap::length));
    }

    private static List<Gap> gapsOf(Attribute clock, Cover side, TwoSides sides) {
        Histogram rows = Histograms.one(
                sides.metric().observations().table(), sides.metric().rowsOf(side), clock.name(), Lanes.ROWS);
        // The first bin may begin in the other period, and bin 0 has the rows without a time.
        List<Value> starts = IntStream.range(1, rows.size())
                .filter(bin -> rows.count(bin) > 0)
                .mapToObj(bin -> clock.bins().range(bin).low())
                .skip(clock.column().type() == ColumnType.DATE ? 0 : 1)
                .toList();
        return rows.totalCount() < MIN_ROWS
                ? List.of()
                : IntStream.range(1, starts.size())
                        .mapToObj(at -> new Gap(starts.get(at - 1), starts.get(at)))
                        .toList();
    }
}
