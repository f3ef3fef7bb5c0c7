package org.adit.server.command;

import java.util.List;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.load.ColumnChoices;
import org.adit.server.load.ColumnPlan;
import org.adit.server.load.Detected;
import org.adit.server.load.ReadOptions;
import org.adit.server.load.text.BasketGuess;
import org.adit.server.mining.baskets.Shape;
import org.adit.server.mining.baskets.Taxonomy;
import org.adit.server.mining.itemsets.Market;

/** Holds a verb's table on other machines. */
public interface Cluster {
    /** The verbs that ask for nothing but what a cluster gives. */
    List<String> VERBS = List.of(
            "rules",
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
    Market market(Primitives table, Cover rows, Shape shape, Taxonomy taxonomy);

    interface Pending extends ColumnChoices {
        Primitives encode(List<ColumnPlan> columns);

        /** What was found out about the source and the encoded columns. */
        Detected detected();
    }
}
