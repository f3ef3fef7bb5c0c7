package org.adit.server.present;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.jline.utils.WCWidth;

/** An aligned table between the result's sentences. Text goes left and figures go right. */
final class TableWriter {
    private static final Pattern CHARACTER = Pattern.compile("\\X");
    private static final String GAP = "  ";
    private static final int MAX_OUTLINE_RULE = 60;
    private static final int LINE_WIDTH = 100;
    private static final int MIN_RULE_WIDTH = 12;

    private TableWriter() {}

    static void write(Result result, Writer output) throws IOException {
        writeSentences(result.headline(), output);
        String gap = result.headline().isEmpty() ? "" : "\n";
        for (TextTable table : TextTable.allOf(result)) {
            output.write(gap + (table.title().isEmpty() ? "" : table.title() + "\n"));
            write(table, output);
            gap = "\n";
        }
        output.write(result.footnotes().isEmpty() ? "" : "\n");
        writeSentences(result.footnotes(), output);
    }

    private static void writeSentences(List<String> sentences, Writer output) throws IOException {
        for (String sentence : sentences) {
            output.write(wrapped(Quoting.escapeControls(sentence)) + "\n");
        }
    }

    /** Breaks prose at spaces. SQL and aligned lines stay whole, so that they can be copied. */
    private static String wrapped(String sentence) {
        int space = sentence.lastIndexOf(' ', LINE_WIDTH);
        boolean isProse = sentence.endsWith(".") && !sentence.startsWith("WHERE ") && !sentence.startsWith(" ");
        return sentence.length() <= LINE_WIDTH || !isProse || space <= 0
                ? sentence
                : sentence.substring(0, space) + "\n" + wrapped(sentence.substring(space + 1));
    }

    private static void write(TextTable table, Writer output) throws IOException {
        List<TextTable.Column> columns = table.columns();
        int[] widths = widths(columns);
        output.write(line(columns, widths, at -> columns.get(at).heading()));
        output.write(line(
                columns,
                widths,
                at -> "-"
                        .repeat(
                                columns.get(at).field().style() == Field.Style.OUTLINE
                                        ? Math.min(widths[at], MAX_OUTLINE_RULE)
                                        : widths[at])));
        for (int row = 0; row < table.rows(); row++) {
            int shown = row;
            // A long rule gets a line of its own, where it can still be copied whole.
            String first = columns.getFirst().cells().get(row);
            boolean isLong = width(first) > widths[0];
            output.write((isLong ? first + "\n" : "")
                    + line(
                            columns,
                            widths,
                            at -> isLong && at == 0
                                    ? ""
                                    : columns.get(at).cells().get(shown)));
        }
    }

    private static int[] widths(List<TextTable.Column> columns) {
        int[] widths = columns.stream()
                .mapToInt(column -> Math.max(
                        width(column.heading()),
                        column.cells().stream()
                                .mapToInt(TableWriter::width)
                                .max()
                                .orElse(0)))
                .toArray();
        if (widths.length > 1
                && columns.getFirst().field().style() == Field.Style.TEXT
                && Set.of("rule", "condition").contains(columns.getFirst().heading())) {
            int room = Math.max(
                    MIN_RULE_WIDTH,
                    LINE_WIDTH
                            - Arrays.stream(widths)
                                    .skip(1)
                                    .map(width -> width + GAP.length())
                                    .sum());
            widths[0] = Math.max(
                    width(columns.getFirst().heading()),
                    columns.getFirst().cells().stream()
                            .mapToInt(TableWriter::width)
                            .filter(width -> width <= room)
                            .max()
                            .orElse(room));
        }
        return widths;
    }

    private static String line(List<TextTable.Column> columns, int[] widths, IntFunction<String> cells) {
        StringJoiner line = new StringJoiner(GAP);
        for (int at = 0; at < widths.length; at++) {
            String cell = cells.apply(at);
            String padding = " ".repeat(widths[at] - width(cell));
            line.add(columns.get(at).isText() ? cell + padding : padding + cell);
        }
        return line.toString().stripTrailing() + "\n";
    }

    /** The terminal columns that text takes: two for a wide character, none for a combining one. */
    private static int width(String text) {
        if (text.chars().allMatch(c -> c < 0x300)) {
            return text.length();
        }
        return CHARACTER
                .matcher(text)
                .results()
                .mapToInt(character -> widthOfOne(character.group()))
                .sum();
    }

    /** Joined emoji, flags and symbols marked as emoji show as one wide character. */
    private static int widthOfOne(String character) {
        int first = character.codePointAt(0);
        if (Character.isEmoji(first)
                && character.codePoints().skip(1).anyMatch(c -> c == 0xfe0f || Character.isEmoji(c))) {
            return 2;
        }
        return character.codePoints().map(c -> Math.max(0, WCWidth.wcwidth(c))).sum();
    }
}
