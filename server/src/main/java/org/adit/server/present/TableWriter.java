package org.adit.server.present;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.jline.utils.WCWidth;
import org.jspecify.annotations.Nullable;

/** An aligned table between the result's sentences. Text goes left and figures go right. */
final class TableWriter {
    /** Rows are aligned a page at a time, so that a result of any length streams. */
    private static final int PAGE_ROWS = 10_000;

    private static final Set<Field.Style> LEFT_ALIGNED =
            Set.of(Field.Style.TEXT, Field.Style.OUTLINE, Field.Style.VALUE, Field.Style.CELL, Field.Style.ITEMS);
    private static final Pattern CHARACTER = Pattern.compile("\\X");
    private static final String GAP = "  ";
    private static final int MAX_OUTLINE_RULE = 60;

    private TableWriter() {}

    static void write(Result result, Writer output) throws IOException {
        writeSentences(result.headline(), output);
        boolean first = true;
        for (Iterator<List<@Nullable Object>> rows = result.rows().iterator(); rows.hasNext(); first = false) {
            List<List<@Nullable Object>> page = new ArrayList<>();
            while (page.size() < PAGE_ROWS && rows.hasNext()) {
                page.add(rows.next());
            }
            output.write(first && result.headline().isEmpty() ? "" : "\n");
            writeSections(result.fields(), page, output);
        }
        output.write(result.footnotes().isEmpty() ? "" : "\n");
        writeSentences(result.footnotes(), output);
    }

    private static void writeSentences(List<String> sentences, Writer output) throws IOException {
        for (String sentence : sentences) {
            output.write(Quoting.escapeControls(sentence) + "\n");
        }
    }

    private static void writeSections(List<Field> fields, List<List<@Nullable Object>> page, Writer output)
            throws IOException {
        int title = fields.stream().map(Field::style).toList().indexOf(Field.Style.SECTION);
        if (title < 0) {
            writePage(fields, page, false, output);
            return;
        }
        Map<String, List<List<@Nullable Object>>> sections = new LinkedHashMap<>();
        page.forEach(row -> sections.computeIfAbsent(row.get(title) + ":", absent -> new ArrayList<>())
                .add(row));
        String gap = "";
        for (Map.Entry<String, List<List<@Nullable Object>>> section : sections.entrySet()) {
            output.write(gap + Quoting.escapeControls(section.getKey()) + "\n");
            writePage(fields, section.getValue(), true, output);
            gap = "\n";
        }
    }

    private static void writePage(
            List<Field> fields, List<List<@Nullable Object>> page, boolean isSection, Writer output)
            throws IOException {
        List<@Nullable Object> gaps = gapsBetweenMeans(fields, page);
        List<StringJoiner> lines = Stream.generate(() -> new StringJoiner(GAP))
                .limit(page.size() + 2L)
                .toList();
        for (int i = 0; i < fields.size(); i++) {
            Field.Style style = fields.get(i).style();
            if (style == Field.Style.HIDDEN || style == Field.Style.NESTED || style == Field.Style.SECTION) {
                continue;
            }
            List<@Nullable Object> values = new ArrayList<>();
            for (List<@Nullable Object> row : page) {
                values.add(fields.get(i).readable(row.get(i)));
            }
            if (isSection && values.stream().allMatch(Objects::isNull)) {
                continue;
            }
            List<String> cells = new ArrayList<>(CellFormatter.format(values, style, gaps));
            cells.addFirst(Quoting.escapeControls(
                    style == Field.Style.CELL
                            ? fields.get(i).name()
                            : fields.get(i).heading()));
            int width = cells.stream().mapToInt(TableWriter::width).max().orElse(0);
            cells.add(1, "-".repeat(style == Field.Style.OUTLINE ? Math.min(width, MAX_OUTLINE_RULE) : width));
            for (int line = 0; line < cells.size(); line++) {
                String cell = cells.get(line);
                String padding = " ".repeat(width - width(cell));
                lines.get(line).add(LEFT_ALIGNED.contains(style) ? cell + padding : padding + cell);
            }
        }
        for (StringJoiner line : lines) {
            output.write(line.toString().stripTrailing() + "\n");
        }
    }

    private static List<@Nullable Object> gapsBetweenMeans(List<Field> fields, List<List<@Nullable Object>> page) {
        int[] means = IntStream.range(0, fields.size())
                .filter(i -> fields.get(i).style() == Field.Style.MEAN)
                .toArray();
        List<@Nullable Object> gaps = new ArrayList<>();
        for (List<@Nullable Object> row : page) {
            if (means.length > 1
                    && row.get(means[0]) instanceof Double first
                    && row.get(means[1]) instanceof Double second) {
                gaps.add(first - second);
            }
        }
        return gaps;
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
