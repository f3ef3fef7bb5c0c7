package org.adit.server.ingest.layout;

import static org.adit.server.ingest.layout.ColumnKinds.kindOf;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.CellKind;
import org.adit.server.ingest.spill.Heading;

/**
 * Finds where a table starts among the first rows of a source, and whether its first row is a header.
 *
 * <p>The guess rests on two observations about the sampled rows: their most common number of cells, and which columns
 * hold mostly numbers, dates or booleans in the lower half. Then:
 *
 * <ol>
 *   <li>The table starts at the first row that is no comment and fills more than half as many cells as the fullest row.
 *       That passes over titles.
 *   <li>The start moves down to a row of distinct names that stands below a row of group names, or below a block of
 *       export details and an empty row.
 *   <li>If the start does not look like a header, it moves up over rows that belong to the table after all, such as a
 *       header written as a comment.
 *   <li>The first row is a header unless it looks like data: its cells are of the same kinds as their columns, or, in a
 *       table of only words, each of them occurs again below. A row of years, or of 0, 1, 2, can still be a header.
 *   <li>A {@link Preamble} of keys and values is passed over, and an {@link ExtraHeader} may follow the names.
 * </ol>
 *
 * <p>{@code --skip} and {@code --header} override the guess, and a header with type marks is always the first row. One
 * thread uses an instance.
 */
final class LayoutGuesser {
    /** How far down a block of export details may reach. */
    private static final int MAX_DETAIL_ROWS = 15;

    private final List<TableLayout.Row> rows;
    /** The most usual number of cells. */
    private final int width;

    private final ColumnKinds kinds;

    LayoutGuesser(List<TableLayout.Row> rows) {
        this.rows = rows;
        Map<Integer, Integer> frequency = new LinkedHashMap<>();
        rows.stream()
                .filter(row -> !row.isComment())
                .forEach(row -> frequency.merge(row.cells().size(), 1, Integer::sum));
        int usual = rows.getLast().cells().size();
        int most = 0;
        for (Map.Entry<Integer, Integer> candidate : frequency.entrySet()) {
            // Titles can outnumber the rows of a small table.
            if (candidate.getValue() > most
                    || (usual == 1
                            && candidate.getValue() > 1
                            && candidate.getKey() == rows.getLast().cells().size())) {
                usual = candidate.getKey();
                most = candidate.getValue();
            }
        }
        this.width = usual;
        this.kinds = ColumnKinds.of(rows, width);
    }

    TableLayout guess(ReadOptions options) {
        boolean exported = rows.getFirst().cells().stream()
                .anyMatch(cell -> Heading.parse(cell).marked() != null);
        int start = options.skip() != null || exported ? 0 : new Preamble(rows, width, kinds).end(findStart());
        boolean hasHeader = options.header() != null ? options.header() : exported || !looksLikeData(start);
        int extra = !hasHeader
                ? 0
                : options.headerRows() != null
                        ? Math.min(options.headerRows(), rows.size() - start) - 1
                        : exported ? 0 : new ExtraHeader(rows, width, kinds).rowsBelow(start);
        return new TableLayout(start, hasHeader, extra, hasHeader && standsAboveRowNames(start));
    }

    private int findStart() {
        List<TableLayout.Row> regular =
                rows.stream().filter(row -> row.cells().size() == width).toList();
        int mostFilled =
                regular.stream().mapToInt(TableLayout.Row::filled).max().orElse(0);
        int used = regular.stream().mapToInt(TableLayout.Row::used).max().orElse(0);
        if (standsAboveRowNames(0)) {
            return 0;
        }
        int start = IntStream.range(0, rows.size())
                .filter(index -> spansTable(rows.get(index), mostFilled, used))
                .findFirst()
                .orElse(0);
        for (int later = start + 1; later < Math.min(rows.size() - 1, start + MAX_DETAIL_ROWS); later++) {
            TableLayout.Row row = rows.get(later);
            boolean belowGroupNames =
                    later == start + 1 && 2 * distinctNames(rows.get(start), used) <= used + (used > 3 ? 1 : 0);
            if (belowGroupNames && hasDistinctNames(row, used) && kinds.typed().size() > 1 && kinds.areNames(row)) {
                return later;
            }
            boolean belowDetails = rows.subList(start, later).stream()
                    .allMatch(detail -> detail.cell(0).endsWith(":"));
            if (row.followsGap()
                    && (belowDetails || kinds.areNames(row))
                    && hasDistinctNames(row, used)
                    && !row.cells().equals(rows.get(start).cells())) {
                return later;
            }
            if (!kinds.typed().isEmpty() && !row.cell(0).endsWith(":") && looksLikeData(later)) {
                break;
            }
        }
        while (start > 0 && !kinds.areNames(rows.get(start)) && isHeaderOf(rows.get(start - 1), start)) {
            start--;
        }
        return start;
    }

