package org.adit.server.ingest.source;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.protocol.Wording;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.layout.FooterNotes;
import org.adit.server.ingest.layout.TableLayout;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.RowWriter;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Reads one sheet of an xlsx workbook. */
final class WorkbookReader {
    static final String FORMAT = "xlsx";

    private final SpilledFile file;
    private final ReadOptions options;
    private final SheetCells cells;
    private final RowWriter writer;
    /** Rows wait here until the header is known, and until it is known that they are not among the last. */
    private final Deque<SheetRow> waiting = new ArrayDeque<>();

    private final Map<Integer, Set<String>> units = new TreeMap<>();
    private Optional<FooterNotes> footer = Optional.empty();
    private final Set<Integer> withFormulas = new TreeSet<>();
    private boolean started;
    private boolean warnedOfFormulas;
    private long lastRow;

    /** A row as text, by which the layout is guessed, and with its types and units. */
    private record SheetRow(TableLayout.Row text, List<Object> values, List<String> units) {}

    private WorkbookReader(SpilledFile file, ReadOptions options, boolean from1904) {
        this.file = file;
        this.options = options;
        this.cells = new SheetCells(from1904);
        this.writer = new RowWriter(file);
    }

    static boolean isDocument(ZipFile zip) {
        return zip.getEntry("[Content_Types].xml") != null
                || zip.getEntry("xl/workbook.xml") != null
                || zip.getEntry("META-INF/manifest.xml") != null;
    }

