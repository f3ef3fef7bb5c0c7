package org.adit.server.present;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.adit.protocol.result.CsvLines;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.jspecify.annotations.Nullable;

/** RFC 4180 with unrounded numbers. A result without rows of its own prints its summary as one row. */
final class CsvOutput implements QuoteStrategy {
    private final CsvWriter csv;
    private final CsvStyle style;
    private final BitSet quoted = new BitSet();
    private boolean rowIsEmpty;

    private CsvOutput(Writer output, CsvStyle style) {
        this.style = style;
        this.csv = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(this)
                .build(output);
    }

    static void write(Result result, Writer output, CsvStyle style) throws IOException {
        CsvOutput writer = new CsvOutput(output, style);
        try {
            writer.write(result, output);
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
        writer.csv.flush();
    }

    private void write(Result result, Writer output) throws IOException {
        List<Field> fields = result.fields();
        if (fields.isEmpty()) {
            csv.writeRecord(result.summary().keySet());
            csv.writeRecord(result.summary().values().stream().map(style::text).toList());
            return;
        }
        int[] shown = IntStream.range(0, fields.size())
                .filter(i -> fields.get(i).style() != Field.Style.NESTED)
                .toArray();
        csv.writeRecord(Arrays.stream(shown)
                .mapToObj(fields::get)
                .map(field -> style.text(field.style() == Field.Style.CELL ? field.heading() : field.name()))
                .toList());
        if (result.rows() instanceof CsvLines ready && !style.escapesControls()) {
            csv.flush();
            Utf8Writer.write(ready.lines(), output);
            return;
        }
        IntStream.range(0, shown.length)
                .filter(i -> fields.get(shown[i]).style() == Field.Style.ITEMS)
                .forEach(quoted::set);
        String[] cells = new String[shown.length];
        for (List<@Nullable Object> row : result.rows()) {
            rowIsEmpty = true;
            for (int i = 0; i < shown.length; i++) {
                cells[i] = style.text(fields.get(shown[i]).readable(row.get(shown[i])));
                rowIsEmpty &= cells[i].isEmpty();
            }
            csv.writeRecord(cells);
        }
    }

    /** A row of bare separators would be skipped by a reader. */
    @Override
    public boolean quoteEmpty(int line, int column) {
        return rowIsEmpty && column == 0;
    }

    /** Quotes keep a reader from taking a cell for several, or the first for the start of another format. */
    @Override
    public boolean quoteValue(int line, int column, String cell) {
        boolean misleads = line == 1 && column == 0 && (!Character.isLetter(cell.charAt(0)) || cell.contains("="));
        // In a file with quotes, a bare NA is how R writes a missing value.
        return misleads
                || quoted.get(column)
                || cell.equals("NA")
                || cell.indexOf(';') >= 0
                || cell.indexOf('\t') >= 0
                || cell.indexOf('|') >= 0;
    }
}
