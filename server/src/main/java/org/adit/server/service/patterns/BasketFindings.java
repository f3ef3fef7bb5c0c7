package org.adit.server.service.patterns;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import org.adit.protocol.Reporter;
import org.adit.server.mining.patterns.associations.Associations;
import org.adit.server.mining.patterns.associations.Ranking;
import org.adit.server.mining.patterns.associations.RuleFinder;
import org.adit.server.mining.patterns.associations.TestedRule;
import org.adit.server.mining.patterns.itemsets.Itemset;
import org.adit.server.mining.patterns.itemsets.Itemsets;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.adit.server.mining.patterns.itemsets.SetTable;
import org.adit.server.service.report.DetailsOption;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/**
 * What itemsets, associations and refresh find.
 *
 * @param update null unless the result is stored
 */
record BasketFindings(Found patterns, @Nullable Update update) {
    /** In each kind, {@code names} are those of the items, and {@code minCount} is 0 if there is no threshold. */
    sealed interface Found permits FoundItemsets, FoundRules, TestedRules {}

    record FoundItemsets(
            Itemsets all,
            Listing listing,
            Listing.Page<Itemset> page,
            Kind kind,
            List<String> names,
            int minCount,
            BasketStatistics baskets)
            implements Found {
        static FoundItemsets choose(
                Itemsets all,
                Listing listing,
                Kind kind,
                List<String> names,
                int minCount,
                BasketStatistics baskets,
                Reporter reporter) {
            String remedies = kind == Kind.FREQUENT
                    ? "--kind closed, --max-length N, "
                    : kind == Kind.CLOSED ? "--kind maximal, " : "";
            Listing.Page<Itemset> page =
                    listing.choose(all, all, false, ItemsetReport.nounOf(kind), remedies, reporter);
            return new FoundItemsets(all, listing, page, kind, names, minCount, baskets);
        }
    }

    /** @param sets the itemsets that the sides of a rule refer to */
    record FoundRules(
            Associations all,
            Listing listing,
            Listing.Page<Associations.Rule> page,
            BigDecimal minConfidence,
            Ranking ranking,
            SetTable sets,
            List<String> names,
            int minCount,
            BasketStatistics baskets)
            implements Found {}

    /** @param context the items that describe a basket and are not its content */
    record TestedRules(
            Shortlist<TestedRule> list,
            RuleFinder.Outcome search,
            Ranking ranking,
            DetailsOption details,
            List<String> names,
            BitSet context,
            int minCount,
            BasketStatistics baskets)
            implements Found {
        TestedRules shownBy(Listing listing) {
            Shortlist<TestedRule> fewer = Shortlist.of(
                    list.shown(),
                    listing.mostFindings(list.subject().isPresent()),
                    list.subject(),
                    list.alpha(),
                    listing);
            return new TestedRules(fewer, search, ranking, details, names, context, minCount, baskets);
        }
    }

    /**
     * How a stored result was brought up to date.
     *
     * @param table the one that the result follows
     * @param border the number of sets in the negative border, which findings do not have
     * @param recounted the number of sets that had to be counted in old rows
     */
    record Update(TableName name, String table, RowsRead read, long border, long recounted) {}

    /** Which rows of the table an update read. */
    sealed interface RowsRead permits AllRows, ChangedRows {}

    /** Why every row was read. */
    enum AllRows implements RowsRead {
        FIRST_TIME,
        TABLE_REPLACED,
        SAMPLED,
        HOLDS_FINDINGS
    }

    /** @param sharingBaskets the old rows that are in the same basket as a changed one */
    record ChangedRows(long appended, long deleted, long sharingBaskets) implements RowsRead {}
}
