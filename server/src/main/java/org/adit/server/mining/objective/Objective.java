package org.adit.server.mining.objective;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Field;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.quality.Baseline;
import org.adit.server.mining.objective.quality.Quality;
import org.adit.server.mining.observation.Observations;

/**
 * What a search explains, such as a rate or a mean, in the rows that have a value for it. The engine adds up the
 * objective's {@link #lanes} for every bin, and the objective alone knows what those sums mean. Searches, tests and
 * reports therefore work for any objective.
 *
 * <p>The methods with a body have a default that is right for any objective. Overriding them makes a search faster or
 * its report richer. An objective is immutable. Any thread may call a method that takes no {@link Population}.
 */
public interface Objective {
    /** Text that names it again as a target. */
    String label();

    /** The columns that it is made of, which rules cannot use. */
    Set<String> columns();

    /** The rows that are searched. */
    Cover population();

    Lanes lanes();

    /** The figures of the whole population. */
    Figures total();

    /** The rate, the mean or the like of some rows, which the search goes by. It is NaN where there is none. */
    double value(Figures figures);

    /** The value that is reported for some rows with these figures. It differs only if lanes cannot tell it. */
    default double exactValue(Primitives data, Cover rows, Figures figures) {
        return value(figures);
    }

    /** The value of the whole population. */
    default double overall() {
        return value(total());
    }

    /**
     * How much higher a part's value is than that of the rows that it is compared with, times the rows of both: N n (m -
     * m0). Qualities rank by this gain. It should be computed without dividing, so that equally good rules tie exactly.
     */
    double gain(Figures part, Figures compared);

    /**
     * How many average rows a part is worth, which is the n of its gain. A part with a small share of a ratio's denominator tells
     * less than its rows suggest. An objective with a {@link #bound} keeps the default.
     */
    default double size(Figures part, Figures compared) {
        return (double) part.rows();
    }

    /** What a search counts as rows. */
    default Observations countedIn(Observations rows) {
        return rows;
    }

    /**
     * The rows that rules are compared with, as a quality sees them.
     *
     * @param sign 1 in a search for high values, and -1 in one for low values
     */
    Baseline baseline(Figures compared, int sign);

    /** Whether a quality that needs this of a target can be used. */
    default boolean meets(Quality.Need need) {
        return need == Quality.Need.NOTHING;
    }

    /** Whether a value divided by the overall one says anything. */
    default boolean hasLift() {
        return meets(Quality.Need.NO_NEGATIVE_VALUES);
    }

    /** Whether the gains of disjoint parts add up. The searches for the best set and the best interval rely on that. */
    default boolean hasAdditiveGain() {
        return false;
    }

    /**
     * What limits the score of a cut inside a bin. Without a bound, a beam cuts at the edges of bins, and the cuts of its
     * findings are then moved to their best exact places.
     */
    default Optional<BinBound> bound() {
        return Optional.empty();
    }

    /** The standard deviation of a row inside a rule. A guess should be too low rather than too high. */
    default double deviationWithin(Figures rule) {
        return baseline(rule, 1).deviation();
    }

    /** The variance of a part's value if its counts are independent, for a search. Some objectives know it better from the true value. */
    default double varianceAt(double value, Figures part) {
        return Math.pow(baseline(total(), 1).deviation(), 2) / size(part, total());
    }

    /** The variance of a cover's {@link #value}, from its own spread and allowing for weights and units. */
    default double variance(Population rows, Cover cover) {
        return estimate(rows, cover).variance();
    }

    /** What the value is a ratio to, and so what a group's share is of. */
    default double denominator(Figures figures) {
        return (double) figures.rows();
    }

    /** What the denominators add up to, as in "12% of all rows". */
    default String baseName() {
        return "all rows";
    }

    /** Whether some rows with these figures may have a value. Lanes may be too coarse to show it. */
    default boolean mayHaveValue(Figures figures) {
        return Double.isFinite(value(figures));
    }

    /** The same target with a row as the observation, where it counts something else. */
    default Objective ofRows() {
        return this;
    }

    /** The mean square of a row's denominator, over the square of its mean. */
    default double unevenness() {
        return 1;
    }

    /** Whether the value of some rows is the mean of their parts' values, weighted by the denominators. */
    default boolean averagesOverParts() {
        return false;
    }

    /** Whether {@link #value} is a share from 0 to 1. */
    default boolean isProportion() {
        return false;
    }

    /** How many times the variance of independent trials the rows have, if they are successes and trials. */
    default OptionalDouble dispersionOfTrials() {
        return OptionalDouble.empty();
    }

    /** The lanes of a target that is like this one in some rows, but has nothing to do with any column. */
    default Lanes shuffled(Cover rows, Figures figures, long seed) {
        return new Lanes(
                lanes().added().stream().map(lane -> lane.shuffled(rows, seed)).toList());
    }

    /**
     * The chance that rows drawn at random from {@code outer} lie as far in this direction as its part {@code inner} does.
     * It is asked only if that part has some but not all of the rows, and does lie in this direction.
     */
    double pValue(Population population, Cover inner, Cover outer, int sign);

    /** The value of a cover that has rows, with its 95% confidence interval. */
    IntervalEstimate estimate(Population population, Cover cover);

    /** The findings with their figures made exact, where lanes are rounded. Those that were only rounding are left out. */
    default List<Finding> exact(List<Finding> findings, Quality quality, Population all) {
        return findings;
    }

    /** The share of the target's variation that is left once a column is known. Near 0, the column gives the target away. */
    default double unexplainedBy(Attribute attribute, Histogram histogram) {
        double rows = (double) total().rows();
        double deviation = baseline(total(), 1).deviation();
        double explained = 0;
        long groups = 0;
        for (int bin = 0; bin < histogram.size(); bin++) {
            if (histogram.count(bin) > 0) {
                double gap = gain(Figures.ofBin(histogram, bin), total()) / rows / histogram.count(bin) / deviation;
                explained += gap * gap * histogram.count(bin) / rows;
                groups++;
            }
        }
        // Every group explains a little by chance, so this is adjusted for their number.
        return 2 * groups > rows ? 1 : (1 - explained) * (rows - 1) / (rows - groups);
    }

    /** What the user should know about the target before trusting a search. */
    default List<String> warnings() {
        return List.of();
    }

    /** A sentence on what its tests take for an observation, where that was decided from the rows. */
    default Optional<String> assumption() {
        return Optional.empty();
    }

    /** The name of the value's field in a result, such as "rate". */
    String valueName();

    /** What sentences and headings call the value. */
    default String noun() {
        return valueName();
    }

    /** What a sentence that starts with the target calls it. */
    default String title() {
        return label();
    }

    Field.Style valueStyle();

    /** The amounts that a result gives beside the value of a cover, by the name of their field. */
    default Map<String, Number> counts(Population population, Cover cover) {
        return Map.of();
    }

    /** The share of the target's total that lies in some rows, if it has a total to share. */
    default OptionalDouble shareOfTotal(Figures part) {
        return OptionalDouble.empty();
    }

    /** What that total is made of, as in "55% of the positives". */
    default String totalName() {
        return label();
    }

    /**
     * A sentence about the target, without its full stop.
     *
     * @param counts the {@link #counts} of all rows, in words
     * @param rows worded like "1,000 rows where age > 30"
     */
    default String describe(Map<String, String> counts, String rows, String overall) {
        return title() + " over " + rows + " is " + overall;
    }
}
