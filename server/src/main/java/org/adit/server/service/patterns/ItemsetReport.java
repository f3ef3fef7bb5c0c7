package org.adit.server.service.patterns;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.adit.protocol.result.CsvLines;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.patterns.itemsets.Itemset;
import org.adit.server.mining.patterns.itemsets.Itemsets;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.adit.server.service.report.Listing;
import org.jspecify.annotations.Nullable;

/** Itemsets as a result. */
final class ItemsetReport {
    static final List<String> COLUMNS = List.of("items", "count", "support");

    private ItemsetReport() {}

    /** {@code minCount} is 0 if there is no threshold. */
    static Result of(
            Itemsets itemsets,
            List<String> names,
            Kind kind,
            int minCount,
            Census census,
            Listing listing,
            Result.Builder result) {
        String noun = kind == Kind.FREQUENT ? "itemset" : kind + " itemset";
        Listing.Page<Itemset> page = listing.choose(
                itemsets,
                itemsets,
                false,
                noun,
                kind == Kind.FREQUENT
                        ? "--kind closed, --max-length N, "
                        : kind == Kind.CLOSED ? "--kind maximal, " : "");
        census.introduce(minCount, result);
        listing.introduce(page, noun, census.scope(minCount), "the most frequent first", result);
        if (page.isEmpty()) {
            census.hint(minCount, "", result);
        }
        if (!listing.listsRows()) {
            return result.build();
        }
        result.field("items", Field.Style.ITEMS)
                .field("count", Field.Style.COUNT)
                .field("support", Field.Style.PERCENT);
        Function<Itemset, List<@Nullable Object>> row =
                set -> Rows.of(set.names(names), (long) set.count(), (double) set.count() / census.size());
        if (page.shown() != null) {
            return result.build(Rows.map(page.shown(), row));
        }
        return result.build(new CsvLines() {
            @Override
            public Iterator<List<@Nullable Object>> iterator() {
                return Rows.map(itemsets.each(), row).iterator();
            }

            @Override
            public Iterable<ByteBuffer> lines() {
                byte[][] cells = ItemsetLines.spell(names);
                return itemsets.<ByteBuffer>stream(outlet -> new ItemsetLines(cells, census.size(), outlet));
            }
        });
    }
}
