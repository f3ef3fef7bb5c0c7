package org.adit.server.ingest.infer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adit.server.ingest.spill.ColumnNames;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.SpilledTable;

/**
 * The columns of a part of a table that is read apart from the others.
 *
 * @param blank those that have no name in the source, and no value in this part
 * @param isSparse whether the source names only the columns that have values
 */
public record PartitionSchema(
        String source, List<Heading> headings, Set<String> blank, boolean isSparse, Map<String, TypeVote> votes) {
    public List<String> names() {
        return headings.stream().map(Heading::name).toList();
    }

    /** The outline of the whole table, whose columns are matched as {@link SpilledTable} does. */
    public static PartitionSchema join(List<PartitionSchema> parts) {
        Map<String, Heading> known = new LinkedHashMap<>();
        Map<String, TypeVote> votes = new HashMap<>();
        Set<String> used = new HashSet<>();
        for (PartitionSchema part : parts) {
            Map<String, String> matched = ColumnNames.match(part.names(), List.copyOf(known.keySet()));
            for (Heading heading : part.headings) {
                String name = matched.getOrDefault(heading.name(), heading.name());
                known.putIfAbsent(name, heading.named(name));
                if (!part.blank.contains(heading.name())) {
                    used.add(name);
                }
                TypeVote vote = part.votes.get(heading.name());
                if (vote != null) {
                    votes.merge(name, vote, TypeVote::plus);
                }
            }
        }
        PartitionSchema first = parts.getFirst();
        for (PartitionSchema part : parts) {
            if (!(part.isSparse && first.isSparse)) {
                ColumnNames.requireSameInFiles(part.source, part.namesIn(used), first.source, first.namesIn(used));
            }
        }
        known.keySet().retainAll(used);
        return new PartitionSchema(first.source, List.copyOf(known.values()), Set.of(), first.isSparse, votes);
    }

    private List<String> namesIn(Set<String> used) {
        List<String> names = new ArrayList<>(names());
        names.removeIf(name -> blank.contains(name) && !used.contains(name));
        return names;
    }
}
