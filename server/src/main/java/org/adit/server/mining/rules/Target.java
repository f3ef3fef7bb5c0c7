package org.adit.server.mining.rules;

import java.util.List;
import java.util.Set;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.rules.quality.Quality;

/** What a search explains, in the rows that have a value for it. */
public sealed interface Target permits ClassTarget, MeanTarget {
    /** The columns that it is made of, and that rules cannot use. */
    Set<String> columns();

    /** Text that names it again. */
    String label();

    /** The rows that are searched. */
    Cover population();

    /** Weighs each row of the population from 0 to {@link #maxWeight}. */
    Measure measure();

    double maxWeight();

    default boolean hasLift() {
        return true;
    }

    /** The population, in the units of the measure. */
    Baseline baseline();

    /** The target's mean over the population, in the column's own units. */
    double overallMean();

    /** The mean of some rows from the sum of their measure, and so as fine as that is. */
    double meanOf(long sum, long count);

    /** The exact figures of the rules that a search has chosen. */
    List<Finding> report(List<Rule> rules, Quality quality, Primitives data);
}
