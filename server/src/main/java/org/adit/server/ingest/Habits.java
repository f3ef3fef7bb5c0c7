package org.adit.server.ingest;

import java.lang.foreign.MemorySegment;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.adit.protocol.ColumnType;
import org.adit.server.ingest.cell.CellKind;
import org.adit.server.ingest.cell.CellParser;
import org.adit.server.ingest.cell.DateOrder;
import org.adit.server.ingest.cell.DecimalMark;
import org.adit.server.ingest.cell.WrittenDates;
import org.adit.server.ingest.cell.WrittenNumbers;

/** How a source writes numbers and dates where its first cells leave no doubt. That settles the columns that do. */
final class Habits {
    private static final int SAMPLED_CELLS = 200;

    private final JoinedParts content;
    private final MemorySegment spill;
    private final Set<DecimalMark> marks = EnumSet.noneOf(DecimalMark.class);
    private final Set<DateOrder> orders = EnumSet.noneOf(DateOrder.class);
    private boolean surveyed;

    Habits(JoinedParts content, MemorySegment spill) {
        this.content = content;
        this.spill = spill;
    }

    synchronized HouseStyle style() {
        survey();
        return new HouseStyle(
                marks.size() == 1 ? marks.iterator().next() : null,
                orders.size() == 1 ? orders.iterator().next() : null,
                ";".equals(content.parts.getFirst().detected().get("separator")));
    }

    private void survey() {
        for (int column = 0; !surveyed && column < content.headings.size(); column++) {
            Heading heading = content.headings.get(column);
            if (heading.marked() == ColumnType.TEXT || heading.declared() == ColumnType.TEXT) {
                continue;
            }
            List<String> cells = content.piece(spill, content.runs.getFirst(), column)
                    .cells()
                    .limit(SAMPLED_CELLS)
                    .toList();
            for (DecimalMark mark : DecimalMark.values()) {
                if (proves(new WrittenNumbers(mark, false), cells)) {
                    marks.add(mark);
                }
            }
            for (DateOrder order : List.of(DateOrder.DMY, DateOrder.MDY)) {
                if (proves(new WrittenDates(order, null, false), cells)) {
                    orders.add(order);
                }
            }
        }
        surveyed = true;
    }

    private static boolean proves(CellParser parser, List<String> cells) {
        return cells.stream()
                        .allMatch(cell ->
                                (!cell.isEmpty() && parser.reads(cell)) || CellKind.of(cell) == CellKind.MISSING)
                && parser.isProven();
    }
}
