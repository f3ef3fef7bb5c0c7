package org.adit.server.present;

import org.adit.protocol.FormulaGuard;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Quoting;
import org.jspecify.annotations.Nullable;

/**
 * How CSV protects those who open it.
 *
 * @param guardsFormulas whether text that a spreadsheet would run gets an apostrophe in front
 * @param escapesControls whether control characters become escapes, as a terminal needs
 */
public record CsvStyle(boolean guardsFormulas, boolean escapesControls) {
    public static final CsvStyle FILE = new CsvStyle(true, false);

    String text(@Nullable Object cell) {
        if (cell == null) {
            return "";
        }
        if (cell instanceof Number || cell instanceof Value.Numeric) {
            return cell.toString();
        }
        String text = guardsFormulas ? FormulaGuard.guard(cell.toString()) : cell.toString();
        return escapesControls ? Quoting.escapeControls(text) : text;
    }
}
