package org.adit.server.engine.totals;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Quoting;
import org.adit.server.engine.select.RowSet;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.engine.table.Workspace;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.StoredColumn;

/** Sums a column of numbers inside a cover, to about 30 digits, so that neither threads nor parts change a rounded result. */
public final class MomentScan {
    private MomentScan() {}

    public static Moments total(String name, TableColumn column, RowSet cover, List<Block> blocks, Workers workers) {
        Moments[] parts = new Moments[blocks.size()];
        workers.forEach(blocks.size(), index -> {
            Workspace workspace = Workspace.ofThisThread();
            StoredColumn stored = column.segment(blocks.get(index).segment());
            cover.read(index, workspace.words);
            int count = workspace.fetchCodes(workspace.words, blocks.get(index), stored.codes());
            parts[index] = totalOf(name, stored.dictionary(), workspace.codes, dropMissing(workspace.codes, count));
        });
        return Stream.of(parts).reduce(Moments.NONE, Moments::plus);
    }

    private static int dropMissing(int[] codes, int count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            codes[kept] = codes[i];
            kept += codes[i] == Dictionary.MISSING ? 0 : 1;
        }
        return kept;
    }

    private static Moments totalOf(String name, Dictionary dictionary, int[] codes, int count) {
        if (count == 0) {
            return Moments.NONE;
        }
        int lowest = Integer.MAX_VALUE;
        int highest = 0;
        for (int i = 0; i < count; i++) {
            lowest = Math.min(lowest, codes[i]);
            highest = Math.max(highest, codes[i]);
        }
        Value.Numeric min = dictionary.number(lowest);
        Value.Numeric max = dictionary.number(highest);
        if (!min.isFinite() || !max.isFinite()) {
            String quoted = Quoting.name(name);
            throw new AditException(
                    ErrorCode.TYPE_MISMATCH,
                    name + " has infinite values, so it has no sum or mean; keep only the rows where " + quoted
                            + " > -inf and " + quoted + " < inf");
        }
        // Values are measured from the minimum, so that large values with a small spread keep their digits. They are
        // also scaled, so that no square overflows.
        boolean isWhole = dictionary.encoding() == Dictionary.Encoding.INT64;
        double unit = isWhole
                ? 1
                : Math.scalb(
                        1.0,
                        Math.max(Double.MIN_EXPONENT, Math.getExponent(Math.max(-min.toDouble(), max.toDouble())) - 1));
        Sums sums = new Sums();
        long origin = dictionary.bits(lowest);
        double scale = 1 / unit;
        double start = min.toDouble() * scale;
        for (int i = 0; i < count; i++) {
            long bits = dictionary.bits(codes[i]);
            if (isWhole) {
                sums.add((double) ((bits - origin) >>> 32) * 0x1p32, (double) ((bits - origin) & 0xffffffffL));
            } else {
                sums.add(Double.longBitsToDouble(bits) * scale, -start);
            }
        }
        BigDecimal base = min.toBigDecimal();
        BigDecimal above = sums.plain.exact().multiply(new BigDecimal(unit));
        BigDecimal sum = above.add(base.multiply(BigDecimal.valueOf(count)));
        return new Moments(
                count,
                min,
                max,
                sum,
                sums.squares.exact().multiply(new BigDecimal(unit).pow(2)).add(base.multiply(sum.add(above))));
    }

    private static final class Sums {
        final Sum plain = new Sum();
        final Sum squares = new Sum();

        /** Adds the exact sum of two doubles, and its square. */
        void add(double a, double b) {
            double high = a + b;
            double low = roundingError(a, b, high);
            double square = high * high;
            plain.add(high, low);
            squares.add(square, Math.fma(high, high, -square) + 2 * high * low);
        }
    }

    private static final class Sum {
        private double high;
        private double low;

        void add(double large, double small) {
            double next = high + large;
            low += roundingError(high, large, next) + small;
            high = next;
        }

        BigDecimal exact() {
            return new BigDecimal(high).add(new BigDecimal(low));
        }
    }

    /** Knuth's two-sum gives what an addition has rounded away. */
    private static double roundingError(double a, double b, double sum) {
        double added = sum - a;
        return (a - (sum - added)) + (b - added);
    }
}
