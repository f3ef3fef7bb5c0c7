package org.adit.server.service.patterns;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.patterns.associations.Associations;
import org.adit.server.mining.patterns.associations.Contingency;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.mining.patterns.itemsets.HeldItemsets;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.adit.server.mining.patterns.itemsets.SetTable;
import org.adit.server.service.report.Listing;
import org.adit.server.service.verb.Context;
import org.jspecify.annotations.Nullable;

/** Association rules as a result. */
final class AssociationReport {
    static final List<String> COLUMNS = List.of(
            "antecedent", "consequent", "count", "support", "confidence", "lift", "leverage", "conviction", "p");
    private static final List<Field.Style> STYLES = List.of(
            Field.Style.ITEMS,
            Field.Style.ITEMS,
            Field.Style.COUNT,
            Field.Style.PERCENT,
            Field.Style.PERCENT,
            Field.Style.RATIO,
            Field.Style.FRACTION,
            Field.Style.RATIO,
            Field.Style.P_VALUE);

    private final AssociationOptions options;
    private final Associations.Settings settings;
    private final List<String> names;
    private final MiningContext miningContext;

    AssociationReport(AssociationOptions options, List<String> names, Context context) {
        this.options = options;
        this.settings = options.settings(names, context.reporter());
        this.names = names;
        this.miningContext = context.miningContext();
    }

    /** The filter for the itemsets that these rules can come from. */
    SetFilter narrow(Constraints constraints, Kind kind, Taxonomy taxonomy) {
        BitSet consequents = settings.consequents();
        Constraints pushed = constraints
                .withMinLength(2)
                .requiring(consequents.cardinality() == 1 ? List.of(names.get(consequents.nextSetBit(0))) : List.of());
        BitSet onNoSide = new BitSet();
        // Leaving items out would change which sets are closed or maximal.
        onNoSide.set(0, kind == Kind.FREQUENT ? names.size() : 0);
        onNoSide.andNot(consequents);
        onNoSide.andNot(settings.antecedents());
        return new SetFilter(pushed, taxonomy, names).exclude(onNoSide);
    }

    Result of(HeldItemsets itemsets, int minCount, Census census, Listing listing, Result.Builder result) {
        Associations rules = new Associations(itemsets, settings, miningContext);
        Associations.Settings useful = options.mostUseful(settings);
        Listing.Page<Associations.Rule> page = listing.choose(
                rules,
                new Associations(itemsets, useful, miningContext),
                options.asksForOrder(),
                "rule",
                "--non-redundant, --max-consequent 1, ");
        census.introduce(minCount, result);
        String confidence =
                settings.minConfidence().movePointRight(2).stripTrailingZeros().toPlainString();
        listing.introduce(
                page,
                "rule",
                census.scope(minCount) + " with at least " + confidence + "% confidence",
                listing.isBrief() ? "less redundant ones, by " + useful.ranking() : "by " + settings.ranking(),
                result);
        if (page.isEmpty()) {
            census.hint(minCount, " or --min-confidence", result);
        }
        if (!listing.listsRows()) {
            return result.build();
        }
        IntStream.range(0, COLUMNS.size()).forEach(field -> result.field(COLUMNS.get(field), STYLES.get(field)));
        if (listing.isBrief() && !page.isEmpty()) {
            result.footnote("confidence: the share of the antecedent's baskets that hold the consequent.")
                    .footnote("lift: the confidence divided by the consequent's share of all baskets.")
                    .footnote("leverage: the support less what independent sides would have.")
                    .footnote("p: for this rule alone; among many rules, some have a low one by chance.");
        }
        return result.build(
                Rows.map(page.shown() != null ? page.shown() : rules.each(), rule -> row(rule, itemsets.table())));
    }

    private List<@Nullable Object> row(Associations.Rule rule, SetTable table) {
        Contingency counts = rule.counts();
        return Rows.of(
                table.itemset(rule.antecedent()).names(names),
                table.itemset(rule.consequent()).names(names),
                (long) counts.both(),
                counts.support(),
                counts.confidence(),
                counts.lift(),
                counts.leverage(),
                Double.isInfinite(counts.conviction()) ? null : counts.conviction(),
                Math.exp(counts.logP()));
    }
}
