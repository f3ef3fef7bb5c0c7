package org.adit.server.engine;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Totals;
import org.adit.server.kernel.Words;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.StoredColumn;
import org.jspecify.annotations.Nullable;

/** Sums a column of numbers inside a cover. Blocks are merged in order, so threads cannot change the rounding. */
final class Totaller {
    private Totaller() {}

    /** The totals of some blocks, with the sum of squared deviations from their own mean. */
    private record Part(long count, Value.Numeric min, Value.Numeric max, BigDecimal sum, double squares) {
        Part plus(Part other) {
            double gap = mean().subtract(other.mean()).doubleValue();
            return new Part(
                    count + other.count,
                    min.compareTo(other.min) <= 0 ? min : other.min,
                    max.compareTo(other.max) >= 0 ? max : other.max,
                    sum.add(other.sum),
                    squares + other.squares + gap * gap * count * other.count / (count + other.count));
        }

        BigDecimal mean() {
            return sum.divide(BigDecimal.valueOf(count), MathContext.DECIMAL128);
        }
    }

    static Totals total(String name, TableColumn column, RowSet cover, List<Block> blocks, Workers workers) {
        @Nullable Part[] parts = new Part[blocks.size()];
        workers.forEach(blocks.size(), index -> {
            Workspace workspace = Workspace.ofThisThread();
            StoredColumn stored = column.segment(blocks.get(index).segment());
            cover.read(index, workspace.words);
            int count = workspace.fetchCodes(workspace.words, blocks.get(index), stored.codes());
            parts[index] = totalOf(name, stored.dictionary(), workspace.codes, dropMissing(workspace.codes, count));
        });
        Part total = null;
        for (Part part : parts) {
            if (part != null) {
                total = total == null ? part : total.plus(part);
            }
        }
        return total == null
                ? new Totals(0, null, null, BigDecimal.ZERO, 0)
                : new Totals(total.count, total.min, total.max, total.sum, Math.sqrt(total.squares / total.count));
    }

    private static int dropMissing(int[] codes, int count) {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            codes[kept] = codes[i];
            kept += codes[i] == Dictionary.MISSING ? 0 : 1;
        }
        return kept;
    }

    private static @Nullable Part totalOf(String name, Dictionary dictionary, int[] codes, int count) {
        if (count == 0) {
            return null;
        }
        int lowest = Integer.MAX_VALUE;
        int highest = 0;
        for (int i = 0; i < count; i++) {
            lowest = Math.min(lowest, codes[i]);
            highest = Math.max(highest, codes[i]);
        }
        Value.Numeric min = dictionary.number(lowest);
        if (!min.isFinite() || !dictionary.number(highest).isFinite()) {
            String quoted = Quoting.name(name);
            throw new AditException(
                    ErrorCode.TYPE_MISMATCH,
                    name + " has infinite values, so it has no sum or mean; keep only the rows where " + quoted
                            + " > -inf and " + quoted + " < inf");
        }
        BigDecimal sum = dictionary.encoding() == Dictionary.Encoding.INT64
                ? sumOfIntegers(dictionary, codes, count)
                : sumOfDoubles(dictionary, codes, count);
        // Measured from the minimum, so that large values with a small spread keep their digits.
        double mean = sum.divide(BigDecimal.valueOf(count), MathContext.DECIMAL128)
                .subtract(min.toBigDecimal())
                .doubleValue();
        Offsets offsets = new Offsets(dictionary, min);
        double squares = 0;
        for (int i = 0; i < count; i++) {
            double deviation = offsets.of(codes[i]) - mean;
            squares += deviation * deviation;
        }
        return new Part(count, min, dictionary.number(highest), sum, squares);
    }

    private static BigDecimal sumOfIntegers(Dictionary dictionary, int[] codes, int count) {
        long high = 0;
        long low = 0;
        for (int i = 0; i < count; i++) {
            long number = dictionary.bits(codes[i]);
            high += number >> 32;
            low += number & 0xffffffffL;
        }
        return new BigDecimal(BigInteger.valueOf(high).shiftLeft(32).add(BigInteger.valueOf(low)));
    }

    /** Knuth's two-sum keeps what each addition rounds away. */
    private static BigDecimal sumOfDoubles(Dictionary dictionary, int[] codes, int count) {
        BigDecimal huge = BigDecimal.ZERO;
        double sum = 0;
        double lost = 0;
        for (int i = 0; i < count; i++) {
            double number = Double.longBitsToDouble(dictionary.bits(codes[i]));
            if (Math.abs(number) > Double.MAX_VALUE / (2 * Words.BLOCK_ROWS)) {
                huge = huge.add(new BigDecimal(number));
                continue;
            }
            double next = sum + number;
            double added = next - sum;
            lost += (sum - (next - added)) + (number - added);
            sum = next;
        }
        return huge.add(new BigDecimal(sum)).add(new BigDecimal(lost));
    }
}