    static void read(
            Input input, MemorySegment bytes, ZipFile zip, WorkbookCheck check, ReadOptions options, Spill spill) {
        SpilledFile file = spill.startFile(input.name(), FORMAT, "row");
        try (ReadableWorkbook workbook = open(input, bytes, zip, check);
                Stream<Row> rows = choose(workbook, options.sheet(), file).openStream()) {
            WorkbookReader reader = new WorkbookReader(file, options, workbook.isDate1904());
            rows.forEachOrdered(reader::take);
            reader.finish();
        } catch (AditException e) {
            throw e;
        } catch (IOException | RuntimeException e) {

            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    input.name() + " is a broken workbook (" + Wording.shorten(String.valueOf(e.getMessage()))
                            + "); open it in a spreadsheet and save it again",
                    e);
        }
    }

    private static ReadableWorkbook open(Input input, MemorySegment bytes, ZipFile zip, WorkbookCheck check)
            throws IOException {
        ReadingOptions reading = new ReadingOptions(check.hasStyles(), false);
        if (check.isUnusual()) {
            WorkbookCheck.requireHeap(input.name(), 6 * bytes.byteSize());
            return new ReadableWorkbook(new ByteArrayInputStream(WorkbookRewriter.rewrite(zip)), reading);
        }
        Path path = input.file();
        if (path != null) {
            return new ReadableWorkbook(path.toFile(), reading);
        }
        // Without a file the library copies the archive to the heap, twice.
        WorkbookCheck.requireHeap(input.name(), 2 * bytes.byteSize());
        return new ReadableWorkbook(Channels.newInputStream(new MappedChannel(bytes)), reading);
    }

    private static Sheet choose(ReadableWorkbook workbook, @Nullable String wanted, SpilledFile file)
            throws IOException {
        List<Sheet> sheets = workbook.getSheets().toList();
        List<String> names = sheets.stream().map(Sheet::getName).toList();
        Sheet chosen;
        if (wanted == null) {
            List<Sheet> filled = new ArrayList<>();
            for (Sheet sheet : sheets) {
                if (sheet.getVisibility() == SheetVisibility.VISIBLE && hasContent(sheet)) {
                    filled.add(sheet);
                }
            }
            chosen = filled.isEmpty() ? sheets.getFirst() : filled.getFirst();
            if (filled.size() > 1) {
                file.warn("reading the sheet " + chosen.getName() + "; choose with --sheet from: "
                        + Wording.list(names, names.size()));
            }
        } else {
            int index = Spelling.match(wanted, names)
                    .map(names::indexOf)
                    .orElse(wanted.matches("\\d{1,6}") ? Integer.parseInt(wanted) - 1 : -1);
            if (index < 0 || index >= sheets.size()) {
                throw new AditException(
                        ErrorCode.BAD_INPUT,
                        file.name() + " has no sheet " + Wording.shorten(wanted) + "; choose one of: "
                                + Wording.list(names, names.size()));
            }
            chosen = sheets.get(index);
        }
        file.detected("sheet", chosen.getName());
        return chosen;
    }

    private static boolean hasContent(Sheet sheet) throws IOException {
        try (Stream<Row> rows = sheet.openStream()) {
            return rows.anyMatch(row -> row.stream()
                    .anyMatch(cell -> cell != null && !cell.getText().isBlank()));
        }
    }

    private void take(Row row) {
        if (row.getRowNum() <= Objects.requireNonNullElse(options.skip(), Integer.MIN_VALUE)) {
            return;
        }
        List<Object> values = new ArrayList<>();
        List<String> shown = new ArrayList<>();
        for (Cell cell : row) {
            if (cell != null && cell.getFormula() != null) {
                withFormulas.add(values.size());
            }
            values.add(cells.value(cell));
            shown.add(cell != null && values.getLast() instanceof Number ? cells.unit(cell) : "");
            if (cell != null
                    && cell.getFormula() != null
                    && cell.getValue() == null
                    && !"".equals(cell.getRawValue())
                    && !warnedOfFormulas) {
                warnedOfFormulas = true;
                file.warn("formulas without a saved result, first in " + cell.getAddress()
                        + ", are missing values; open the workbook in a spreadsheet and save it");
            }
        }
        List<String> texts = values.stream().map(SheetCells::spell).toList();
        TableLayout.Row whole = new TableLayout.Row(texts, row.getRowNum(), row.getRowNum() > lastRow + 1);
        if (whole.used() > 0) {
            waiting.add(new SheetRow(
                    new TableLayout.Row(texts.subList(0, whole.used()), whole.number(), whole.followsGap()),
                    values.subList(0, whole.used()),
                    shown));
            lastRow = row.getRowNum();
        }
        if (!started && waiting.size() >= TableLayout.SAMPLED_ROWS + options.skipLast()) {
            start();
        }
        writeWaiting(options.skipLast() + FooterNotes.MAX_ROWS);
    }

    private void start() {
        List<TableLayout.Row> sample = waiting.stream()
                .map(SheetRow::text)
                .limit(Math.max(0, waiting.size() - options.skipLast()))
                .toList();
        if (sample.isEmpty()) {
            return;
        }
        int width = sample.stream().mapToInt(TableLayout.Row::used).max().orElseThrow();
        List<TableLayout.Row> padded =
                sample.stream().map(row -> row.paddedTo(width)).toList();
        TableLayout layout = TableLayout.of(padded, options).after(file);
        layout.applyTo(file, padded, options, UnaryOperator.identity());
        footer = FooterNotes.below(padded, layout, options);
        for (int above = layout.firstDataRow(); above > 0; above--) {
            waiting.remove();
        }
        started = true;
    }

    private void writeWaiting(int kept) {
        while (started && waiting.size() > kept) {
            SheetRow row = waiting.remove();
            while (file.columns() < row.values().size()) {
                file.addColumn(Heading.of("", null));
            }
            for (int column = 0; column < row.values().size(); column++) {
                Object value = row.values().get(column);
                NativeValues.set(writer, column, value);
                if (value instanceof Double) {
                    file.declareNumbers(column);
                } else if (value instanceof String text && !text.isEmpty()) {
                    file.redeclare(column, Heading::withStrings);
                }
                if (!row.units().get(column).isEmpty()) {
                    units.computeIfAbsent(column, absent -> new TreeSet<>())
                            .add(row.units().get(column));
                }
            }
            writer.endRow(row.text().number());
        }
    }

    private void finish() {
        if (!started) {
            start();
        }
        List<TableLayout.Row> last = waiting.stream()
                .map(row ->
                        row.text().paddedTo(Math.max(file.columns(), row.text().used())))
                .toList();
        int notes = footer.map(below -> below.countAtEnd(last)).orElse(0);
        if (notes > 0) {
            FooterNotes.report(
                    file,
                    notes,
                    last.get(last.size() - notes).number(),
                    last.get(last.size() - notes).cell(0));
        }
        writeWaiting(options.skipLast() + notes);
        writer.flush();
        // Programs that write formulas but do not compute them save an empty result.
        withFormulas.stream()
                .filter(column -> !warnedOfFormulas && column < file.columns() && !file.isFilled(column))
                .forEach(column -> file.warn(file.headings().get(column).name()
                        + " has only formulas without a result; open the workbook in a spreadsheet and save it"));
        units.forEach((column, shown) -> {
            if (shown.size() == 1) {
                file.redeclare(
                        column, heading -> heading.withUnit(shown.iterator().next()));
            } else {
                file.warn(file.headings().get(column).name() + " mixes " + String.join(" and ", shown)
                        + ", which are dropped without converting the numbers");
            }
        });
    }
}
