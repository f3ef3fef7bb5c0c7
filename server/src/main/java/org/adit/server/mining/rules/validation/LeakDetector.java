package org.adit.server.mining.rules.validation;

import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.objective.Objective;
import org.adit.server.mining.objective.Population;

/** Finds the columns that give a target away, such as a copy of it or something that is known only afterwards. */
public final class LeakDetector {
    /** In fewer rows, that may well be chance. */
    private static final int MIN_ROWS = 20;

    /** The share of the target's variation that a column may leave unexplained and still give it away. */
    private static final double UNEXPLAINED = 0.02;

    private LeakDetector() {}

    public static List<String> givingAway(Population all, List<Attribute> attributes) {
        Objective objective = all.objective();
        if (objective.total().rows() / all.countsPerRow() < MIN_ROWS) {
            return List.of();
        }
        List<Histogram> histograms = all.data()
                .histograms(
                        List.of(new HistogramRequest(objective.population(), Attribute.names(attributes))),
                        objective.lanes())
                .getFirst();
        return IntStream.range(0, attributes.size())
                .filter(i -> all.observations().scale().isWhole()
                        || 10.0 * histograms.get(i).size() < all.observationsIn(Cover.ALL))
                .filter(i -> objective.unexplainedBy(attributes.get(i), histograms.get(i)) <= UNEXPLAINED)
                .mapToObj(i -> attributes.get(i).name())
                .toList();
    }
}
