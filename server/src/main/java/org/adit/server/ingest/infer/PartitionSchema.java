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

/**
 * The columns of one partition of a table that is read on several machines, with the votes on their types.
 *
 * @param blank the columns that have no name in the source, and no value in this partition
 * @param isSparse whether the source names only the columns that have values
 */
public record PartitionSchema(
        String source, List<Heading> headings, Set<String> blank, boolean isSparse, Map<String, TypeVote> votes) {
    public List<String> names() {
        return headings.stream().map(Heading::name).toList();
    }

    /** The schema of the whole table. Columns are matched by name, as those of several files are. */
    public static PartitionSchema join(List<PartitionSchema> partitions) {
        Map<String, Heading> known = new LinkedHashMap<>();
        Map<String, TypeVote> votes = new HashMap<>();
        Set<String> used = new HashSet<>();
        for (PartitionSchema partition : partitions) {
            Map<String, String> matched = ColumnNames.match(partition.names(), List.copyOf(known.keySet()));
            for (Heading heading : partition.headings) {
                String name = matched.getOrDefault(heading.name(), heading.name());
                known.putIfAbsent(name, heading.named(name));
                if (!partition.blank.contains(heading.name())) {
                    used.add(name);
                }
                TypeVote vote = partition.votes.get(heading.name());
                if (vote != null) {
                    votes.merge(name, vote, TypeVote::plus);
                }
            }
        }
        PartitionSchema first = partitions.getFirst();
        for (PartitionSchema partition : partitions) {
            if (!(partition.isSparse && first.isSparse)) {
                ColumnNames.requireSameInFiles(
                        partition.source, partition.namesIn(used), first.source, first.namesIn(used));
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
