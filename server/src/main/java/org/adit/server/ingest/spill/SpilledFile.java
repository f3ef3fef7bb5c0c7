package org.adit.server.ingest.spill;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;

/**
 * The columns and the row groups of one source file in a {@link Spill}. Only {@link #add} may be called by several
 * threads.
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
    private LongUnaryOperator lineOrigins = order -> 0;
    private boolean sparse;

    /** Rows that were spilled together: where their chunks start in the spill, and the offset of each from there. */
    final class RowGroup {
        final int rows;

        private final long order;
        private final long position;
        private final int[] offsets;
        private final int firstLine;
        /** The position of the rows' line numbers in the spill, or -1 if they are consecutive. */
        private final long lines;

        private RowGroup(long order, long position, int[] offsets, CellBatch cells) {
            this.order = order;
            this.position = position;
            this.offsets = offsets;
            this.rows = cells.rows();
            this.firstLine = cells.line(0);
            this.lines = cells.line(rows - 1) - firstLine == rows - 1 ? -1 : spillLines(cells);
        }

        /** The chunk of one of the file's columns. A column that the file lacks is -1, and is empty. */
        ColumnChunk chunk(MemorySegment mapped, int column) {
            boolean written = column >= 0 && column < offsets.length && !constants.containsKey(column);
            return new ColumnChunk(
                    mapped,
                    written ? position + offsets[column] : constants.getOrDefault(column, Spill.EMPTY_CHUNK),
                    rows);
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

    /** After the last row: adds a column with one value, unless there is one of this name. */
    public void addConstant(String column, String value) {
        Heading heading = Heading.of(column, null);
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
        headings.set(column, headings.get(column).declaredAsNumbers());
    }

    /** Notes that the source names only the columns that have values, so that other files may have more. */
    public void markSparse() {
        sparse = true;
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
        spill.count(name, cells.rows());
        if (cells.rows() == 0) {
            return;
        }
        int[] offsets = new int[cells.columns()];
        ByteBuffer chunks = writer.write(cells, offsets);
        for (int column = 0; column < offsets.length; column++) {
            if (chunks.getInt(offsets[column]) > 1 || chunks.getInt(offsets[column] + Integer.BYTES) > 0) {
                filled.add(column);
            }
        }
        groups.put(order, new RowGroup(order, spill.write(chunks), offsets, cells));
    }

    private long spillLines(CellBatch cells) {
        ByteBuffer lines = ByteBuffer.allocate(cells.rows() * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, cells.rows()).forEach(row -> lines.putInt(cells.line(row)));
        return spill.write(lines.flip());
    }

    /**
     * Sets what to add to a row group's line numbers, by its {@code order}. A parallel reader knows this only at the
     * end.
     */
    public void setLineOrigins(LongUnaryOperator origins) {
        lineOrigins = origins;
    }

    /** Whether any cell of the column has text. */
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
