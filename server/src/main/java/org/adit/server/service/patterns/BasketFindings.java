package org.adit.server.service.patterns;

import java.math.BigDecimal;
import java.util.List;
import org.adit.protocol.Reporter;
import org.adit.server.mining.patterns.associations.Associations;
import org.adit.server.mining.patterns.associations.Ranking;
import org.adit.server.mining.patterns.itemsets.Itemset;
import org.adit.server.mining.patterns.itemsets.Itemsets;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.adit.server.mining.patterns.itemsets.SetTable;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/**
 * What itemsets, associations and refresh find.
 *
 * @param update null unless the result is stored
 */
record BasketFindings(Found patterns, @Nullable Update update) {
    /** In both kinds, {@code names} are those of the items, and {@code minCount} is 0 if there is no threshold. */
    sealed interface Found permits FoundItemsets, FoundRules {}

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

    /**
     * How a stored result was brought up to date.
     *
     * @param table the one that the result follows
     * @param border the number of sets in the negative border
     * @param recounted the number of sets that had to be counted in old rows
     */
    record Update(TableName name, String table, RowsRead read, long border, long recounted) {}

    /** Which rows of the table an update read. */
    sealed interface RowsRead permits AllRows, ChangedRows {}

    /** Why every row was read. */
    enum AllRows implements RowsRead {
        FIRST_TIME,
        TABLE_REPLACED,
        SAMPLED
    }

    /** @param sharingBaskets the old rows that are in the same basket as a changed one */
    record ChangedRows(long appended, long deleted, long sharingBaskets) implements RowsRead {}
}
