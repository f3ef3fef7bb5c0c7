package org.adit.server.mining.objective;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Totals;
import org.adit.server.mining.Amounts;
import org.adit.server.mining.Figures;

/** Lanes for the sums of x^i y^j of two columns, for every i + j up to a degree, and the moments that follow from them. */
final class PowerSums {
    /** Fourth powers of larger or smaller numbers leave the range of a double. */
    private static final double MAX_MAGNITUDE = 1e60;

    private final Lanes lanes;

    /**
     * One of the two columns, less an origin.
     *
     * @param largest no value is further from the origin
     * @param squares the sum of the squared distances, in units of the largest
     */
    record Variable(Lane.Factor factor, double largest, double squares, double rows) {
        static Variable of(String column, Totals totals, double origin) {
            double largest = Math.max(
                    requireNonNull(totals.max()).toDouble() - origin,
                    origin - requireNonNull(totals.min()).toDouble());
            if (largest > MAX_MAGNITUDE || (largest != 0 && largest < 1 / MAX_MAGNITUDE)) {
                throw new AditException(
                        ErrorCode.LIMIT,
                        "the values of " + column
                                + " are beyond 1e60 or all below 1e-60; rescale them, or leave outliers out with --where");
            }
            double unit = largest == 0 ? 1 : largest;
            double spread = Math.hypot(totals.deviation(), totals.mean().doubleValue() - origin) / unit;
            return new Variable(
                    new Lane.Factor(column, Value.of(origin)),
                    unit,
                    Math.max(1, totals.count() * spread * spread),
                    (double) totals.count());
        }

        static Variable centred(String column, Totals totals) {
            return of(column, totals, totals.mean().doubleValue());
        }
    }

    PowerSums(Variable x, Variable y, int degree) {
        List<Lane> added = new ArrayList<>();
        for (int sum = 1; sum <= degree; sum++) {
            for (int j = 0; j <= sum; j++) {
                int i = sum - j;
                double bound = Math.pow(x.largest, i)
                        * Math.pow(y.largest, j)
                        * (sum == 1 ? Math.sqrt(x.rows * (j == 0 ? x : y).squares) : x.squares + y.squares);
                added.add(Lane.product(
                        Stream.concat(
                                        Collections.nCopies(i, x.factor).stream(),
                                        Collections.nCopies(j, y.factor).stream())
                                .toList(),
                        Amounts.scaleFor(bound)));
            }
        }
        this.lanes = new Lanes(added);
    }

    Lanes lanes() {
        return lanes;
    }

    double sum(Figures figures, int i, int j) {
        int lane = (i + j) * (i + j + 1) / 2 + j;
        return Math.scalb((double) figures.amount(lane), -lanes.get(lane).scale());
    }

    double mean(Figures figures, int i, int j) {
        return sum(figures, i, j) / figures.rows();
    }

    /** The mean of (x - its mean)^i (y - its mean)^j. */
    double central(Figures figures, int i, int j) {
        double x = -mean(figures, 1, 0);
        double y = -mean(figures, 0, 1);
        double moment = 0;
        for (int a = 0; a <= i; a++) {
            for (int b = 0; b <= j; b++) {
                moment += choices(i, a) * choices(j, b) * Math.pow(x, i - a) * Math.pow(y, j - b) * mean(figures, a, b);
            }
        }
        return moment;
    }

    private static double choices(int among, int chosen) {
        return chosen == 0 ? 1 : choices(among - 1, chosen - 1) * among / chosen;
    }

    /** What rounding may have added to a mean of degree 2. */
    double roundingOf(int i, int j) {
        return Math.scalb(4.0, -lanes.get((i + j) * (i + j + 1) / 2 + j).scale());
    }
}
