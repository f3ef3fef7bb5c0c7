package org.adit.server.mining.objective;

import java.util.Optional;
import java.util.OptionalDouble;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.objective.quality.Quality;
import org.adit.server.mining.observation.Observations;

/**
 * Successes and trials in rows that differ far more than independent trials would, such as the clicks of single adverts. Groups
 * are still sized in trials, but ranked and tested as any other ratio is, with a row as the observation. Lane 2 counts the rows.
 */
final class UnevenTrialsObjective extends TrialsObjective {
    private static final int ROWS = 2;

    private final Population byRows;

    UnevenTrialsObjective(
            RatioObjective ratio, String successes, Observations trials, Figures total, Population byRows) {
        super(ratio, successes, trials, total);
        this.byRows = byRows;
    }

    @Override
    public Lanes lanes() {
        return Lanes.of(successes, Lane.ROWS);
    }

    @Override
    public double size(Figures part, Figures compared) {
        return Math.min((double) part.rows(), (double) compared.rows() * part.amount(ROWS) / compared.amount(ROWS));
    }

    @Override
    public double gain(Figures part, Figures compared) {
        return part.rows() == 0 ? 0 : super.gain(part, compared) * size(part, compared) / part.rows();
    }

    @Override
    public Baseline baseline(Figures compared, int sign) {
        double ofRow = ratio.baseline(ratio.total(), sign).deviation();
        return new Baseline(
                compared.rows(),
                super.baseline(compared, sign).sum(),
                ofRow * Math.sqrt((double) total().rows() / ratio.total().rows()));
    }

    @Override
    public double deviationWithin(Figures rule) {
        return baseline(rule, 1).deviation() / 2;
    }

    @Override
    public boolean meets(Quality.Need need) {
        return ratio.meets(need);
    }

    @Override
    public boolean hasAdditiveGain() {
        return false;
    }

    @Override
    public Optional<BinBound> bound() {
        return Optional.empty();
    }

    @Override
    public double pValue(Population rows, Cover inner, Cover outer, int sign) {
        return byRows.pValue(rows.rowsOf(inner), rows.rowsOf(outer), sign);
    }

    @Override
    public IntervalEstimate estimate(Population rows, Cover cover) {
        IntervalEstimate interval = ratio.estimate(byRows, rows.rowsOf(cover));
        IntervalEstimate ofTrials = super.estimate(rows, cover);
        return new IntervalEstimate(
                ofTrials.value(),
                Math.min(ofTrials.low(), interval.low()),
                Math.clamp(interval.high(), ofTrials.high(), 1));
    }

    @Override
    public OptionalDouble dispersionOfTrials() {
        return OptionalDouble.of(Math.pow(
                baseline(total(), 1).deviation() / super.baseline(total(), 1).deviation(), 2));
    }

    @Override
    public Optional<String> assumption() {
        return Optional.of(
                "The rows differ more than independent trials would, so tests take each row as one observation.");
    }
}
