package org.adit.server.mining.synopsis.wavelet;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The error that a histogram minimises, as in section 4.2.4 of Wang's thesis. The combined measures have alpha 1 and
 * beta 100.
 */
public record Loss(Measure measure, Norm norm) {
    private static final double BETA = 100;

    /** The error of one query. */
    public enum Measure {
        ABSOLUTE,
        RELATIVE,
        MODIFIED_RELATIVE,
        COMBINED,
        MODIFIED_COMBINED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** How the errors of many queries are combined. */
    public enum Norm {
        MEAN,
        RMS,
        MAX
    }

    /** The error for each unit of difference. */
    double factor(double exact, double estimate) {
        boolean isModified = measure == Measure.MODIFIED_RELATIVE || measure == Measure.MODIFIED_COMBINED;
        double relative = 1 / Math.max(1, isModified ? Math.min(Math.abs(exact), Math.abs(estimate)) : Math.abs(exact));
        return measure == Measure.ABSOLUTE
                ? 1
                : measure == Measure.RELATIVE || measure == Measure.MODIFIED_RELATIVE
                        ? relative
                        : Math.min(1, BETA * relative);
    }

    public double[] errors(double[] exact, double[] estimates) {
        return IntStream.range(0, exact.length)
                .mapToDouble(i -> factor(exact[i], estimates[i]) * Math.abs(exact[i] - estimates[i]))
                .toArray();
    }

    public double of(double[] exact, double[] estimates) {
        DoubleStream errors = Arrays.stream(errors(exact, estimates));
        return norm == Norm.MAX
                ? errors.max().orElse(0)
                : norm == Norm.MEAN
                        ? errors.average().orElse(0)
                        : Math.sqrt(errors.map(error -> error * error).average().orElse(0));
    }
}
