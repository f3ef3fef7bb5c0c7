package org.adit.server.service.patterns;

import java.util.List;
import java.util.Map;
import org.adit.protocol.result.Result;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;

public final class AssociationsVerb implements Verb<AssociationsQuery, BasketFindings> {
    @Override
    public Usage usage() {
        return Usage.of(
                        "associations",
                        "Find rules of the form: who buys these also buys those.",
                        "adit associations examples/purchases.csv",
                        "adit associations examples/purchases.csv --about beer --context weekend",
                        "adit associations examples/purchases.csv --min-support 0.01 --min-confidence 0.4",
                        "adit associations examples/insurance.csv --consequent accident=yes --non-redundant --top 10")
                .withNote(
                        "The default answer is the few rules that hold beyond chance. A threshold, --top, --sort, --all, --count-only or --as asks for every rule.");
    }

    @Override
    public Class<AssociationsQuery> queryType() {
        return AssociationsQuery.class;
    }

    @Override
    public BasketFindings run(AssociationsQuery query, Context context) {
        return query.wantsFindings()
                ? BasketSearch.findings(query, context)
                : BasketSearch.run(query.baskets(), query.rules(), context);
    }

    @Override
    public Result report(BasketFindings findings) {
        return BasketReport.of(findings);
    }

    @Override
    public Map<String, Object> optionsForTerminal(AssociationsQuery query) {
        return query.wantsFindings() ? Map.of() : query.baskets().listing().optionsForTerminal();
    }

    @Override
    public List<String> otherSources(AssociationsQuery query) {
        return query.baskets().otherSources();
    }

    @Override
    public Effort effort(AssociationsQuery query) {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}
