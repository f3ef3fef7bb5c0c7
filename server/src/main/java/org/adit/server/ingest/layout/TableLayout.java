package org.adit.server.ingest.layout;

import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.adit.protocol.Wording;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.SpilledFile;

/**
 * Where a table starts among the first rows of a text file or a sheet, and whether it has a header.
 *
 * @param start the index of the header, or else of the first row of data
 * @param extraHeaderRows the rows between the names and the data, such as the questions of a survey or units
 * @param lacksFirstName whether the header has no cell for a first column of row names, as R writes it
 */
public record TableLayout(int start, boolean hasHeader, int extraHeaderRows, boolean lacksFirstName) {
    public TableLayout(int start, boolean hasHeader, boolean lacksFirstName) {
        this(start, hasHeader, 0, lacksFirstName);
    }

    public int firstDataRow() {
        return start + (hasHeader ? 1 : 0) + extraHeaderRows;
    }

    /** The rows, comments apart, that a guess looks at. */
    public static final int SAMPLED_ROWS = 100;

    /**
     * A row with content.
     *
     * @param number its line, or its row in the sheet, from 1
     * @param followsGap whether an empty row stands directly above it
     * @param quoted the cells that stood in quotes
     */
    public record Row(List<String> cells, long number, boolean followsGap, BitSet quoted) {
        public Row(List<String> cells, long number, boolean followsGap) {
            this(cells, number, followsGap, new BitSet());
        }

        /**
         * Stands for the cells of a line with a broken quote, which may be a title or a header. It equals no real row,
         * as no cell holds a zero byte.
         */
        public static final List<String> UNREADABLE = List.of("\0", "\0");

        int filled() {
            return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
        }

        /** The number of cells up to the last that has text. */
        public int used() {
            int used = cells.size();
            while (used > 0 && cells.get(used - 1).isEmpty()) {
                used--;
            }
            return used;
        }

        public String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }

        public Row paddedTo(int width) {
            return new Row(IntStream.range(0, width).mapToObj(this::cell).toList(), number, followsGap);
        }

        public boolean isComment() {
            return cell(0).startsWith("#") || cell(0).startsWith("//") || cell(0).startsWith("```");
        }
    }

    /** Guesses what the options leave open. There is at least one row. */
    public static TableLayout of(List<Row> rows, ReadOptions options) {
        return new LayoutGuesser(rows).guess(options);
    }

    /** A file has no header if an earlier one of its table had none. */
    public TableLayout after(SpilledFile file) {
        return hasHeader && file.followsHeaderless() ? new TableLayout(start, false, false) : this;
    }

    /** Names the file's columns, and warns of what was assumed. */
    public void applyTo(SpilledFile file, List<Row> rows, ReadOptions options, UnaryOperator<String> unescape) {
        Row first = rows.get(start);
        if (lacksFirstName) {
            file.addColumn(Heading.of("", null));
        }
        for (int column = 0; column < first.cells().size(); column++) {
            boolean spare = !hasHeader && column >= first.used();
            file.addColumn(
                    hasHeader
                            ? Heading.parse(unescape.apply(first.cell(column)))
                            : Heading.of(spare ? "" : "column" + (column + 1), null));
        }
        file.detected("header", hasHeader);
        file.detected("skip", first.number() - 1);
        if (rows.subList(0, start).stream()
                .anyMatch(row -> !row.isComment() || row.used() >= Math.max(2, first.used()))) {
            file.warn("skipped the " + Wording.count(first.number() - 1, file.unit()) + " above " + file.unit() + " "
                    + first.number() + ", where the table seems to start; give another number with --skip");
        }
        if (extraHeaderRows > 0) {
            file.detected("header_rows", 1L + extraHeaderRows);
            if (options.headerRows() == null) {
                file.warn("skipped " + Wording.count(extraHeaderRows, file.unit())
                        + " below the names as more of the header, from " + file.unit() + " "
                        + rows.get(start + 1).number() + "; to read them as data, give --header-rows 1");
            }
        }
        if (lacksFirstName && first.quoted().isEmpty()) {
            file.warn(
                    "the header is one name short, so the first column is taken for row names, as R writes them; if another column lacks its name, add that to the header");
        }
        if (!hasHeader && options.header() == null && !file.followsHeaderless()) {
            file.warn(
                    file.unit() + " " + first.number()
                            + " looks like data, so the columns are called column1, column2 and so on; if it is a header, give --header yes");
        }
    }
}
