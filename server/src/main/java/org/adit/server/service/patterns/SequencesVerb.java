package org.adit.server.service.patterns;

import java.util.List;
import java.util.Map;
import org.adit.protocol.ColumnType;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Patterns;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Transactions;
import org.adit.server.mining.patterns.sequences.Gaps;
import org.adit.server.mining.patterns.sequences.Sequence;
import org.adit.server.mining.patterns.sequences.SequenceMiner;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;

public final class SequencesVerb implements Verb<SequencesQuery, SequencesVerb.FoundSequences> {
    /**
     * The frequent sequential patterns.
     *
     * @param names of the items
     * @param minCount 0 if there is no threshold
     */
    record FoundSequences(
            Patterns<Sequence> all,
            Listing listing,
            Listing.Page<Sequence> page,
            List<String> names,
            int minCount,
            BasketStatistics sequences) {}

    @Override
    public Usage usage() {
        return Usage.of(
                        "sequences",
                        "Find what many customers do in the same order.",
                        "adit sequences examples/purchases.csv --min-support 0.05 --min-length 2",
                        "adit sequences clicks --id user --time at --item page --min-count 100 --max-gap 30min")
                .withNote("Without a threshold, the 20 most frequent are shown.");
    }

    @Override
    public Class<SequencesQuery> queryType() {
        return SequencesQuery.class;
    }

    @Override
    public FoundSequences run(SequencesQuery query, Context context) {
        Listing listing =
                query.options().threshold().isEmpty() ? query.listing().withoutThreshold() : query.listing();
        BasketSource.Opened table = query.source().open(context, true);
        BasketLayout.ByItem shape = (BasketLayout.ByItem) table.shape();
        String time = shape.time();
        boolean isTimed =
                time != null && table.table().data().table().column(time).distinct() > 0;
        Gaps limits = time != null && isTimed
                ? query.gaps().gaps(table.table().data().table().column(time).type(), time)
                : query.gaps().gaps(ColumnType.NUMBER, "the order of the rows");
        Transactions visits = Transactions.of(table.rows(), shape, true, table.taxonomy(), context.budget());
        List<String> names = visits.baskets().names();
        ItemTables.warnOfSpellings(table.taxonomy(), names, context.reporter());
        int minCount = query.options()
                .threshold()
                .map(threshold -> threshold.countOf(visits.ids()))
                .orElse(0);
        SequenceMiner miner = new SequenceMiner(
                visits,
                limits,
                Math.max(1, minCount),
                new SetFilter(query.options().constraints(names, context.reporter()), table.taxonomy(), names),
                context.miningContext());
        Listing.Page<Sequence> page =
                listing.choose(miner, miner, false, "pattern", "--max-length N, --max-gap T, ", context.reporter());
        BasketStatistics sequences = new BasketStatistics(
                true, visits.ids(), visits.emptyIds(), page.isEmpty() ? visits.highestCount() : 0, shape);
        return new FoundSequences(miner, listing, page, names, minCount, sequences);
    }

    @Override
    public Result report(FoundSequences found) {
        Result.Builder result = Result.builder();
        PatternReport common = new PatternReport(found.sequences(), found.minCount());
        common.introduce(result);
        found.listing().introduce(found.page(), "pattern", common.scope(), "the most frequent first", result);
        if (found.page().isEmpty()) {
            common.hint("", result);
        }
        if (!found.listing().listsRows()) {
            return result.build();
        }
        return result.field("sequence", Field.Style.ITEMS)
                .field("count", Field.Style.COUNT)
                .field("support", Field.Style.PERCENT)
                .build(Rows.map(
                        found.page().from(found.all()),
                        pattern -> Rows.of(
                                pattern.names(found.names()),
                                (long) pattern.count(),
                                (double) pattern.count() / found.sequences().size())));
    }

    @Override
    public Map<String, Object> optionsForTerminal(SequencesQuery query) {
        return query.listing().optionsForTerminal();
    }

    @Override
    public List<String> otherSources(SequencesQuery query) {
        return query.source().otherSources();
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    @Override
    public Effort effort(SequencesQuery query) {
        return Effort.SEARCH;
    }
}
