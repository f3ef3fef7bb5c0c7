package org.adit.server.service.patterns;

import java.util.List;
import java.util.Map;
import org.adit.protocol.ColumnType;
import org.adit.protocol.TableInfo;
import org.adit.protocol.result.Result;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Transactions;
import org.adit.server.mining.patterns.sequences.Gaps;
import org.adit.server.mining.patterns.sequences.OrderFinder;
import org.adit.server.mining.patterns.sequences.Sequence;
import org.adit.server.mining.patterns.sequences.SequenceMiner;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;

public final class SequencesVerb implements Verb<SequencesQuery, SequenceFindings> {
    @Override
    public Usage usage() {
        return Usage.of(
                        "sequences",
                        "Find what many customers do in the same order.",
                        "adit sequences examples/purchases.csv",
                        "adit sequences examples/purchases.csv --min-support 0.05 --min-length 2",
                        "adit sequences clicks --id user --time at --item page --min-count 100 --max-gap 30min")
                .withNote(
                        "The default answer is the few orders that hold beyond chance. A threshold, --top, --all or --count-only asks for every pattern.");
    }

    @Override
    public Class<SequencesQuery> queryType() {
        return SequencesQuery.class;
    }

    @Override
    public SequenceFindings run(SequencesQuery query, Context context) {
        Listing listing = query.options().threshold().isEmpty() && !query.wantsFindings()
                ? query.listing().withoutThreshold()
                : query.listing();
        BasketSource.Opened table = query.source().open(context, true);
        BasketLayout.ByItem shape = (BasketLayout.ByItem) table.shape();
        Gaps limits = gaps(query.gaps(), shape.times(), table.table().data().table());
        Transactions visits = Transactions.of(table.rows(), shape, true, table.taxonomy(), context.budget());
        List<String> names = visits.baskets().names();
        ItemTables.warnOfSpellings(table.taxonomy(), names, context.reporter());
        if (query.wantsFindings()) {
            return findings(query, table, visits, limits, context);
        }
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
        return new SequenceFindings.FoundSequences(
                miner, listing, page, names, minCount, statistics(visits, shape, page.isEmpty()));
    }

    private static Gaps gaps(GapOptions options, List<String> times, TableInfo table) {
        if (times.isEmpty() || table.column(times.getFirst()).distinct() == 0) {
            return options.gaps(ColumnType.NUMBER, "the order of the rows");
        }
        return times.size() == 1
                ? options.gaps(table.column(times.getFirst()).type(), times.getFirst())
                : options.gaps(ColumnType.TIMESTAMP, String.join(" with ", times));
    }

    private static SequenceFindings findings(
            SequencesQuery query, BasketSource.Opened table, Transactions visits, Gaps limits, Context context) {
        FindingOptions options = query.findings();
        List<String> names = visits.baskets().names();
        Constraints constraints = options.narrow(query.options().constraints(names, context.reporter()), names);
        SetFilter filter = new SetFilter(constraints, table.taxonomy(), names)
                .exclude(Placeholders.among(names, constraints, context.reporter()));
        int minCount = FindingOptions.minCount(query.options(), visits.ids());
        int most = query.listing().mostFindings(options.about() != null);
        OrderFinder.Outcome outcome = new OrderFinder(
                        visits,
                        limits,
                        minCount,
                        filter,
                        table.shape().contextAmong(names),
                        options.level(),
                        context.miningContext())
                .find(most + 1);
        return new SequenceFindings.TestedOrders(
                Shortlist.of(outcome.orders(), most, options.subject(names), options.level(), query.listing()),
                names,
                outcome.minCount(),
                outcome.minCount() > minCount,
                statistics(visits, table.shape(), outcome.orders().isEmpty()));
    }

    /** The highest count takes a pass over the items, and only the hint of an empty answer needs it. */
    private static BasketStatistics statistics(Transactions visits, BasketLayout shape, boolean isEmpty) {
        return new BasketStatistics(true, visits.ids(), visits.emptyIds(), isEmpty ? visits.highestCount() : 0, shape);
    }

    @Override
    public Result report(SequenceFindings found) {
        return SequenceReport.of(found);
    }

    @Override
    public Map<String, Object> optionsForTerminal(SequencesQuery query) {
        return query.wantsFindings() ? Map.of() : query.listing().optionsForTerminal();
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
