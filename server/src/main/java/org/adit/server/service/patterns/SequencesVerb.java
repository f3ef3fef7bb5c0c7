package org.adit.server.service.patterns;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.adit.protocol.ColumnType;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.SetFilter;
import org.adit.server.mining.patterns.baskets.Transactions;
import org.adit.server.mining.patterns.sequences.Gaps;
import org.adit.server.mining.patterns.sequences.Sequence;
import org.adit.server.mining.patterns.sequences.SequenceMiner;
import org.adit.server.service.report.Listing;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "sequences",
        header = "Find what many customers do in the same order.",
        footer = {
            "%nWithout a threshold, the 20 most frequent are shown.",
            "%nExamples:",
            "  adit sequences examples/purchases.csv --min-support 0.05 --min-length 2",
            "  adit sequences clicks --id user --time at --item page --min-count 100 --max-gap 30min"
        })
public final class SequencesVerb implements Verb {
    @Mixin
    private BasketSource source = new BasketSource();

    @Mixin
    private PatternOptions options = new PatternOptions();

    @Mixin
    private GapOptions gaps = new GapOptions();

    @Mixin
    private Listing listing = new Listing();

    @Override
    public Result run(Context context) {
        listing.check();
        options.check();
        if (options.threshold().isEmpty()) {
            listing.doWithoutThreshold();
        }
        BasketSource.Opened table = source.open(context, true);
        BasketLayout.ByItem shape = (BasketLayout.ByItem) table.shape();
        String time = shape.time();
        boolean isTimed =
                time != null && table.table().data().table().column(time).distinct() > 0;
        Gaps limits = time != null && isTimed
                ? gaps.gaps(table.table().data().table().column(time).type(), time)
                : gaps.gaps(ColumnType.NUMBER, "the order of the rows");
        Transactions visits = Transactions.of(table.rows(), shape, true, table.taxonomy());
        List<String> names = visits.baskets().names();
        ItemTables.warnIfUnrelated(table.taxonomy(), names, context.reporter());
        int minCount = options.threshold()
                .map(threshold -> threshold.countOf(visits.ids()))
                .orElse(0);
        SequenceMiner miner = new SequenceMiner(
                visits,
                limits,
                Math.max(1, minCount),
                new SetFilter(options.constraints(names, context.reporter()), table.taxonomy(), names),
                context.miningContext());
        Listing.Page<Sequence> page = listing.choose(miner, miner, false, "pattern", "--max-length N, --max-gap T, ");
        Census census = new Census(
                "sequence",
                visits.ids(),
                visits.emptyIds(),
                page.isEmpty() ? visits.highestCount() : 0,
                Optional.of("Each " + shape.id() + " is a sequence of the values of " + shape.item() + ", by "
                                + Objects.requireNonNullElse(time, "the order of the rows") + ".")
                        .filter(sentence -> !shape.id().equals(ItemColumns.SEQUENCE)));
        Result.Builder result = Result.builder();
        census.introduce(minCount, result);
        listing.introduce(page, "pattern", census.scope(minCount), "the most frequent first", result);
        if (page.isEmpty()) {
            census.hint(minCount, "", result);
        }
        return !listing.listsRows()
                ? result.build()
                : result.field("sequence", Field.Style.ITEMS)
                        .field("count", Field.Style.COUNT)
                        .field("support", Field.Style.PERCENT)
                        .build(Rows.map(
                                page.shown() != null ? page.shown() : miner.each(),
                                pattern -> Rows.of(
                                        pattern.names(names),
                                        (long) pattern.count(),
                                        (double) pattern.count() / visits.ids())));
    }

    @Override
    public Map<String, Object> adaptToTerminal() {
        return listing.adaptToTerminal();
    }

    @Override
    public List<String> otherSources() {
        return source.otherSources();
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    @Override
    public Effort effort() {
        return Effort.SEARCH;
    }
}
