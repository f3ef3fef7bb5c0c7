package org.adit.server.ingest.source;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.math.BigDecimal;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.protocol.Wording;
import org.adit.server.ingest.ReadOptions;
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
    private final Deque<TableLayout.Row> waiting = new ArrayDeque<>();

    private final BitSet fractions = new BitSet();
    private boolean started;
    private boolean warnedOfFormulas;
    private long lastRow;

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

    static void read(Input input, MemorySegment bytes, WorkbookCheck check, ReadOptions options, Spill spill) {
        SpilledFile file = spill.startFile(input.name(), FORMAT, "row");
        try (ReadableWorkbook workbook = open(input, bytes, new ReadingOptions(check.hasStyles(), false));
                Stream<Row> rows = choose(workbook, options.sheet(), file).openStream()) {
            WorkbookReader reader = new WorkbookReader(file, options, workbook.isDate1904());
            rows.forEachOrdered(reader::take);
            reader.finish();
        } catch (AditException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            if ("Unknown cell type : d".equals(e.getMessage())) {
                throw new AditException(
                        ErrorCode.BAD_INPUT,
                        input.name()
                                + " stores dates as Strict Open XML does, which Adit cannot read; save it as an ordinary Excel workbook, or as CSV",
                        e);
            }
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    input.name() + " is a broken workbook (" + Wording.shorten(String.valueOf(e.getMessage()))
                            + "); open it in a spreadsheet and save it again",
                    e);
        }
    }

    private static ReadableWorkbook open(Input input, MemorySegment bytes, ReadingOptions reading) throws IOException {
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
        List<String> texts = new ArrayList<>();
        for (Cell cell : row) {
            texts.add(cells.text(cell));
            if (cell != null
                    && cell.getValue() instanceof BigDecimal
                    && texts.getLast().contains(".")) {
                fractions.set(texts.size() - 1);
            }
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
        TableLayout.Row whole = new TableLayout.Row(texts, row.getRowNum(), row.getRowNum() > lastRow + 1);
        if (whole.used() > 0) {
            waiting.add(new TableLayout.Row(
                    List.copyOf(texts.subList(0, whole.used())), whole.number(), whole.followsGap()));
            lastRow = row.getRowNum();
        }
        if (!started && waiting.size() >= TableLayout.SAMPLED_ROWS + options.skipLast()) {
            start();
        }
        writeWaiting();
    }

    private void start() {
        List<TableLayout.Row> sample = waiting.stream()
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
        for (int above = layout.start() + (layout.hasHeader() ? 1 : 0); above > 0; above--) {
            waiting.remove();
        }
        started = true;
    }

    private void writeWaiting() {
        while (started && waiting.size() > options.skipLast()) {
            TableLayout.Row row = waiting.remove();
            while (file.columns() < row.cells().size()) {
                file.addColumn(Heading.of("", null));
            }
            for (int column = 0; column < row.cells().size(); column++) {
                writer.set(column, row.cells().get(column));
            }
            writer.endRow(row.number());
        }
    }

    private void finish() {
        if (!started) {
            start();
        }
        writeWaiting();
        writer.flush();
        fractions.stream().filter(column -> column < file.columns()).forEach(file::declareNumbers);
    }
}
