package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.regex.Pattern;
import org.adit.protocol.Value;
import org.adit.protocol.wire.TimeText;
import org.adit.server.mining.patterns.itemsets.Kind;

/** Reads times of day such as 09:30, 9:30:15.5 or 6:30 PM. */
public final class TimeCellParser implements CellParser {
    private static final int MAX_LENGTH = "00:00:00.000000000 PM".length();
    private static final Pattern NAMES_A_TIME = Pattern.compile(
            "(?i)(?!.*(duration|length|elapsed|lap|run|play|total))(.*(time|zeit|hour|start|end).*|at)");

    /** Many durations that reach 21:00 would also pass 24:00. */
    private static final long EVENING = Value.Timestamp.MICROS_PER_DAY / 24 * 21;

    private static final int MANY_CELLS = 48;

    private long micros;
    private boolean sawDoubtful;
    private boolean sawEvening;
    private int cells;
    private boolean sawOtherThanIso;

    @Override
    public Kind parse(byte[] text, int from, int to) {
        boolean hasPoints = to - from == "00.00.00".length() && text[from + 2] == '.' && text[from + 5] == '.';
        if (to - from > MAX_LENGTH || to - from < 4 || (text[from + 1] != ':' && text[from + 2] != ':' && !hasPoints)) {
            return Kind.WORD;
        }
        String cell = new String(text, from, to - from, UTF_8);
        micros = TimeText.parse(cell).orElse(Long.MAX_VALUE);
        if (micros >= Value.Timestamp.MICROS_PER_DAY) {
            // 25:10 shows the column to hold durations.
            return cell.matches("\\d+(:\\d+)+") ? Kind.CODE : Kind.WORD;
        }
        cells++;
        sawEvening |= micros >= EVENING;
        sawDoubtful |= hasPoints || cell.length() == "0:00".length();
        sawOtherThanIso |= cell.length() < "00:00:00".length()
                || text[from + 2] != ':'
                || !PlainNumberParser.isDigit(text[to - 1]);
        return Kind.WHOLE;
    }

    @Override
    public long whole() {
        return micros;
    }

    /** Whether the cells could as well be scores or minutes, as 3:45 could, and the column's name does not settle it. */
    public boolean isDoubtfulIn(String column) {
        return sawDoubtful
                && !(sawEvening && cells >= MANY_CELLS)
                && !NAMES_A_TIME.matcher(column).matches();
    }

    public boolean sawOnlyIso() {
        return !sawOtherThanIso;
    }
}
