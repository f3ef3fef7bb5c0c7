package org.adit.server.ingest.infer;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.adit.protocol.ColumnType;
import org.adit.server.ingest.cell.CellKind;
import org.adit.server.ingest.cell.CellParser;
import org.adit.server.ingest.cell.DateCellParser;
import org.adit.server.ingest.cell.DateOrder;
import org.adit.server.ingest.cell.DecimalMark;
import org.adit.server.ingest.cell.NumberCellParser;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.SpilledTable;

/** How a source writes numbers and dates where its first cells leave no doubt. That settles the columns that do. */
public final class LocaleSurvey {
    private static final int SAMPLED_CELLS = 200;

    private final SpilledTable content;

    private final Set<DecimalMark> marks = EnumSet.noneOf(DecimalMark.class);
    private final Set<DateOrder> orders = EnumSet.noneOf(DateOrder.class);
    private boolean surveyed;

    public LocaleSurvey(SpilledTable content) {
        this.content = content;
    }

    synchronized LocaleHints style() {
        survey();
        return new LocaleHints(
                marks.size() == 1 ? marks.iterator().next() : null,
                orders.size() == 1 ? orders.iterator().next() : null,
                ";".equals(content.firstFile().detected().get("separator")));
    }

    private void survey() {
        for (int column = 0; !surveyed && column < content.headings().size(); column++) {
            Heading heading = content.headings().get(column);
            if (heading.marked() == ColumnType.TEXT || heading.declared() == ColumnType.TEXT) {
                continue;
            }
            List<String> cells =
                    content.firstChunk(column).cells().limit(SAMPLED_CELLS).toList();
            for (DecimalMark mark : DecimalMark.values()) {
                if (proves(new NumberCellParser(mark, false), cells)) {
                    marks.add(mark);
                }
            }
            for (DateOrder order : List.of(DateOrder.DMY, DateOrder.MDY)) {
                if (proves(new DateCellParser(order, null, false), cells)) {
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
