package org.adit.server.mining.tree;

import java.util.List;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.HistogramRequest;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.Attribute;

/**
 * Counts the root of a tree. The rows of each class there are a plain cover, so a few classes are asked for as such. An engine can
 * then subtract from the counts that are stored with the table, and need not read the largest class at all.
 */
final class RootHistograms {
    private static final int MAX_COVERS = 4;

    private RootHistograms() {}

    static LeafHistograms count(Outcome outcome, Criterion criterion, List<Attribute> attributes) {
        Primitives data = outcome.observations().table();
        List<String> columns = Attribute.names(attributes);
        if (!criterion.lanes.added().isEmpty() || criterion.figures > MAX_COVERS || columns.isEmpty()) {
            Partition root = new Partition(outcome.rows(), outcome.axis(), List.of());
            return data.leafHistograms(root, List.of(0), columns, criterion.lanes)
                    .getFirst();
        }
        List<HistogramRequest> requests = outcome.axis().starts().stream()
                .map(value -> outcome.rows().and(Condition.of(outcome.axis().column(), Operator.EQUAL, value)))
                .map(rows -> new HistogramRequest(rows, columns))
                .toList();
        return combine(data.histograms(requests, Lanes.ROWS));
    }

    private static LeafHistograms combine(List<List<Histogram>> byClass) {
        int classes = byClass.size();
        int[] totals = new int[classes];
        int[][] columns = new int[byClass.getFirst().size()][];
        for (int column = 0; column < columns.length; column++) {
            columns[column] = new int[byClass.getFirst().get(column).size() * classes];
            for (int cell = 0; cell < columns[column].length; cell++) {
                columns[column][cell] =
                        Math.toIntExact(byClass.get(cell % classes).get(column).count(cell / classes));
                totals[cell % classes] += column == 0 ? columns[column][cell] : 0;
            }
        }
        return new LeafHistograms(totals, columns);
    }
}
