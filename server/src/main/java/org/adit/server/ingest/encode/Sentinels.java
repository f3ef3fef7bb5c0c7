package org.adit.server.ingest.encode;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.server.storage.BinLayout;
import org.adit.server.storage.Dictionary;

/** Finds numbers such as -999 that probably mark a missing value: they look like a marker, and lie far from all others. */
final class Sentinels {
    private static final Pattern MARKER = Pattern.compile(
            "-9|-?9{2,}(\\.9+)?|-?9{2,}[78]|-?8{3,}|-?7{3,}|-999\\.25|-[1-9]0{2,3}|-32768|32767|65535|-2147483648|2147483647"
                    // What scientific formats fill gaps with.
                    + "|-?(1|9\\.9692\\d*|3\\.4028\\d*)E\\+(20|3\\d)");

    /** A column may have several, as surveys have for "refused" and "does not know". */
    private static final int MAX_AT_AN_END = 3;

    private Sentinels() {}

    static List<Value> in(Dictionary values, BinLayout layout) {
        List<Value> found = new ArrayList<>();
        if (values.encoding().type() != ColumnType.NUMBER) {
            return found;
        }
        int low = 1;
        int high = values.size();
        while (low <= MAX_AT_AN_END && low < high && values.number(low).toDouble() < 0 && isMarker(values, low)) {
            low++;
        }
        while (high > values.size() - MAX_AT_AN_END
                && low < high
                && values.number(high).toDouble() > 0
                && isMarker(values, high)) {
            high--;
        }
        if (high <= low) {
            return found;
        }
        double min = values.number(low).toDouble();
        double max = values.number(high).toDouble();
        double range = max - min;
        for (int code = 1; code < low; code++) {
            double gap = min - values.number(code).toDouble();
            // A repeated negative number in a column that has no other stands out even if it is not that far.
            if (gap > 2 * range
                    || (min >= 0 && gap > range / 20 && layout.get(code).maxRowsPerCode() > 1)) {
                found.add(values.value(code));
            }
        }
        for (int code = high + 1; code <= values.size() && high - low >= 3; code++) {
            double marker = values.number(code).toDouble();
            if (marker - max > (marker < 100 ? 8 : 2) * range) {
                found.add(values.value(code));
            }
        }
        return found;
    }

    private static boolean isMarker(Dictionary values, int code) {
        return MARKER.matcher(values.value(code).toString()).matches();
    }
}
