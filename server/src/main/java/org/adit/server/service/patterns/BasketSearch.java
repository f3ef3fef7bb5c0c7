package org.adit.server.service.patterns;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Threshold;
import org.adit.server.mining.patterns.itemsets.BasketCollection;
import org.adit.server.mining.patterns.itemsets.Itemset;
import org.adit.server.mining.patterns.itemsets.Itemsets;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** Runs the query of itemsets or of associations. */
final class BasketSearch {
    /** How many of the most frequent itemsets make the rules, if no threshold is given. */
    private static final int DEFAULT_ITEMSETS = 10_000;

    private BasketSearch() {}

    /** {@code rules} is null if itemsets are the result. */
    static BasketFindings run(BasketQuery query, @Nullable AssociationOptions rules, Context context) {
        ItemsetOptions options = query.options();
        Map<String, Long> values = options.attributeValues(Map.of(), context);
        Optional<Threshold> threshold = options.patterns().threshold();
        String name = query.name();
        if (threshold.isEmpty() && (name != null || options.kind() == Kind.MAXIMAL)) {
            throw Arguments.bad((name != null ? "--as" : "--kind maximal")
                    + " needs a threshold; give --min-count N or --min-support F");
        }
        if (name != null) {
            if (query.source().isFile(context)) {
                throw Arguments.bad(
                        "--as keeps a result that follows a stored table; store the file first with: adit load FILE --as TABLE, or write the result with --output FILE.csv");
            }
            BasketSource.Opened table = query.source().open(context, false);
            if (!query.source().source().subset().added().isEmpty()
                    || !Formulas.definitions(table.table().data()).isEmpty()) {
                throw Arguments.bad(
                        "--as follows the table's own columns; store the others with load --derive or --join");
            }
            return new IncrementalItemsets(new TableName(name), options, values, rules, context)
                    .start(table, query.listing());
        }

        BasketSource.Opened table = query.source().open(context, false);
        BasketCollection baskets = table.baskets();
        List<String> names = baskets.names();
        ItemTables.warnOfSpellings(table.taxonomy(), names, context.reporter());
        int minCount = threshold.map(least -> least.countOf(baskets.size())).orElse(0);
        Constraints constraints = options.constraints(names, values, context.reporter());
        BasketStatistics statistics = BasketStatistics.of(baskets, table.shape());
        if (rules == null) {
            Listing listing = minCount == 0 ? query.listing().withoutThreshold() : query.listing();
            Itemsets miner = baskets.itemsets(
                    options.kind(),
                    Math.max(1, minCount),
                    new SetFilter(constraints, table.taxonomy(), names),
                    context.miningContext());
            return new BasketFindings(
                    BasketFindings.FoundItemsets.choose(
                            miner, listing, options.kind(), names, minCount, statistics, context.reporter()),
                    null);
        }
        AssociationSearch search = new AssociationSearch(rules, names, context);
        SetFilter filter = search.narrow(constraints, options.kind(), table.taxonomy());
        int least = minCount > 0 ? minCount : defaultCount(baskets, options.kind(), filter, context);
        return new BasketFindings(
                search.choose(
                        baskets.held(options.kind(), least, filter, context.miningContext()),
                        query.listing(),
                        least,
                        statistics),
                null);
    }

    /** Is above the count of the last set, because any number of sets could tie with it. One basket makes no rule. */
    private static int defaultCount(BasketCollection baskets, Kind kind, SetFilter filter, Context context) {
        List<Itemset> top =
                baskets.itemsets(kind, 2, filter, context.miningContext()).top(DEFAULT_ITEMSETS);
        return top.size() < DEFAULT_ITEMSETS ? 2 : top.getLast().count() + 1;
    }
}
