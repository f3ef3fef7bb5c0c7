package org.adit.server.service.patterns;

import java.util.BitSet;
import java.util.List;
import org.adit.server.mining.patterns.associations.Associations;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.MiningContext;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.mining.patterns.itemsets.HeldItemsets;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.adit.server.service.verb.Context;

/** Makes the association rules that the options ask for, among some items. */
final class AssociationSearch {
    private final AssociationOptions options;
    private final Associations.Settings settings;
    private final List<String> names;
    private final MiningContext mining;

    AssociationSearch(AssociationOptions options, List<String> names, Context context) {
        this.options = options;
        this.settings = options.settings(names, context.reporter());
        this.names = names;
        this.mining = context.miningContext();
    }

    /** The filter for the itemsets that these rules can come from. */
    SetFilter narrow(Constraints constraints, Kind kind, Taxonomy taxonomy) {
        return narrow(settings, names, constraints, kind, taxonomy);
    }

    static SetFilter narrow(
            Associations.Settings settings, List<String> names, Constraints constraints, Kind kind, Taxonomy taxonomy) {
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

    BasketFindings.FoundRules choose(HeldItemsets itemsets, Listing listing, int minCount, BasketStatistics baskets) {
        Associations rules = new Associations(itemsets, settings, mining);
        Associations.Settings useful = options.mostUseful(settings);
        Listing.Page<Associations.Rule> page = listing.choose(
                rules,
                new Associations(itemsets, useful, mining),
                options.asksForOrder(),
                "rule",
                "--non-redundant, --max-consequent 1, ",
                mining.reporter());
        return new BasketFindings.FoundRules(
                rules,
                listing,
                page,
                settings.minConfidence(),
                (listing.brief() ? useful : settings).ranking(),
                itemsets.table(),
                names,
                minCount,
                baskets);
    }
}
