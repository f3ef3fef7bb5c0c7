package org.adit.server.engine.totals;

import java.math.BigDecimal;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Quoting;
import org.adit.server.engine.select.RowSet;
import org.adit.server.engine.table.Block;
import org.adit.server.engine.table.TableColumn;
import org.adit.server.engine.table.Workspace;
import org.adit.server.kernel.CodeKernel;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.StoredColumn;
import org.jspecify.annotations.Nullable;

/** Sums a column of numbers inside a cover, to about 30 digits, so that neither threads nor parts change a rounded result. */
public final class MomentScan {
    /** Counters for more codes would not stay in the processor's cache. */
    private static final int MAX_COUNTED_CODES = 1 << 17;

    private static final int MIN_ROWS_PER_CODE = 8;
    /** The sum of this many integers stays exact, even if each stands for 2^31 rows. */
    private static final int CODES_PER_SUM = 512;

    private MomentScan() {}

    public static Moments total(String name, TableColumn column, RowSet cover, List<Block> blocks, Workers workers) {
        long codes = column.segments().stream()
                .mapToLong(stored -> stored.dictionary().size())
                .sum();
        return codes <= MAX_COUNTED_CODES && codes * MIN_ROWS_PER_CODE <= cover.count()
                ? byValue(name, column, countCodes(column, cover, blocks, workers))
                : byRow(name, column, cover, blocks, workers);
    }

    /** The cover's rows by segment and code. Counting a row is far cheaper than adding its number. */
    private static int[][] countCodes(TableColumn column, RowSet cover, List<Block> blocks, Workers workers) {
        Supplier<int[][]> counters = () -> column.segments().stream()
                .map(stored -> new int[stored.dictionary().size() + 1])
                .toArray(int[][]::new);
        Queue<int[][]> byThread = new ConcurrentLinkedQueue<>();
        workers.share(blocks.size(), tasks -> {
            Workspace workspace = Workspace.ofThisThread();
            int[][] own = counters.get();
            for (int index = tasks.next(); index >= 0; index = tasks.next()) {
                Block block = blocks.get(index);
                int count = workspace.fetchCodes(
                        cover.view(index, workspace.words),
                        block,
                        column.segment(block.segment()).codes());
                CodeKernel.count(workspace.codes, count, own[block.segment()]);
            }
            byThread.add(own);
        });
        int[][] rows = counters.get();
        for (int[][] own : byThread) {
            for (int segment = 0; segment < rows.length; segment++) {
                for (int code = 0; code < rows[segment].length; code++) {
                    rows[segment][code] += own[segment][code];
                }
            }
        }
        return rows;
    }

    private static Moments byValue(String name, TableColumn column, int[][] rowsByCode) {
        Moments total = Moments.NONE;
        int[] codes = new int[CODES_PER_SUM];
        for (int segment = 0; segment < rowsByCode.length; segment++) {
            int[] rows = rowsByCode[segment];
            for (int code = Dictionary.MISSING + 1; code < rows.length; ) {
                int count = 0;
                for (; code < rows.length && count < codes.length; code++) {
                    codes[count] = code;
                    count += Integer.signum(rows[code]);
                }
                total = total.plus(totalOf(name, column.segment(segment).dictionary(), codes, count, rows));
            }
        }
        return total;
    }

    private static Moments byRow(String name, TableColumn column, RowSet cover, List<Block> blocks, Workers workers) {
        Moments[] parts = new Moments[blocks.size()];
        workers.forEach(blocks.size(), index -> {
            Workspace workspace = Workspace.ofThisThread();
            StoredColumn stored = column.segment(blocks.get(index).segment());
            int count = workspace.fetchCodes(cover.view(index, workspace.words), blocks.get(index), stored.codes());
            parts[index] =
                    totalOf(name, stored.dictionary(), workspace.codes, dropMissing(workspace.codes, count), null);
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

    /** Without {@code rowsByCode}, each of the codes stands for one row. */
    private static Moments totalOf(
            String name, Dictionary dictionary, int[] codes, int count, int @Nullable [] rowsByCode) {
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
        long rows = 0;
        for (int i = 0; i < count; i++) {
            long bits = dictionary.bits(codes[i]);
            double large = isWhole ? (double) ((bits - origin) >>> 32) * 0x1p32 : Double.longBitsToDouble(bits) * scale;
            double small = isWhole ? (double) ((bits - origin) & 0xffffffffL) : -start;
            int times = rowsByCode == null ? 1 : rowsByCode[codes[i]];
            sums.add(large, small, times);
            rows += times;
        }
        BigDecimal base = min.toBigDecimal();
        BigDecimal above = sums.plain.exact().multiply(new BigDecimal(unit));
        BigDecimal sum = above.add(base.multiply(BigDecimal.valueOf(rows)));
        return new Moments(
                rows,
                min,
                max,
                sum,
                sums.squares.exact().multiply(new BigDecimal(unit).pow(2)).add(base.multiply(sum.add(above))));
    }

    private static final class Sums {
        final Sum plain = new Sum();
        final Sum squares = new Sum();

        /** Adds the exact sum of two doubles, and its square, some number of times. */
        void add(double a, double b, int times) {
            double high = a + b;
            double low = roundingError(a, b, high);
            double square = high * high;
            plain.add(high, low, times);
            squares.add(square, Math.fma(high, high, -square) + 2 * high * low, times);
        }
    }

    private static final class Sum {
        private double high;
        private double low;

        void add(double large, double small, int times) {
            if (times == 1) {
                add(large, small);
            } else {
                double product = large * times;
                add(product, Math.fma(large, times, -product) + small * times);
            }
        }

        private void add(double large, double small) {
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
