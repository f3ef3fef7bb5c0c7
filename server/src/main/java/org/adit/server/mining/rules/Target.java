package org.adit.server.mining.rules;

import java.util.List;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Primitives;

/** What a search explains, in the rows that have a value for it. */
public sealed interface Target permits ClassTarget, MeanTarget {
    String column();

    /** The rows that are searched. */
    Cover population();

    /** Weighs each row of the population from 0 to {@link #maxWeight}. */
    Measure measure();

    double maxWeight();

    /** The population, in the units of the measure. */
    Baseline baseline();

    /** The target's mean over the population, in the column's own units. */
    double overallMean();

    /** The exact figures of the rules that a search has chosen. */
    List<Finding> report(List<Rule> rules, Quality quality, Primitives data);
}
