package org.adit.server.service.patterns;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnType;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Rows;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.service.source.SmallTable;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;

/** The table that holds stored itemsets or rules, with what a refresh needs as its attachment. */
final class PatternTable {
    private final List<Field> fields;
    private final String noun;
    private final SmallTable table;

    /** Fails if the name is that of another kind of table. {@code noun} is what messages call a row. */
    PatternTable(TableName name, List<Field> fields, String noun, Context context) {
        this.fields = fields;
        this.noun = noun;
        this.table = new SmallTable(
                name,
                fields.stream()
                        .map(field -> field.style() == Field.Style.ITEMS
                                ? new Heading(field.name(), null, ColumnType.TEXT)
                                : new Heading(field.name(), ColumnType.NUMBER, ColumnType.NUMBER))
                        .toList(),
                context);
        table.requireReplaceable();
    }

    void store(BasketFindings.Found patterns, StoredLattice stored) {
        Iterable<List<@Nullable Object>> cells = switch (patterns) {
            case BasketFindings.FoundItemsets found -> ItemsetReport.rows(found);
            case BasketFindings.FoundRules found -> AssociationReport.rows(found);
            case BasketFindings.TestedRules found -> TestedRulesReport.rows(found);
        };
        Iterable<List<Object>> rows = Rows.map(
                cells,
                row -> IntStream.range(0, row.size())
                        .mapToObj(field -> Objects.<Object>requireNonNullElse(
                                fields.get(field).readable(row.get(field)), ""))
                        .toList());
        table.store(noun, rows, change -> change.attach(stored.encode(), stored.version()));
    }
}
