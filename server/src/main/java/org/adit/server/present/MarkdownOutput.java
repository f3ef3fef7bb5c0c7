package org.adit.server.present;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Result;

/** A result as GitHub's Markdown, with the same words and figures as the aligned table. */
final class MarkdownOutput {
    /** What could start a link, a tag, an entity, emphasis, code or a cell. An underscore inside a word starts nothing. */
    private static final Pattern MARKUP = Pattern.compile(
            "[\\\\`*\\[\\]|~$@]|<(?=[^ =\\d])|&(?=\\S)|(?<![\\p{L}\\d])_|_(?![\\p{L}\\d])|^[#>+=-]|(?<=^\\d{1,9})[.)](?= )|:(?=//)|(?<=www)\\.");

    private MarkdownOutput() {}

    static void write(Result result, Writer output) throws IOException {
        output.write(paragraphs(result.headline()));
        for (TextTable table : TextTable.allOf(result)) {
            output.write(table.title().isEmpty() ? "" : escape(table.title()) + "\n\n");
            output.write(line(table, column -> escape(column.heading()))
                    + line(table, column -> column.isText() ? ":--" : "--:"));
            for (int row = 0; row < table.rows(); row++) {
                int shown = row;
                output.write(line(
                        table,
                        column -> column.isText()
                                ? escape(column.cells().get(shown)).replace("  ", "&nbsp; ")
                                : column.cells().get(shown)));
            }
            output.write("\n");
        }
        output.write(paragraphs(result.footnotes()).replaceFirst("\n\n$", "\n"));
    }

    private static String line(TextTable table, Function<TextTable.Column, String> cell) {
        return table.columns().stream().map(cell).collect(Collectors.joining(" | ", "| ", " |\n"));
    }

    /** Aligned lines, which start with a space, become a block of code. */
    private static String paragraphs(List<String> sentences) {
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < sentences.size(); at++) {
            String sentence = Quoting.escapeControls(sentences.get(at));
            if (sentence.startsWith(" ") || sentence.startsWith("WHERE ")) {
                text.append("    ")
                        .append(sentence)
                        .append(
                                at + 1 < sentences.size()
                                                && sentences.get(at + 1).startsWith(" ")
                                        ? "\n"
                                        : "\n\n");
            } else if (!sentence.isEmpty()) {
                text.append(escape(sentence)).append("\n\n");
            }
        }
        return text.toString();
    }

    private static String escape(String text) {
        return MARKUP.matcher(text).replaceAll("\\\\$0");
    }
}
