package org.adit.server.service.patterns;

import java.util.List;
import org.adit.protocol.result.Result;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.itemsets.BasketCollection;
import org.adit.server.mining.patterns.itemsets.Itemset;
import org.adit.server.service.verb.Context;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "associations",
        header = "Find rules of the form: who buys these also buys those.",
        footer = {
            "%nWithout a threshold, rules are made from about the 10,000 most frequent itemsets.",
            "%nExamples:",
            "  adit associations examples/purchases.csv --min-support 0.01 --min-confidence 0.4",
            "  adit associations examples/insurance.csv --consequent accident=yes --non-redundant --top 10"
        })
public final class AssociationsVerb extends BasketVerb {
    private static final int DEFAULT_ITEMSETS = 10_000;

    @Mixin
    private AssociationOptions rules = new AssociationOptions();

    @Override
    AssociationOptions rules() {
        return rules;
    }

    @Override
    Result mine(
            BasketCollection baskets,
            int minCount,
            Constraints constraints,
            BasketSource.Opened table,
            Context context) {
        AssociationReport report = new AssociationReport(rules, baskets.names(), context);
        SetFilter filter = report.narrow(constraints, options.kind(), table.taxonomy());
        int least = minCount > 0 ? minCount : defaultCount(baskets, filter, context);
        return report.of(
                baskets.held(options.kind(), least, filter, context.miningContext()),
                least,
                Census.of(baskets, table.shape()),
                listing,
                Result.builder());
    }

    /** Above the count of the last, as any number of sets could tie with it. One basket makes no rule. */
    private int defaultCount(BasketCollection baskets, SetFilter filter, Context context) {
        List<Itemset> top = baskets.itemsets(options.kind(), 2, filter, context.miningContext())
                .top(DEFAULT_ITEMSETS);
        return top.size() < DEFAULT_ITEMSETS ? 2 : top.getLast().count() + 1;
    }
}
