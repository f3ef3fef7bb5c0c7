package org.adit.server.service.patterns;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import org.adit.protocol.result.CsvLines;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.jspecify.annotations.Nullable;

/** Itemsets as a result. */
final class ItemsetReport {
    static final List<Field> FIELDS = List.of(
            Field.of("items", Field.Style.ITEMS),
            Field.of("count", Field.Style.COUNT),
            Field.of("support", Field.Style.PERCENT));
    static final List<String> COLUMNS = FIELDS.stream().map(Field::name).toList();

    private ItemsetReport() {}

    static String nounOf(Kind kind) {
        return kind == Kind.FREQUENT ? "itemset" : kind + " itemset";
    }

    static Result of(BasketFindings.FoundItemsets found, Result.Builder result) {
        PatternReport common = new PatternReport(found.baskets(), found.minCount());
        common.introduce(result);
        found.listing()
                .introduce(found.page(), nounOf(found.kind()), common.scope(), "the most frequent first", result);
        if (found.page().isEmpty()) {
            common.hint("", result);
        }
        if (!found.listing().listsRows()) {
            return result.build();
        }
        FIELDS.forEach(field -> result.field(field.name(), field.style()));
        if (found.page().shown() != null) {
            return result.build(rows(found));
        }
        return result.build(new CsvLines() {
            @Override
            public Iterator<List<@Nullable Object>> iterator() {
                return rows(found).iterator();
            }

            @Override
            public Iterable<ByteBuffer> lines() {
                return ItemsetLines.of(
                        found.all(), found.names(), found.baskets().size());
            }
        });
    }

    static Iterable<List<@Nullable Object>> rows(BasketFindings.FoundItemsets found) {
        return Rows.map(
                found.page().from(found.all()),
                set -> Rows.of(
                        set.names(found.names()),
                        (long) set.count(),
                        (double) set.count() / found.baskets().size()));
    }
}
