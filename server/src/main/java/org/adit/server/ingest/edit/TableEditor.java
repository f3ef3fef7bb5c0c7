package org.adit.server.ingest.edit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.Bins;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.cell.Units;
import org.adit.server.storage.Dictionaries;
import org.adit.server.storage.Dictionary;
import org.adit.server.storage.Mark;
import org.adit.server.storage.Notes;
import org.adit.server.storage.Segment;
import org.adit.server.storage.SegmentRows;
import org.adit.server.storage.SegmentWriter;
import org.adit.server.storage.StoredColumn;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableChange;
import org.roaringbitmap.RoaringBitmap;

/** Makes the next version of a stored table by adding or removing rows. Untouched segments stay as they are. */
public final class TableEditor {
    /** Fewer similar segments than this are not worth rewriting. */
    private static final int MIN_MERGED = 4;

    private static final long MAX_EXACT_IN_DOUBLE = 1L << 53;

    private final Table table;
    private final List<String> names;
    private final List<ColumnPlan> aligned = new ArrayList<>();
    private final TableChange change;
    private final IngestContext context;
    private List<Mark> marks = List.of();

    /** The table is the current version, and {@code bins} are those of each of its columns. */
    public TableEditor(Table table, List<Bins> bins, TableChange change, IngestContext context) {
        this.table = table;
        this.names = table.info().columnNames();
        this.change = change;
        this.context = context;
        change.annotate(table.notes());
        for (ColumnInfo column : table.info().columns()) {
            boolean isUntyped = table.notes().all(Notes.Kind.UNTYPED).containsKey(column.name());
            aligned.add(new ColumnPlan(
                            column.name(),
                            isUntyped ? null : column.type(),
                            bins.get(aligned.size()),
                            table.info().rows())
                    .inUnit(
                            column.distinct() == 0
                                    ? null
                                    : table.notes().all(Notes.Kind.UNIT).getOrDefault(column.name(), ""))
                    .withMarkers(table.notes().all(Notes.Kind.MISSING_MARKERS).getOrDefault(column.name(), "")));
        }
    }

    /**
     * Goes on recording how the table differs from these earlier versions of it, so that results mined from them can be
     * refreshed. Versions of other tables are ignored.
     */
    public TableEditor trackingVersions(Set<String> versions) {
        marks = table.marks().stream()
                .filter(mark -> versions.contains(mark.version()))
                .toList();
        return this;
    }

    /** How to write rows that are to be appended. */
    public List<ColumnPlan> plans() {
        return aligned;
    }

