package org.adit.server.mining.objective;

import org.adit.server.mining.Figures;

/**
 * The counted rows that agree in every column that names them.
 *
 * @param concentration the sum of the rows' squared shares of the trials, which is 1 for a single row
 * @param residuals the sum of the squares by which the rows' successes miss the cell's rate
 */
record CountedCell(long rows, double successes, double trials, double concentration, double residuals) {
    static CountedCell of(PowerSums squares, Figures figures) {
        double successes = squares.sum(figures, 1, 0);
        double trials = squares.sum(figures, 0, 1);
        return new CountedCell(
                figures.rows(),
                successes,
                trials,
                squares.sum(figures, 0, 2) / trials / trials,
                RatioObjective.residuals(squares, figures, successes / trials));
    }

    double rate() {
        return successes / trials;
    }

    /** How many times the variance of independent trials its rows have among themselves. */
    double dispersion() {
        return residuals / (rate() * (1 - rate()) * trials * (1 - concentration));
    }
}
