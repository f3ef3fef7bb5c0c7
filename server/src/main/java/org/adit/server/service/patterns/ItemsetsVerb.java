package org.adit.server.service.patterns;

import java.util.List;
import java.util.Map;
import org.adit.protocol.result.Result;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;

public final class ItemsetsVerb implements Verb<BasketQuery, BasketFindings> {
    @Override
    public Usage usage() {
        return Usage.of(
                        "itemsets",
                        "Find the sets of items that many baskets hold.",
                        "adit itemsets examples/purchases.csv --min-support 0.02 --min-length 2",
                        "adit itemsets orders --id order --item product --min-count 50 --kind closed --as sets")
                .withNote("Without a threshold, the 20 most frequent are shown.");
    }

    @Override
    public Class<BasketQuery> queryType() {
        return BasketQuery.class;
    }

    @Override
    public BasketFindings run(BasketQuery query, Context context) {
        return BasketSearch.run(query, null, context);
    }

    @Override
    public Result report(BasketFindings findings) {
        return BasketReport.of(findings);
    }

    @Override
    public Map<String, Object> optionsForTerminal(BasketQuery query) {
        return query.listing().optionsForTerminal();
    }

    @Override
    public List<String> otherSources(BasketQuery query) {
        return query.otherSources();
    }

    @Override
    public Effort effort(BasketQuery query) {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}
