package org.adit.server.mining.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Lanes;
import org.adit.server.mining.Figures;
import org.adit.server.mining.objective.Objective;

/**
 * The parts into which the groups whose share moved divide the rows. Rows in two such groups are a part of their own. Otherwise the shift
 * of the second group inside the first would pass for a change of the first's rate.
 *
 * @param parts have no row in common, and together have all
 * @param unmoved the part that is in none of the groups
 */
record Strata(TwoSides periods, List<Cover> parts, Cover unmoved) {
    /** Each part is counted on both sides, and a call has only so many lanes. */
    static int room(TwoSides periods) {
        return Lanes.MAX_ADDED / (2 * periods.objective().lanes().size());
    }

    static Strata of(TwoSides periods, List<Cover> moved) {
        int room = room(periods);
        // The last groups may have to share a part.
        List<Cover> groups = moved.size() < room
                ? moved
                : Stream.concat(
                                moved.stream().limit(room - 2),
                                Stream.of(Cover.union(moved.subList(room - 2, moved.size()))))
                        .toList();
        List<Cover> parts = new ArrayList<>();
        for (int at = 0; at < groups.size(); at++) {
            Cover group = groups.get(at);
            // This group, each later one and the unmoved rows still need a part.
            int spare = room - (groups.size() - at) - 1;
            for (int earlier = parts.size() - 1; earlier >= 0 && parts.size() < spare; earlier--) {
                Cover part = parts.get(earlier);
                long shared = periods.metric().figures(part.semijoin(group)).rows();
                if (shared > 0 && shared < periods.metric().figures(part).rows()) {
                    parts.set(earlier, part.difference(group));
                    parts.add(part.semijoin(group));
                }
            }
            parts.add(group.semijoin(CauseSearch.outside(groups.subList(0, at))));
        }
        Cover unmoved = CauseSearch.outside(groups);
        return new Strata(
                periods, Stream.concat(parts.stream(), Stream.of(unmoved)).toList(), unmoved);
    }

    /** What some rows add to the change by their share alone, or in a total by their number. */
    double contributionOf(Cover rows) {
        return parts.stream()
                .map(rows::semijoin)
                .mapToDouble(this::contributionInOnePart)
                .filter(Double::isFinite)
                .sum();
    }

    private double contributionInOnePart(Cover rows) {
        Objective metric = periods.objective();
        Figures earlier = periods.figures(rows, TwoSides.FIRST);
        Figures later = periods.figures(rows, TwoSides.SECOND);
        // A new group has no earlier value, so it brings its own, which is held against the others' of the same time.
        boolean isNew = metric.denominator(earlier) <= 0;
        double level = metric.value(isNew ? later : earlier);
        if (periods.isTotal()) {
            return periods.metric().observations().scale().weightOf((double) (later.rows() - earlier.rows())) * level;
        }
        Figures othersNow = periods.figures(unmoved, TwoSides.SECOND);
        Figures others =
                isNew && metric.denominator(othersNow) > 0 ? othersNow : periods.figures(unmoved, TwoSides.FIRST);
        double usual =
                metric.value(metric.denominator(others) > 0 ? others : periods.figures(Cover.ALL, TwoSides.FIRST));
        return (periods.share(rows, TwoSides.SECOND) - periods.share(rows, TwoSides.FIRST)) * (level - usual);
    }
}
