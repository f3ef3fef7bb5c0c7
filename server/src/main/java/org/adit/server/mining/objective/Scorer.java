package org.adit.server.mining.objective;

import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.objective.quality.Quality;
import org.jspecify.annotations.Nullable;

/** Scores covers by one quality, in one direction. Above 0 is better than the compared rows. Any thread may call. */
public final class Scorer {
    private final Objective objective;
    private final Quality quality;
    private final Figures compared;
    private final Baseline baseline;
    private final int sign;
    private final double countsPerRow;
    private final Figures noRows;
    private final @Nullable BinBound bound;

    /** {@code sign} is 1 to score high values well, and -1 for low ones. */
    public Scorer(Quality quality, Population population, int sign) {
        this.objective = population.objective();
        this.quality = quality;
        this.compared = population.compared();
        this.baseline = population.baseline(sign);
        this.sign = sign;
        this.countsPerRow = population.countsPerRow();
        this.noRows = Figures.zero(objective.lanes().size());
        this.bound = objective.bound().orElse(null);
    }

    public int sign() {
        return sign;
    }

    /** See {@link Population#countsPerRow}. */
    public double countsPerRow() {
        return countsPerRow;
    }

    public Figures compared() {
        return compared;
    }

    /** The objective's gain, which is positive in the direction that is searched. */
    public double gain(Figures cover) {
        return sign * objective.gain(cover, compared);
    }

    /** See {@link Objective#size}. It is never 0, so that a cover worth nothing scores 0. */
    public double size(Figures cover) {
        return Math.max(Double.MIN_NORMAL, objective.size(cover, compared));
    }

    /** The standard error of the gain of some rows. */
    public double gainByChance(Figures rows) {
        return baseline.rows() * baseline.deviation() * Math.sqrt((double) rows.rows());
    }

    /** The cover must have rows. */
    public double score(Figures cover) {
        // Adding 0.0 turns -0.0 into 0.0, which would otherwise sort apart.
        return strength(size(cover), gain(cover)) + 0.0;
    }

    /** The score of a cover with this size and this {@link #gain}. */
    public double strength(double rows, double gain) {
        return quality.strength(rows, gain, baseline);
    }

    public boolean hasBound() {
        return bound != null;
    }

    /** See {@link BinBound#of}. It is infinite if the objective has no bound. */
    public double bound(Figures before, Figures bin, long fewest, long most) {
        return bound == null ? Double.POSITIVE_INFINITY : bound.of(this, before, bin, fewest, most);
    }

    /** No part of a cover with at least {@code fewest} rows scores higher. */
    public double boundOnParts(Figures cover, long fewest) {
        long most = Math.min(cover.rows(), compared.rows() - 1);
        return most < fewest ? Double.NEGATIVE_INFINITY : bound(noRows, cover, fewest, most);
    }
}
