package org.adit.server.mining.objective;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.server.mining.Figures;
import org.adit.server.mining.observation.Observations;

/** A ratio of successes to trials in rows that are counted already. Each trial is an observation, as if it had a row of its own. */
class TrialsObjective extends ProportionObjective {
    final RatioObjective ratio;
    final Lane successes;
    private final Observations trials;

    TrialsObjective(RatioObjective ratio, String successes, Observations trials, Figures total) {
        super(ratio.population(), total);
        this.ratio = ratio;
        this.successes = Lane.sum(successes, Value.of(0), 0);
        this.trials = trials;
    }

    @Override
    public Observations countedIn(Observations rows) {
        return trials;
    }

    @Override
    public String label() {
        return ratio.label();
    }

    @Override
    public Set<String> columns() {
        return ratio.columns();
    }

    @Override
    public Lanes lanes() {
        return Lanes.of(successes);
    }

    @Override
    public String valueName() {
        return ratio.valueName();
    }

    @Override
    public String noun() {
        return ratio.noun();
    }

    @Override
    public Map<String, Number> counts(Population rows, Cover cover) {
        return RatioObjective.named(
                rows.figures(cover).amount(POSITIVES), rows.figures(cover).rows());
    }

    @Override
    public String totalName() {
        return ratio.totalName();
    }

    @Override
    public String describe(Map<String, String> counts, String rows, String overall) {
        return ratio.describe(counts, rows, overall);
    }

    @Override
    public OptionalDouble dispersionOfTrials() {
        return OptionalDouble.of(1);
    }

    @Override
    public String baseName() {
        return ratio.baseName();
    }

    @Override
    public Objective ofRows() {
        return ratio;
    }

    /** How many times the variance of independent trials the rows have around the overall rate. */
    final double dispersion() {
        double ofRow = ratio.baseline(ratio.total(), 1).deviation();
        return ofRow * ofRow / ratio.total().rows() / (ratio.overall() * (1 - ratio.overall()) / total().rows());
    }

    /** Rows that agree with independent trials leave no doubt to mention. */
    @Override
    public Optional<String> assumption() {
        return dispersion() <= TrialSpread.MAX_DISPERSION
                ? Optional.empty()
                : Optional.of("Tests take " + ratio.baseName()
                        + " as so many independent trials. For amounts, such as money, divide both columns by 1000.");
    }
}
