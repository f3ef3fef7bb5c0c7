package org.adit.server.mining.synopsis;

import java.util.Arrays;
import org.adit.server.mining.synopsis.wavelet.Loss;

/**
 * How far an estimator was off on some queries.
 *
 * @param numbers how many numbers the estimator stores
 * @param mean the mean absolute error, as a share of the rows or of the measure's sum
 * @param max the largest absolute error, as a share of the same
 * @param relative the median of each error as a share of its true answer, which counts as at least 1
 */
public record Accuracy(String estimator, int numbers, double mean, double max, double relative) {
    public Accuracy {
        mean = withoutNoise(mean);
        max = withoutNoise(max);
        relative = withoutNoise(relative);
    }

    private static double withoutNoise(double error) {
        return error < 1e-9 ? 0 : error;
    }

    public static Accuracy of(String estimator, int numbers, double[] exact, double[] estimates, double whole) {
        double[] relative = new Loss(Loss.Measure.RELATIVE, Loss.Norm.MEAN).errors(exact, estimates);
        Arrays.sort(relative);
        return new Accuracy(
                estimator,
                numbers,
                new Loss(Loss.Measure.ABSOLUTE, Loss.Norm.MEAN).of(exact, estimates) / whole,
                new Loss(Loss.Measure.ABSOLUTE, Loss.Norm.MAX).of(exact, estimates) / whole,
                relative[relative.length / 2]);
    }
}
