package org.adit.server.mining.rules;

/**
 * The rows that a rule is compared with.
 *
 * @param sum of the target over all rows, where a class counts as 0 or 1
 * @param deviation the target's population standard deviation
 */
public record Baseline(long rows, double sum, double deviation) {
    /**
     * How far a cover's sum exceeds what its size predicts, times all rows: N n (m - m0). For a class this is an
     * integer, so rules that are equally good get equal qualities and the documented order decides.
     */
    public double gain(double coverRows, double coverSum) {
        return coverSum * rows - coverRows * sum;
    }

    /** Of a class: the same rows, with the other classes as the target. */
    public Baseline mirrored() {
        return new Baseline(rows, rows - sum, deviation);
    }
}
