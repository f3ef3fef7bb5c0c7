package org.adit.server.output;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.jspecify.annotations.Nullable;

/** RFC 4180 with unrounded numbers. A result without rows of its own prints its summary as one row. */
final class CsvOutput {
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private CsvOutput() {}

    static void write(Result result, Writer output) throws IOException {
        CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(output);
        List<Field> fields = result.fields();
        try {
            if (fields.isEmpty()) {
                csv.writeRecord(result.summary().keySet());
                csv.writeRecord(
                        result.summary().values().stream().map(CsvOutput::text).toList());
            } else {
                int[] shown = IntStream.range(0, fields.size())
                        .filter(i -> fields.get(i).style() != Field.Style.NESTED)
                        .toArray();
                csv.writeRecord(Arrays.stream(shown)
                        .mapToObj(i -> text(fields.get(i).name()))
                        .toList());
                String[] cells = new String[shown.length];
                for (List<@Nullable Object> row : result.rows()) {
                    for (int i = 0; i < shown.length; i++) {
                        cells[i] = text(row.get(shown[i]));
                    }
                    csv.writeRecord(cells);
                }
            }
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
        csv.flush();
    }

    /** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
    private static String text(@Nullable Object cell) {
        if (cell == null) {
            return "";
        }
        String text = cell.toString();
        boolean isNumber = cell instanceof Number || cell instanceof Value.Numeric;
        return !isNumber && !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
    }
}