    /** Publishes the table with the written rows at its end, and returns their number. */
    public int append(Consumer<SegmentWriter> rows) {
        Segment added = change.write(segment -> {
            rows.accept(segment);
            change.annotate(notesAfter(segment.notes()));
        });
        if (table.info().rows() + added.rows() > Limits.MAX_ROWS) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    table.info().name() + " would pass the limit of " + Wording.count(Limits.MAX_ROWS, "row")
                            + "; start another table");
        }
        List<Segment> segments = new ArrayList<>(table.segments());
        segments.add(added);
        List<ColumnInfo> columns = eachColumn(position -> {
            ColumnInfo old = table.info().columns().get(position);
            StoredColumn stored = added.column(position);
            List<Dictionary> before = dictionaries(table.segments(), position);
            refuseRounding(old.name(), dictionaries(segments, position));
            return new ColumnInfo(
                    old.name(),
                    aligned.get(position).type() == null
                            ? stored.dictionary().encoding().type()
                            : old.type(),
                    old.distinct() + Dictionaries.countNew(stored.dictionary(), before),
                    old.missing() + stored.layout().get(Dictionary.MISSING).rows());
        });
        publish(columns, withTailMerged(segments));
        return added.rows();
    }

    /**
     * A column that had no values takes its unit from the new rows, and stays untyped only if they are too. One that had
     * bare numbers takes the first currency, so that a second is refused.
     */
    private Notes notesAfter(Notes added) {
        Map<String, String> units = new HashMap<>(table.notes().all(Notes.Kind.UNIT));
        for (ColumnPlan plan : aligned) {
            String unit = added.all(Notes.Kind.UNIT).get(plan.name());
            if (plan.unit() == null || (plan.unit().isEmpty() && unit != null && !Units.isPercentage(unit))) {
                units.compute(plan.name(), (name, old) -> unit);
            }
        }
        return table.notes().with(Notes.Kind.UNIT, units).with(Notes.Kind.UNTYPED, added.all(Notes.Kind.UNTYPED));
    }

    /** Merging would turn integers into doubles, so the two may meet only where that changes no value. */
    private static void refuseRounding(String column, List<Dictionary> dictionaries) {
        boolean fractions = dictionaries.stream()
                .anyMatch(values -> values.size() > 0 && values.encoding() == Dictionary.Encoding.FLOAT64);
        for (Dictionary values : dictionaries) {
            if (fractions
                    && values.size() > 0
                    && values.encoding() == Dictionary.Encoding.INT64
                    && (values.bits(1) < -MAX_EXACT_IN_DOUBLE || values.bits(values.size()) > MAX_EXACT_IN_DOUBLE)) {
                throw new AditException(
                        ErrorCode.TYPE_MISMATCH,
                        column
                                + " would have both fractions and integers beyond 15 digits, which it cannot hold exactly; correct the file");
            }
        }
    }

    /**
     * Merges the last segments from the first one that is no larger than all after it. Sizes then halve along the
     * table, so it has few segments, and a row is rewritten only when its segment doubles.
     */
    private List<Segment> withTailMerged(List<Segment> segments) {
        long after = segments.stream().mapToLong(Segment::rows).sum();
        for (int first = 0; first + MIN_MERGED <= segments.size(); first++) {
            after -= segments.get(first).rows();
            if (segments.get(first).rows() <= after) {
                List<Segment> merged = new ArrayList<>(segments.subList(0, first));
                merged.add(rewrite(
                        segments.subList(first, segments.size()).stream()
                                .map(SegmentRows::whole)
                                .toList(),
                        first == 0));
                return merged;
            }
        }
        return segments;
    }

    /** Publishes the table with only these rows of each segment. */
    public void keep(IntFunction<RoaringBitmap> rowsOfSegment) {
        List<Segment> segments = new ArrayList<>();
        List<SegmentRows> removed = new ArrayList<>();
        for (int i = 0; i < table.segments().size(); i++) {
            Segment segment = table.segments().get(i);
            RoaringBitmap rows = rowsOfSegment.apply(i);
            removed.add(new SegmentRows(segment, RoaringBitmap.flip(rows, 0L, segment.rows())));
            if (rows.getCardinality() == segment.rows()) {
                segments.add(segment);
            } else if (!rows.isEmpty()) {
                segments.add(rewrite(
                        List.of(new SegmentRows(segment, rows)),
                        table.segments().size() == 1));
            }
        }
        rememberRemoved(removed);
        publish(
                eachColumn(position -> {
                    ColumnInfo old = table.info().columns().get(position);
                    List<Dictionary> values = dictionaries(segments, position);
                    return new ColumnInfo(
                            old.name(),
                            old.type(),
                            IntStream.range(0, values.size())
                                    .mapToLong(i -> Dictionaries.countNew(values.get(i), values.subList(0, i)))
                                    .sum(),
                            segments.stream()
                                    .mapToLong(segment -> segment.column(position)
                                            .layout()
                                            .get(Dictionary.MISSING)
                                            .rows())
                                    .sum());
                }),
                segments);
    }

    /**
     * Saves the removed rows that a tracked version had. Rows keep their order, so those of such a version come first,
     * both in the table and among the removed ones.
     */
    private void rememberRemoved(List<SegmentRows> removed) {
        List<SegmentRows> needed = SegmentRows.between(
                removed, 0, marks.stream().mapToLong(Mark::survivors).max().orElse(0));
        if (!needed.isEmpty()) {
            Segment kept = rewrite(needed, true);
            marks = marks.stream()
                    .map(mark ->
                            mark.without(kept, SegmentRows.count(SegmentRows.between(removed, 0, mark.survivors()))))
                    .toList();
        }
    }

    private void publish(List<ColumnInfo> columns, List<Segment> segments) {
        context.workers().cancellation().check();
        change.publish(columns, segments, marks);
    }

    private Segment rewrite(List<SegmentRows> inputs, boolean alone) {
        return change.write(target ->
                SegmentMerger.merge(inputs, names, alone ? ColumnPlan.alone(names) : aligned, target, context));
    }

    private List<ColumnInfo> eachColumn(IntFunction<ColumnInfo> description) {
        ColumnInfo[] columns = new ColumnInfo[names.size()];
        context.workers().forEach(columns.length, position -> columns[position] = description.apply(position));
        return List.of(columns);
    }

    private static List<Dictionary> dictionaries(List<Segment> segments, int position) {
        return segments.stream()
                .map(segment -> segment.column(position).dictionary())
                .toList();
    }
}
