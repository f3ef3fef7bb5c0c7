package org.adit.server.engine.rows;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.server.storage.Codes;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.SegmentRows;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.Table;
import org.roaringbitmap.IntIterator;
import org.roaringbitmap.RoaringBitmap;

/** Some rows of a table, for a miner that reads their values itself. They may include rows that have been deleted. */
public final class RowSelection {
    private final Table table;
    private final List<SegmentRows> parts;

    /** How a table differs from an earlier version of itself. */
    public record Change(RowSelection kept, RowSelection appended, RowSelection deleted) {}

    private RowSelection(Table table, List<SegmentRows> parts) {
        this.table = table;
        this.parts = parts.stream().filter(part -> part.count() > 0).toList();
    }

    public static RowSelection allOf(Table table) {
        return new RowSelection(table, SegmentRows.allOf(table));
    }

    /**
     * The rows that were kept, appended and deleted since a version, or empty if the table has no record of that
     * version.
     */
    public static Optional<Change> changeSince(String version, Table table) {
        List<SegmentRows> all = SegmentRows.allOf(table);
        return table.marks().stream()
                .filter(mark -> mark.version().equals(version))
                .findFirst()
                .map(mark -> new Change(
                        new RowSelection(table, SegmentRows.between(all, 0, mark.survivors())),
                        new RowSelection(table, SegmentRows.between(all, mark.survivors(), Long.MAX_VALUE)),
                        new RowSelection(table, mark.removed())));
    }

    public int count() {
        return SegmentRows.count(parts);
    }

    public CodedColumn column(String name) {
        return new CodedColumn(parts, position(name));
    }

    private int position(String column) {
        return table.info().columns().indexOf(table.info().column(column));
    }

    public RowSelection none() {
        return new RowSelection(table, List.of());
    }

    public RowSelection and(RowSelection others) {
        return new RowSelection(
                table, Stream.concat(parts.stream(), others.parts.stream()).toList());
    }

    /**
     * The selected rows that are in a cover. A sample condition depends on a row's number, which is defined only if the
     * selection is the whole table.
     */
    public RowSelection meeting(Cover cover, Function<Table, CoverEvaluator> engines) {
        if (cover.equals(Cover.ALL)) {
            return this;
        }
        CoverEvaluator whole = engines.apply(table);
        return narrowed(part -> {
            if (count() == table.info().rows() && table.segments().contains(part.segment())) {
                return whole.rowsIn(table.segments().indexOf(part.segment()), cover);
            }
            try (CoverEvaluator alone = engines.apply(table.view(part.segment()))) {
                return alone.rowsIn(0, cover);
            }
        });
    }

    /** The selected rows that have one of these values. A segment whose dictionary has none of them is not scanned. */
    public RowSelection having(String column, List<Value> ascending) {
        return narrowed(part -> {
            StoredColumn stored = part.segment().column(position(column));
            BitSet wanted = codesOf(ascending, stored.dictionary());
            RoaringBitmap rows = new RoaringBitmap();
            if (!wanted.isEmpty()) {
                Codes codes = stored.codes();
                for (IntIterator candidates = part.rows().getIntIterator(); candidates.hasNext(); ) {
                    int row = candidates.next();
                    if (wanted.get(codes.get(row))) {
                        rows.add(row);
                    }
                }
            }
            return rows;
        });
    }

    private static BitSet codesOf(List<Value> ascending, Dictionary dictionary) {
        BitSet codes = new BitSet();
        for (Value value : ascending) {
            if (dictionary.size() == 0 || value.compareTo(dictionary.value(dictionary.size())) > 0) {
                break;
            }
            int code = dictionary.ceiling(value);
            if (dictionary.value(code).equals(value)) {
                codes.set(code);
            }
        }
        return codes;
    }

    private RowSelection narrowed(Function<SegmentRows, RoaringBitmap> rows) {
        return new RowSelection(
                table,
                parts.stream()
                        .map(part -> new SegmentRows(part.segment(), RoaringBitmap.and(part.rows(), rows.apply(part))))
                        .toList());
    }
}
