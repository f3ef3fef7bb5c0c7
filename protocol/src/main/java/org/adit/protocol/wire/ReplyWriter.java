package org.adit.protocol.wire;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.jspecify.annotations.Nullable;

/** Writes the lines of a reply. The plain form is for people; the typed form carries all of a {@link Result}. */
public final class ReplyWriter {
    public static final String GREETING = "ADIT 1";

    private ReplyWriter() {}

    /** Writes a result, up to and including its OK line, and returns the number of rows in that line. */
    public static long write(Result result, boolean typed, Consumer<String> lines) {
        List<Field> fields = result.fields();
        int[] shown = IntStream.range(0, fields.size())
                .filter(i -> typed || fields.get(i).style() != Field.Style.NESTED)
                .toArray();
        result.headline().forEach(sentence -> lines.accept(note("headline", sentence)));
        result.documents().forEach((name, text) -> lines.accept(note("document", name) + "\t" + Fields.escape(text)));
        if (typed) {
            result.footnotes().forEach(sentence -> lines.accept(note("footnote", sentence)));
            result.summary().forEach((name, value) -> lines.accept(note("summary", name) + "\t" + Fields.typed(value)));
            fields.forEach(field -> lines.accept(note("field", field.heading()) + "\t" + field.style()));
        }
        long rows = 0;
        if (fields.isEmpty()) {
            rows = result.summary().get("rows") instanceof Number affected ? affected.longValue() : 0;
        } else {
            lines.accept(Arrays.stream(shown)
                    .mapToObj(i -> Fields.escape(fields.get(i).name()))
                    .collect(Collectors.joining("\t", "# ", "")));
            StringBuilder line = new StringBuilder();
            for (List<@Nullable Object> row : result.rows()) {
                line.setLength(0);
                for (int i = 0; i < shown.length; i++) {
                    line.append(i == 0 ? "= " : "\t")
                            .append(
                                    typed
                                            ? Fields.typed(row.get(shown[i]))
                                            : Fields.plain(fields.get(shown[i]).readable(row.get(shown[i]))));
                }
                lines.accept(line.toString());
                rows++;
            }
        }
        lines.accept("OK " + rows + " rows");
        return rows;
    }

    public static String note(String kind, String text) {
        return "~ " + kind + "\t" + Fields.escape(text);
    }

    public static String progress(String stage, long done, long total) {
        return note("progress", stage) + "\t" + done + "\t" + total;
    }

    public static String error(AditException failure) {
        return "ERR " + failure.code() + " " + Fields.escape(String.valueOf(failure.getMessage()));
    }
}
