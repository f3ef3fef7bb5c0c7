package org.adit.server.ingest.spill;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntUnaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;

/**
 * The columns and the row groups of one source file in a {@link Spill}. Only the methods that add
 * rows may be called by several threads.
 */
public final class SpilledFile {
    private final Spill spill;
    private final String name;
    private final String unit;
    private final List<Heading> headings = new ArrayList<>();
    private final Map<Integer, Long> constants = new HashMap<>();
    private final NavigableMap<Long, RowGroup> groups = new ConcurrentSkipListMap<>();
    private final Set<Integer> filled = ConcurrentHashMap.newKeySet();
    private final Map<String, Object> detected = new LinkedHashMap<>();
    private final Set<String> ofLists = new HashSet<>();
    private LongUnaryOperator lineOrigins = order -> 0;
    private boolean sparse;

    /** Rows that were spilled together: where the chunk of each column lies in the spill. */
    final class RowGroup {
        final int rows;

        private final long order;
        private final long[] positions;
        private final int firstLine;
        /** The position of the rows' line numbers in the spill, or -1 if they are consecutive. */
        private final long lines;

        private RowGroup(long order, int rows, long[] positions, IntUnaryOperator lineOfRow) {
            this.order = order;
            this.positions = positions;
            this.rows = rows;
            this.firstLine = lineOfRow.applyAsInt(0);
            this.lines = lineOfRow.applyAsInt(rows - 1) - firstLine == rows - 1 ? -1 : spillLines(rows, lineOfRow);
        }

        /** The chunk of one of the file's columns. A column that the file lacks is -1, and is empty. */
        ColumnChunk chunk(MemorySegment mapped, int column) {
            boolean written = column >= 0 && column < positions.length && !constants.containsKey(column);
            return new ColumnChunk(
                    mapped, written ? positions[column] : constants.getOrDefault(column, Spill.EMPTY_CHUNK), rows);
        }

        /** Such as "line 12". */
        String location(MemorySegment mapped, int row) {
            int line = lines < 0 ? firstLine + row : mapped.get(JAVA_INT_UNALIGNED, lines + (long) row * Integer.BYTES);
            return unit + " " + (lineOrigins.applyAsLong(order) + line);
        }

        SpilledFile file() {
            return SpilledFile.this;
        }
    }

    SpilledFile(Spill spill, String name, String unit) {
        this.spill = spill;
        this.name = name;
        this.unit = unit;
    }

    public String name() {
        return name;
    }

    public String unit() {
        return unit;
    }

    public int columns() {
        return headings.size();
    }

    /** Adds a column, which is empty in the rows so far, and returns its position. */
    public int addColumn(Heading heading) {
        if (headings.size() == Limits.MAX_COLUMNS) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    name + " has too many columns: the limit is " + Wording.count(Limits.MAX_COLUMNS, "column")
                            + "; leave some out of it");
        }
        headings.add(heading);
        return headings.size() - 1;
    }

    /** After the last row: adds a column with one value, unless there is one of this name. The name may end in {@code ::text}. */
    public void addConstant(String column, String value) {
        Heading parsed = Heading.parse(column);
        Heading heading = Heading.of(parsed.name(), parsed.marked());
        if (headings.stream().noneMatch(known -> known.name().equals(heading.name()))) {
            constants.put(
                    addColumn(heading),
                    spill.writeConstant(Heading.of(value, null).name()));
        }
    }

    /** Leaves out a column that has no values. */
    public void leaveOut(int column) {
        headings.set(column, Heading.of("", null));
    }

    public boolean followsHeaderless() {
        SpilledFile first = spill.files().getFirst();
        return !first.equals(this) && Objects.equals(first.detected.get("header"), false);
    }

    public String format() {
        return String.valueOf(detected.get("format"));
    }

    /** Notes that the source declares a column as numbers, so that its points are decimal points. */
    public void declareNumbers(int column) {
        redeclare(column, Heading::declaredAsNumbers);
    }

    /** Adds what a column's cells have shown to its heading. */
    public void redeclare(int column, UnaryOperator<Heading> change) {
        headings.set(column, change.apply(headings.get(column)));
    }

    /** Notes that the source names only the columns that have values, so that other files may have more. */
    public void markSparse() {
        sparse = true;
    }

    /** Says that the source types this column's cells as lists. */
    public void markAsLists(String column) {
        ofLists.add(column);
    }

    public boolean holdsLists(String column) {
        return ofLists.contains(column);
    }

    public boolean isSparse() {
        return sparse;
    }

    /** Records a fact for {@code describe}. */
    public void detected(String fact, Object value) {
        detected.put(fact, value);
    }

    public Map<String, Object> detected() {
        return detected;
    }

    public void warn(String message) {
        spill.context().reporter().warn(name + ": " + message);
    }

    /** Adds rows, which take their place among the others by {@code order}. */
    public void add(long order, CellBatch cells, ColumnChunkWriter writer) {
        long[] positions = new long[cells.columns()];
        if (cells.rows() > 0) {
            ByteBuffer chunks = writer.write(cells, positions);
            long start = spill.write(chunks);
            Arrays.setAll(positions, column -> positions[column] < 0 ? Spill.EMPTY_CHUNK : start + positions[column]);
        }
        addRows(order, cells.rows(), positions, cells::line);
    }

    /** Spills one column of a batch, and returns its position for {@link #addRows}. */
    public long write(ColumnValues values, int rows, ColumnChunkWriter writer) {
        return writer.write(values, rows).map(spill::write).orElse(Spill.EMPTY_CHUNK);
    }

    /** Adds rows whose columns have been written, which take their place among the others by {@code order}. */
    public void addRows(long order, int rows, long[] positions, IntUnaryOperator lineOfRow) {
        spill.count(name, rows);
        if (rows > 0) {
            IntStream.range(0, positions.length)
                    .filter(column -> positions[column] != Spill.EMPTY_CHUNK)
                    .forEach(filled::add);
            groups.put(order, new RowGroup(order, rows, positions, lineOfRow));
        }
    }

    private long spillLines(int rows, IntUnaryOperator lineOfRow) {
        ByteBuffer lines = ByteBuffer.allocate(rows * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, rows).map(lineOfRow).forEach(lines::putInt);
        return spill.write(lines.flip());
    }

    /**
     * Sets what to add to a row group's line numbers, by its {@code order}. A parallel reader knows this only at the
     * end.
     */
    public void setLineOrigins(LongUnaryOperator origins) {
        lineOrigins = origins;
    }

    /** Whether any cell of the column has a value. */
    public boolean isFilled(int column) {
        return filled.contains(column) || constants.containsKey(column);
    }

    public List<Heading> headings() {
        return headings;
    }

    Collection<RowGroup> groups() {
        return groups.values();
    }

    public long rows() {
        return groups.values().stream().mapToLong(group -> group.rows).sum();
    }
}
