package org.adit.server.mining.synopsis.wavelet;

/**
 * The Haar transform of sparse entries along one dimension, of which only the largest results are kept.
 *
 * <p>The entries must be sorted so that this dimension changes fastest, which makes each line of the cube a run of
 * entries. A line is halved recursively, and empty halves are skipped. So an entry gives at most one coefficient for
 * each halving.
 */
final class SparseHaarPass {
    /** Magnitudes are put in buckets by their exponent and the first four bits of their mantissa. */
    private static final int BUCKET_SHIFT = 48;

    private static final double NOISE = 1e-13;

    private final SparseEntries input;
    private final int dimension;
    private final double[] factors;
    private Receiver receiver = (line, number, value) -> {};

    private interface Receiver {
        void accept(int entryOfLine, int number, double value);
    }

    /** Each coefficient is multiplied by the factor of its wavelet. */
    SparseHaarPass(SparseEntries input, int dimension, double[] factors) {
        this.input = input;
        this.dimension = dimension;
        this.factors = factors;
    }

    /**
     * Returns at most {@code limit} of the largest coefficients. The transform runs twice, at first only to find the
     * cut-off, so that the others are never held in memory.
     */
    SparseEntries keep(int limit) {
        long[] counts = new long[1 << (Long.SIZE - 1 - BUCKET_SHIFT)];
        run((line, number, value) -> counts[bucketOf(value)]++);
        int bucket = counts.length - 1;
        long above = 0;
        while (bucket > 0 && above + counts[bucket] <= limit) {
            above += counts[bucket--];
        }
        int cutOff = bucket;
        long room = Math.min(limit - above, counts[cutOff]);
        SparseEntries output = new SparseEntries(input.numbers.length, (int) (above + room));
        long[] credit = {0};
        run((line, number, value) -> {
            // Only some of the coefficients in the cut-off's bucket fit, and those are taken at even distances.
            credit[0] += bucketOf(value) == cutOff ? room : 0;
            if (bucketOf(value) > cutOff || (bucketOf(value) == cutOff && credit[0] >= counts[cutOff])) {
                credit[0] -= bucketOf(value) == cutOff ? counts[cutOff] : 0;
                int added = output.add(value);
                for (int other = 0; other < output.numbers.length; other++) {
                    output.numbers[other][added] = other == dimension ? (char) number : input.numbers[other][line];
                }
            }
        });
        return output;
    }

    private static int bucketOf(double value) {
        return (int) (Double.doubleToRawLongBits(Math.abs(value)) >>> BUCKET_SHIFT);
    }

    private void run(Receiver next) {
        receiver = next;
        for (int start = 0, end = 1; start < input.size; start = end++) {
            while (end < input.size && input.agree(start, end, dimension)) {
                end++;
            }
            double sum = sum(start, end, 0, factors.length);
            if (sum != 0) {
                receiver.accept(start, 0, sum / Math.sqrt(factors.length) * factors[0]);
            }
        }
    }

    /**
     * Passes the receiver the coefficients inside the cells {@code from..to}, which hold the entries {@code
     * start..end}, and returns the sum of those.
     */
    private double sum(int start, int end, int from, int to) {
        if (start == end || to - from == 1) {
            return start == end ? 0 : input.values[start];
        }
        int cut = (from + to) >>> 1;
        int middle = start;
        while (middle < end && input.numbers[dimension][middle] < cut) {
            middle++;
        }
        double left = sum(start, middle, from, cut);
        double right = sum(middle, end, cut, to);
        double step = Basis.step(left, cut - from, right, to - cut);
        if (Math.abs(step) > NOISE * (Math.abs(left) + Math.abs(right))) {
            receiver.accept(start, cut, step * factors[cut]);
        }
        return left + right;
    }
}
