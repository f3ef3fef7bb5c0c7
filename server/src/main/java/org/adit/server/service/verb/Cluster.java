package org.adit.server.service.verb;

import java.util.List;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.encode.DetectedFormat;
import org.adit.server.ingest.encode.UntypedColumns;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.mining.patterns.itemsets.BasketCollection;

/** Holds a verb's table on other machines. */
public interface Cluster {
    /** The verbs that ask for nothing but what a cluster gives. */
    List<String> VERBS = List.of(
            "rules",
            "compare",
            "explain",
            "tree",
            "combi",
            "dependencies",
            "itemsets",
            "associations",
            "synopsis",
            "describe",
            "distribution");

    Pending read(List<String> names, ReadOptions options, BasketGuess.Expectation expectation, Context context);

    /** The baskets of a table that this cluster has encoded. */
    BasketCollection market(Primitives table, Cover rows, BasketLayout shape, Taxonomy taxonomy);

    interface Pending extends UntypedColumns {
        Primitives encode(List<ColumnPlan> columns);

        /** What was found out about the source and the encoded columns. */
        DetectedFormat detected();
    }
}
