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

/** The rows of one file on their way into a {@link Spill}. Only {@link #add} may be called by several threads. */
public final class SpilledFile {
    private final Spill spill;
    private final String name;
    private final String unit;
    private final List<Heading> headings = new ArrayList<>();
    private final Map<Integer, Long> constants = new HashMap<>();
    private final NavigableMap<Long, Run> runs = new ConcurrentSkipListMap<>();
    private final Set<Integer> filled = ConcurrentHashMap.newKeySet();
    private final Map<String, Object> detected = new LinkedHashMap<>();
    private LongUnaryOperator lineOrigins = order -> 0;
    private boolean sparse;

    /** Some rows: where their pieces start in the spill, and each column's offset from there. */
    final class Run {
        final int rows;

        private final long order;
        private final long position;
        private final int[] offsets;
        private final int firstLine;
        /** Where each row's line is spilled, or -1 if they follow each other. */
        private final long lines;

        private Run(long order, long position, int[] offsets, CellBatch cells) {
            this.order = order;
            this.position = position;
            this.offsets = offsets;
            this.rows = cells.rows();
            this.firstLine = cells.line(0);
            this.lines = cells.line(rows - 1) - firstLine == rows - 1 ? -1 : spillLines(cells);
        }

        /** The piece of a column of the part, or of -1 for one that it lacks. */
        ColumnChunk piece(MemorySegment file, int column) {
            boolean written = column >= 0 && column < offsets.length && !constants.containsKey(column);
            return new ColumnChunk(
                    file,
                    written ? position + offsets[column] : constants.getOrDefault(column, Spill.EMPTY_PIECE),
                    rows);
        }

        /** Such as "line 12". */
        String place(MemorySegment file, int row) {
            int line = lines < 0 ? firstLine + row : file.get(JAVA_INT_UNALIGNED, lines + (long) row * Integer.BYTES);
            return unit + " " + (lineOrigins.applyAsLong(order) + line);
        }

        SpilledFile part() {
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
        SpilledFile first = spill.parts().getFirst();
        return !first.equals(this) && Objects.equals(first.detected.get("header"), false);
    }

    public String format() {
        return String.valueOf(detected.get("format"));
    }

    /** Notes that a column holds real numbers, so that its points are decimal points. */
    public void declareNumbers(int column) {
        headings.set(column, headings.get(column).withRealNumbers());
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
        spill.facilities().reporter().warn(name + ": " + message);
    }

    /** Adds rows, which take their place among the others by {@code order}. */
    public void add(long order, CellBatch cells, ColumnChunkWriter writer) {
        spill.count(name, cells.rows());
        if (cells.rows() == 0) {
            return;
        }
        int[] offsets = new int[cells.columns()];
        ByteBuffer pieces = writer.write(cells, offsets);
        for (int column = 0; column < offsets.length; column++) {
            if (pieces.getInt(offsets[column]) > 1 || pieces.getInt(offsets[column] + Integer.BYTES) > 0) {
                filled.add(column);
            }
        }
        runs.put(order, new Run(order, spill.write(pieces), offsets, cells));
    }

    private long spillLines(CellBatch cells) {
        ByteBuffer lines = ByteBuffer.allocate(cells.rows() * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        IntStream.range(0, cells.rows()).forEach(row -> lines.putInt(cells.line(row)));
        return spill.write(lines.flip());
    }

    /** Says, for the order of some rows, what to add to their lines. */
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

    Collection<Run> runs() {
        return runs.values();
    }

    public long rows() {
        return runs.values().stream().mapToLong(run -> run.rows).sum();
    }
}
