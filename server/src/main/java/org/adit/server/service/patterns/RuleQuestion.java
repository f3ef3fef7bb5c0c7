package org.adit.server.service.patterns;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.adit.protocol.Limits;
import org.adit.server.mining.patterns.associations.Associations;
import org.adit.server.mining.patterns.associations.Ranking;
import org.adit.server.mining.patterns.associations.RuleFinder;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.mining.patterns.itemsets.BasketCollection;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.report.DetailsOption;
import org.adit.server.service.verb.Context;

/**
 * The options of a search for the association rules that hold beyond chance.
 *
 * @param values of the attribute, in millionths
 */
record RuleQuestion(
        ItemsetOptions itemsets, Map<String, Long> values, AssociationOptions rules, FindingOptions findings) {

    BasketFindings.TestedRules answer(
            BasketCollection baskets,
            BasketLayout shape,
            Taxonomy taxonomy,
            Listing listing,
            DetailsOption details,
            Context context) {
        if (itemsets.isWithinConstraints()) {
            throw Arguments.bad(
                    "--within-constraints applies to the complete answer; leave out --findings, --about and --alpha");
        }
        List<String> names = baskets.names();
        BitSet contextItems = shape.contextAmong(names);
        Constraints constraints = findings.narrow(itemsets.constraints(names, values, context.reporter()), names);
        Associations.Settings settings = rules.forFindings(names, contextItems, context.reporter());
        SetFilter filter = AssociationSearch.narrow(settings, names, constraints, itemsets.kind(), taxonomy)
                .exclude(Placeholders.among(names, constraints, context.reporter()));
        int minCount = FindingOptions.minCount(itemsets.patterns(), baskets.size());
        int most = listing.mostFindings(findings.about() != null);
        RuleFinder.Outcome outcome = new RuleFinder(
                        baskets,
                        new RuleFinder.Question(
                                settings, itemsets.kind(), filter, contextItems, minCount, findings.level()),
                        context.miningContext())
                // In another order, any finding may come first.
                .find(settings.ranking() == Ranking.P ? most + 1 : Limits.MAX_SORTED_PATTERNS);
        return new BasketFindings.TestedRules(
                Shortlist.of(
                        outcome.sortedBy(settings.ranking()), most, findings.subject(names), findings.level(), listing),
                outcome,
                settings.ranking(),
                details,
                names,
                contextItems,
                minCount,
                BasketStatistics.of(baskets, shape));
    }
}
