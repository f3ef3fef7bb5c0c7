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
        requireThreshold(options, name != null);
        if (name != null) {
            BasketSource.Opened table = openToFollow(query.source(), context);
            return new IncrementalItemsets(new TableName(name), options, values, rules, context)
                    .start(table, query.listing());
        }

        BasketSource.Loaded table = query.source().load(context);
        BasketCollection baskets = table.baskets();
        List<String> names = baskets.names();
        ItemTables.warnOfSpellings(table.taxonomy(), names, context.reporter());
        int minCount = threshold.map(least -> least.countOf(baskets.size())).orElse(0);
        Constraints constraints = options.constraints(names, values, context.reporter());
        BasketStatistics statistics = BasketStatistics.of(baskets, table.shape());
        if (rules == null) {
            Listing listing = minCount == 0 ? query.listing().withoutThreshold() : query.listing();
            SetFilter filter = new SetFilter(constraints, table.taxonomy(), names);
            Itemsets miner = options.isWithinConstraints()
                    ? options.choose(baskets.held(options.searchedKind(), minCount, filter, context.miningContext()))
                    : baskets.itemsets(options.kind(), Math.max(1, minCount), filter, context.miningContext());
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
                        options.choose(baskets.held(options.searchedKind(), least, filter, context.miningContext())),
                        query.listing(),
                        least,
                        statistics),
                null);
    }

    /** The rules that hold beyond chance. */
    static BasketFindings findings(AssociationsQuery query, Context context) {
        BasketQuery common = query.baskets();
        RuleQuestion question = new RuleQuestion(
                common.options(), common.options().attributeValues(Map.of(), context), query.rules(), query.findings());
        requireThreshold(common.options(), false);
        String name = common.name();
        BasketSource.Opened followed = name == null ? null : openToFollow(common.source(), context);
        BasketSource.Loaded table = followed == null ? common.source().load(context) : followed.load();
        BasketCollection baskets = table.baskets();
        ItemTables.warnOfSpellings(table.taxonomy(), baskets.names(), context.reporter());
        if (name != null && followed != null) {
            return new StoredFindings(new TableName(name), question, common.listing(), query.details(), context)
                    .start(followed, baskets);
        }
        return new BasketFindings(
                question.answer(baskets, table.shape(), table.taxonomy(), common.listing(), query.details(), context),
                null);
    }

    static void requireThreshold(ItemsetOptions options, boolean storesBorder) {
        String needy = storesBorder
                ? "--as"
                : options.kind() == Kind.MAXIMAL
                        ? "--kind maximal"
                        : options.isWithinConstraints() ? "--within-constraints" : null;
        if (needy != null && options.patterns().threshold().isEmpty()) {
            throw Arguments.bad(needy + " needs a threshold; give --min-count N or --min-support F");
        }
    }

    private static BasketSource.Opened openToFollow(BasketSource source, Context context) {
        if (source.isFile(context)) {
            throw Arguments.bad(
                    "--as keeps a result that follows a stored table; store the file first with: adit load FILE --as TABLE, or write the result with --output FILE.csv");
        }
        BasketSource.Opened table = source.open(context, false);
        context.data().requireStored(new TableName(table.table().data().table().name()));
        if (!source.source().subset().added().isEmpty()
                || !Formulas.definitions(table.table().data()).isEmpty()) {
            throw Arguments.bad("--as follows the table's own columns; store the others with load --derive or --join");
        }
        return table;
    }

    /** Is above the count of the last set, because any number of sets could tie with it. One basket makes no rule. */
    private static int defaultCount(BasketCollection baskets, Kind kind, SetFilter filter, Context context) {
        List<Itemset> top =
                baskets.itemsets(kind, 2, filter, context.miningContext()).top(DEFAULT_ITEMSETS);
        return top.size() < DEFAULT_ITEMSETS ? 2 : top.getLast().count() + 1;
    }
}