    private boolean spansTable(TableLayout.Row row, int mostFilled, int used) {
        boolean unnamedIndex = row.cell(0).isEmpty() && row.filled() == used - 1;
        return !row.isComment()
                && !row.cells().equals(TableLayout.Row.UNREADABLE)
                && row.cells().size() >= used
                && row.used() <= width
                && (2 * row.filled() > mostFilled || unnamedIndex);
    }

    /** Whether the row above belongs to the table after all, be it ragged, nearly empty, or written as a comment. */
    private boolean isHeaderOf(TableLayout.Row above, int start) {
        if (above.isComment()) {
            boolean spaced = above.cell(0).startsWith("# ");
            return above.cells().size() == width
                    && above.filled() >= rows.get(start).filled()
                    && !rows.get(start).followsGap()
                    && (looksLikeData(start) || !spaced);
        }
        if (rows.get(start).followsGap()) {
            return above.filled() > 1 && looksLikeData(start);
        }
        boolean regular = rows.stream().skip(start).allMatch(row -> row.cells().size() == width);
        boolean isProse = above.filled() == 1
                || (above.cells().size() < width && above.cells().stream().anyMatch(cell -> cell.contains(" ")));
        return looksLikeData(start) || !regular || !isProse;
    }

    private static long distinctNames(TableLayout.Row row, int used) {
        return IntStream.range(0, used)
                .mapToObj(row::cell)
                .filter(cell -> !cell.isEmpty())
                .distinct()
                .count();
    }

    private static boolean hasDistinctNames(TableLayout.Row row, int used) {
        return distinctNames(row, used) >= used - (row.cell(0).isEmpty() ? 1 : 0);
    }

    private boolean looksLikeData(int index) {
        TableLayout.Row row = rows.get(index);
        if (index + 1 == rows.size()) {
            return row.cells().stream()
                    .anyMatch(cell -> kindOf(cell) == CellKind.NUMBER || kindOf(cell) == CellKind.DATE);
        }
        if (kinds.typed().isEmpty()) {
            List<TableLayout.Row> others = rows.stream()
                    .skip(index)
                    .filter(other -> !other.cells().equals(row.cells()))
                    .toList();
            return row.used() > 1
                    && IntStream.range(0, row.used())
                            .allMatch(column -> others.stream()
                                    .anyMatch(other -> other.cell(column).equals(row.cell(column))));
        }
        List<Integer> filled = kinds.typed().stream()
                .filter(column -> kindOf(row.cell(column)) != CellKind.MISSING)
                .sorted()
                .toList();
        return !filled.isEmpty()
                && filled.stream().allMatch(column -> kindOf(row.cell(column)) == kinds.at(column))
                && !areNumberedNames(
                        filled.stream().map(row::cell).toList(), filled, rows.subList(index + 1, rows.size()));
    }

    /**
     * Whether numbers are names: years above columns that hold something else, or the 0, 1, 2 that pandas writes for
     * columns without names.
     */
    private static boolean areNumberedNames(List<String> cells, List<Integer> columns, List<TableLayout.Row> below) {
        Predicate<String> isYear = Pattern.compile("(19|20)\\d\\d").asMatchPredicate();
        boolean years = cells.stream().allMatch(isYear)
                && 2
                                * below.stream()
                                        .flatMap(row -> columns.stream().map(row::cell))
                                        .filter(isYear)
                                        .count()
                        < (long) below.size() * columns.size();
        boolean counted =
                IntStream.range(0, cells.size()).allMatch(i -> cells.get(i).equals(Integer.toString(i)));
        return (years && cells.size() > 1) || (counted && cells.size() > 2);
    }

    private boolean standsAboveRowNames(int start) {
        List<TableLayout.Row> body = rows.subList(start + 1, rows.size());
        if (body.size() < 2
                || !body.stream()
                        .allMatch(row ->
                                row.cells().size() == rows.get(start).cells().size() + 1)) {
            return false;
        }
        List<String> names = body.stream().map(row -> row.cell(0)).toList();
        boolean numbered =
                IntStream.range(0, body.size()).allMatch(i -> names.get(i).equals(Integer.toString(i + 1)));
        // An unquoted decimal comma also makes one cell more, so other names count only where R's quotes show who wrote
        // them.
        boolean named = Set.copyOf(names).size() == names.size()
                && names.stream().allMatch(name -> kindOf(name) == CellKind.WORD)
                && rows.get(start).quoted().cardinality()
                        == rows.get(start).cells().size();
        return (numbered || named)
                && rows.get(start).used() > 1
                && body.stream().anyMatch(row -> row.used() == row.cells().size());
    }
}
