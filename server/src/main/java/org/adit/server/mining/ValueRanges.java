package org.adit.server.mining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.BinReader;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueCounts;
import org.adit.protocol.primitives.ValueRun;

/**
 * Cuts a bin into ranges whose values can be held. That lets a caller line up the values of several covers, which {@link
 * Primitives#readBins} would cut in different places.
 */
public final class ValueRanges {
    private ValueRanges() {}

    /** The rows of each range, ascending. Together they have the whole bin. */
    public static List<Cover> of(Primitives data, BinRequest bin, int most) {
        if (!data.readsBinsInParts() || data.table().column(bin.column()).distinct() <= most) {
            return List.of(Cover.ALL);
        }
        Starts starts = new Starts(most);
        data.readBins(List.of(bin), Lanes.ROWS, starts);
        List<Cover> ranges = new ArrayList<>();
        Cover rest = Cover.ALL;
        for (Value start : starts.ofRanges()) {
            ranges.add(rest.and(Condition.of(bin.column(), Operator.BELOW, start)));
            rest = Cover.select(Condition.of(bin.column(), Operator.AT_LEAST, start));
        }
        ranges.add(rest);
        return ranges;
    }

    /** Divides the bin into stretches that each fit in a range. */
    private static final class Starts implements BinReader {
        private final int most;
        private final NavigableMap<Value, Long> sizeByStart = new TreeMap<>();

        Starts(int most) {
            this.most = most;
        }

        @Override
        public void read(int request, Histogram around, ValueCounts values) {
            for (int from = 0; from < values.size(); from += most) {
                sizeByStart.put(values.value(from), (long) Math.min(most, values.size() - from));
            }
        }

        @Override
        public IntPredicate needs(int request, List<ValueRun> runs) {
            runs.stream().filter(run -> run.values() <= most).forEach(run -> sizeByStart.put(run.low(), run.values()));
            return run -> runs.get(run).values() > most;
        }

        /** Where the second and later ranges start. */
        List<Value> ofRanges() {
            List<Value> starts = new ArrayList<>();
            long size = 0;
            for (Map.Entry<Value, Long> stretch : sizeByStart.entrySet()) {
                size += stretch.getValue();
                if (size > most) {
                    starts.add(stretch.getKey());
                    size = stretch.getValue();
                }
            }
            return starts;
        }
    }
}
