package org.adit.server.present;

import java.util.List;
import java.util.function.Function;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;

/** A result with the terminal's words and figures, for a reader who runs no scripts, such as a mail program. */
final class PlainHtml {
    /** A browser that runs scripts would take seconds to lay out more rows, only to replace them. */
    private static final int MAX_ROWS_LAID_OUT = 1000;

    private final StringBuilder html = new StringBuilder();

    private PlainHtml() {}

    static String of(Result result, boolean isCut, List<String> warnings, String command) {
        PlainHtml page = new PlainHtml();
        warnings.forEach(warning -> page.add("p", "message warning", "Warning: " + warning));
        page.add("p", "headline", String.join(" ", result.headline()));
        int rows = 0;
        for (TextTable table : TextTable.allOf(result)) {
            page.add(table);
            rows += table.rows();
        }
        if (isCut) {
            page.add("p", "message warning", "There are more rules than this report holds.");
        }
        result.footnotes().forEach(note -> page.add("p", note.startsWith(" ") ? "hint outline" : "hint", note));
        page.add("code", "command", command);
        return rows > MAX_ROWS_LAID_OUT ? "<noscript>" + page.html + "</noscript>" : page.html.toString();
    }

    private void add(TextTable table) {
        if (!table.title().isEmpty()) {
            add("h2", "", table.title());
        }
        html.append("<div class=\"scrolls\"><table>");
        addRow(table, "th", TextTable.Column::heading);
        for (int row = 0; row < table.rows(); row++) {
            int shown = row;
            addRow(table, "td", column -> column.cells().get(shown));
        }
        html.append("</table></div>\n");
    }

    private void addRow(TextTable table, String tag, Function<TextTable.Column, String> text) {
        html.append("<tr>");
        for (TextTable.Column column : table.columns()) {
            add(
                    tag,
                    column.field().style() == Field.Style.OUTLINE ? "outline" : column.isText() ? "text" : "number",
                    text.apply(column));
        }
        html.append("</tr>\n");
    }

    private void add(String tag, String classes, String text) {
        html.append("<" + tag + " class=\"" + classes + "\">")
                .append(Quoting.escapeControls(text)
                        .replace("&", "&amp;")
                        .replace("<", "&lt;")
                        .replace(">", "&gt;"))
                .append("</" + tag + ">");
    }
}
