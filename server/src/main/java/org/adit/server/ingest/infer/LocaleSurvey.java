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

/**
 * Finds out which decimal mark and which date order a source uses, from the columns whose first cells allow only one.
 * The answer settles the columns that are ambiguous. The survey runs once, when it is first needed, and any thread may
 * call.
 */
public final class LocaleSurvey {
    private static final int SAMPLED_CELLS = 200;

    private final SpilledTable table;

    private final Set<DecimalMark> marks = EnumSet.noneOf(DecimalMark.class);
    private final Set<DateOrder> orders = EnumSet.noneOf(DateOrder.class);
    private boolean surveyed;

    public LocaleSurvey(SpilledTable table) {
        this.table = table;
    }

    synchronized LocaleHints hints() {
        survey();
        return new LocaleHints(
                marks.size() == 1 ? marks.iterator().next() : null,
                orders.size() == 1 ? orders.iterator().next() : null,
                ";".equals(table.firstFile().detected().get("separator")));
    }

    /** Whether commas separate the cells, which makes a decimal comma less likely. */
    boolean usesCommas() {
        return ",".equals(table.firstFile().detected().get("separator"));
    }

    private void survey() {
        for (int column = 0; !surveyed && column < table.headings().size(); column++) {
            Heading heading = table.headings().get(column);
            if (heading.marked() == ColumnType.TEXT
                    || heading.declared() == ColumnType.TEXT
                    || table.firstChunk(column).isTyped()) {
                continue;
            }
            List<String> cells =
                    table.firstChunk(column).cells().limit(SAMPLED_CELLS).toList();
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
