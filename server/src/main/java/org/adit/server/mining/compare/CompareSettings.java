package org.adit.server.mining.compare;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.rules.search.SearchMonitor;

/**
 * The controls of a comparison.
 *
 * @param minCover the fewest rows of a group, on both sides together
 * @param heldOut the rows that the search never sees, if any
 */
public record CompareSettings(
        List<Attribute> attributes,
        int width,
        int depth,
        int top,
        long minCover,
        double alpha,
        Optional<Cover> heldOut,
        SearchMonitor monitor) {
    Cover searched() {
        return heldOut.map(Cover.ALL::difference).orElse(Cover.ALL);
    }

    /** For the one clearest condition. */
    CompareSettings forOneCondition(double level) {
        return new CompareSettings(attributes, 1, 1, 1, minCover, level, heldOut, monitor.aside());
    }

    CompareSettings without(Collection<String> columns) {
        List<Attribute> others = attributes.stream()
                .filter(attribute -> !columns.contains(attribute.name()))
                .toList();
        return new CompareSettings(others, width, depth, top, minCover, alpha, heldOut, monitor);
    }

    /** For the one clearest part of a group. */
    CompareSettings forNarrowing(Cover group) {
        List<Attribute> others =
                without(group.allConditions().map(Condition::column).toList()).attributes();
        return new CompareSettings(
                others, width, depth - group.conditions().size(), 1, minCover, alpha, heldOut, monitor.aside());
    }

    CompareSettings withTopOfAtLeast(int groups) {
        return new CompareSettings(attributes, width, depth, Math.max(top, groups), minCover, alpha, heldOut, monitor);
    }
}
