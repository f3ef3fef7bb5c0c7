package org.adit.server.service.source;

import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Reporter;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.formula.RowFunction;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.derive.ComputedColumn;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Table;

/** Makes one table of the rows of two, with the columns that both have and one more that says where a row is from. */
public final class StackedTables {
    /** No user's column has such a name. */
    private static final String ORIGIN = "\0is from the baseline";

    public static final Cover FROM_BASELINE = Cover.select(Condition.of(ORIGIN, Operator.EQUAL, Value.of(1)));
    public static final Cover FROM_SOURCE = Cover.select(Condition.of(ORIGIN, Operator.EQUAL, Value.of(0)));

    private StackedTables() {}

    static List<String> ownColumns(Table stacked) {
        return stacked.info().columnNames().stream()
                .filter(name -> !name.equals(ORIGIN))
                .toList();
    }

    /** Every column is encoded again, so that both tables' rows fall into the same bins. The result lasts as long as the context. */
    static Table of(Table source, Table baseline, Context context) {
        IngestContext ingest = context.forIngest(context.temporaryFolder());
        List<ColumnInfo> shared = source.info().columns().stream()
                .filter(column -> Spelling.match(column.name(), baseline.info().columnNames())
                        .isPresent())
                .toList();
        List<String> lone = Stream.of(List.of(source, baseline), List.of(baseline, source))
                .flatMap(pair -> pair.getFirst().info().columnNames().stream()
                        .filter(name -> Spelling.match(
                                        name, pair.getLast().info().columnNames())
                                .isEmpty()))
                .toList();
        if (shared.isEmpty()) {
            throw Arguments.bad(source.info().name() + " and " + baseline.info().name()
                    + " have no column in common; give two exports of one table");
        }
        if (!lone.isEmpty()) {
            context.reporter()
                    .warn("left out the columns that only one of the two sources has: "
                            + Wording.list(lone, lone.size()));
        }
        Table stacked;
        try (ComputedColumn origin =
                ComputedColumn.of(List.of(constant(source, 0), constant(baseline, 1)), ColumnType.NUMBER, ingest)) {
            stacked = context.resources()
                    .keep(Table.ofParts(
                            source.info().name(),
                            new ColumnInfo(ORIGIN, ColumnType.NUMBER, origin.distinct(), 0),
                            origin.parts()));
        }
        for (ColumnInfo column : shared) {
            ColumnInfo other = baseline.info().column(column.name());
            ColumnType type = commonType(column, other, context.reporter());
            RowFunction copy = row -> row[0] == null || type != ColumnType.TEXT ? row[0] : Value.of(row[0].toString());
            try (ComputedColumn both = ComputedColumn.of(
                    List.of(
                            new ComputedColumn.Piece(source, List.of(column.name()), copy),
                            new ComputedColumn.Piece(baseline, List.of(other.name()), copy)),
                    type,
                    ingest)) {
                stacked = context.resources()
                        .keep(both.addTo(stacked, column.name(), stacked.info().version()));
            }
        }
        return stacked;
    }

    /** A function of some column is computed once for each of its values, and not for each row. */
    private static ComputedColumn.Piece constant(Table table, long value) {
        return new ComputedColumn.Piece(
                table,
                List.of(Collections.min(table.info().columns(), Comparator.comparingLong(ColumnInfo::distinct))
                        .name()),
                row -> Value.of(value));
    }

    private static ColumnType commonType(ColumnInfo one, ColumnInfo other, Reporter reporter) {
        if (one.type() == other.type() || one.distinct() == 0 || other.distinct() == 0) {
            return one.distinct() == 0 ? other.type() : one.type();
        }
        if (EnumSet.of(one.type(), other.type()).equals(EnumSet.of(ColumnType.DATE, ColumnType.TIMESTAMP))) {
            return ColumnType.TIMESTAMP;
        }
        reporter.warn(one.name() + " holds " + one.type().plural() + " in the source and "
                + other.type().plural() + " in the baseline, so both are compared as text; set its type with --type");
        return ColumnType.TEXT;
    }
}
