package org.adit.server.mining.rules;

/** The rows of a cover, and the sum of the target's measure in them. */
public record Figures(long rows, long sum) {
    public Figures minus(Figures part) {
        return new Figures(rows - part.rows, sum - part.sum);
    }

    public double mean() {
        return (double) sum / rows;
    }
}
