package org.adit.server.service.patterns;

import org.adit.protocol.result.Result;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.itemsets.BasketCollection;
import org.adit.server.mining.patterns.itemsets.Itemsets;
import org.adit.server.service.verb.Context;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

@Command(
        name = "itemsets",
        header = "Find the sets of items that many baskets hold.",
        footer = {
            "%nWithout a threshold, the 20 most frequent are shown.",
            "%nExamples:",
            "  adit itemsets examples/purchases.csv --min-support 0.02 --min-length 2",
            "  adit itemsets orders --id order --item product --min-count 50 --kind closed --as sets"
        })
public final class ItemsetsVerb extends BasketVerb {
    @Override
    @Nullable
    AssociationOptions rules() {
        return null;
    }

    @Override
    Result mine(
            BasketCollection baskets,
            int minCount,
            Constraints constraints,
            BasketSource.Opened table,
            Context context) {
        if (minCount == 0) {
            listing.doWithoutThreshold();
        }
        Itemsets miner = baskets.itemsets(
                options.kind(),
                Math.max(1, minCount),
                new SetFilter(constraints, table.taxonomy(), baskets.names()),
                context.miningContext());
        return ItemsetReport.of(
                miner,
                baskets.names(),
                options.kind(),
                minCount,
                Census.of(baskets, table.shape()),
                listing,
                Result.builder());
    }
}
