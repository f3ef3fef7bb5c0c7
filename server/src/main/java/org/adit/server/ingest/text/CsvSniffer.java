package org.adit.server.ingest.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.FormulaGuard;
import org.adit.protocol.Limits;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.ByteScanner;
import org.adit.server.ingest.cell.CellKind;
import org.adit.server.ingest.layout.FooterNotes;
import org.adit.server.ingest.layout.TableLayout;
import org.adit.server.ingest.spill.SpilledFile;
import org.jspecify.annotations.Nullable;

/**
 * Detects the separator and the layout of a delimited file from its first lines.
 *
 * <p>It reads more and more of the file until it has {@link TableLayout#SAMPLED_ROWS} rows. The separator is the
 * user's, or else that of Excel's {@code sep=} line, or else what {@link Separators} detects. A line that cannot be
 * parsed is no error yet, as it may be a title above the table. The stream cannot be rewound, so the reader continues
 * from {@link #bytes}.
 */
final class CsvSniffer {
    private static final int FIRST_BYTES = 1 << 15;
    /** Sampling stops at this size, provided that it has found two rows. */
    private static final int AMPLE_BYTES = 1 << 21;
    /** For a file of one column. */
    private static final byte NO_SEPARATOR = 0x1f;

    private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=([\\t -~])\"?[,;\\t ]*[\\r\\n]");

    private final TextInput text;
    private final ReadOptions options;
    private final Map<Long, MalformedText> faults = new HashMap<>();
    private byte[] bytes;
    private boolean whole;
    /** The lines that have been taken off the front. */
    private long linesBefore;

    private byte separator;
    private List<TableLayout.Row> rows = List.of();

    /** That of the rows, once it has been asked for. */
    private @Nullable TableLayout guessed;

    CsvSniffer(TextInput text, ReadOptions options) throws IOException {
        this.text = text;
        this.options = options;
        this.bytes = new byte[0];
        readMore();
        Matcher named = SEPARATOR_LINE.matcher(new String(bytes, 0, Math.min(bytes.length, 1024), ISO_8859_1));
        boolean hasSeparatorLine = named.lookingAt();
        Character given = options.separator() == null && hasSeparatorLine
                ? Character.valueOf(named.group(1).charAt(0))
                : options.separator();
        dropLines(Math.max(hasSeparatorLine ? 1 : 0, Objects.requireNonNullElse(options.skip(), 0)));
        while (true) {
            separator = given != null ? (byte) given.charValue() : Separators.detect(bytes, bytes.length);
            rows = sample();
            long counted = rows.stream().filter(row -> !row.isComment()).count();
            if (whole
                    || counted >= TableLayout.SAMPLED_ROWS
                    || (counted > 1 && bytes.length >= AMPLE_BYTES)
                    || bytes.length > Limits.MAX_RECORD_BYTES) {
                break;
            }
            readMore();
        }
        if (given == null && isOneColumn()) {
            separator = NO_SEPARATOR;
            rows = sample();
            guessed = null;
        }
    }

    private void readMore() throws IOException {
        int wanted = Math.min(Math.max(FIRST_BYTES, 3 * bytes.length), Limits.MAX_RECORD_BYTES + 2 - bytes.length);
        byte[] more = text.bytes().readNBytes(wanted);
        whole = more.length < wanted;
        bytes = Arrays.copyOf(bytes, bytes.length + more.length);
        System.arraycopy(more, 0, bytes, bytes.length - more.length, more.length);
    }

    /** Drops lines until this many are gone. */
    void dropLines(long count) throws IOException {
        int at = 0;
        while (linesBefore < count && (at < bytes.length || !whole)) {
            if (at + 1 >= bytes.length && !whole) {
                bytes = Arrays.copyOfRange(bytes, at, bytes.length);
                at = 0;
                readMore();
            } else if (ByteScanner.isLineEnd(bytes[at++])
                    && !(bytes[at - 1] == '\r' && at < bytes.length && bytes[at] == '\n')) {
                linesBefore++;
            }
        }
        bytes = Arrays.copyOfRange(bytes, at, bytes.length);
    }

    private List<TableLayout.Row> sample() {
        int end = whole
                ? ChunkReader.startOfLastLines(bytes, bytes.length, options.skipLast())
                : ChunkReader.startOfLastLines(bytes, bytes.length, 1);
        TextChunk chunk = TextChunk.copyOf(bytes, end);
        try {
            EncodingRepair.of(chunk, separator, false);
        } catch (MalformedText fault) {
            throw fault.inFile(text.name(), linesBefore);
        }
        CsvTokenizer tokenizer = new CsvTokenizer(separator, options);
        tokenizer.start(chunk);
        faults.clear();
        List<TableLayout.Row> sampled = new ArrayList<>();
        int lastLine = 0;
        for (int counted = 0;
                counted < TableLayout.SAMPLED_ROWS
                        && sampled.size() < 100 * TableLayout.SAMPLED_ROWS
                        && tokenizer.skipBlankLines(); ) {
            int line = tokenizer.lines();
            long number = linesBefore + line + 1;
            BitSet quoted = new BitSet();
            TableLayout.Row row =
                    new TableLayout.Row(readCells(tokenizer, number, quoted), number, line > lastLine, quoted);
            if (!whole && counted > 1 && faults.containsKey(number)) {
                // The sample may end inside a quote.
                break;
            }
            if (row.used() > 0) {
                sampled.add(row);
                counted += row.isComment() ? 0 : 1;
                lastLine = tokenizer.lines();
            }
        }
        return sampled;
    }

    private List<String> readCells(CsvTokenizer tokenizer, long line, BitSet quoted) {
        boolean isComment = tokenizer.startsComment();
        try {
            return tokenizer.readStrings(quoted);
        } catch (MalformedText fault) {
            if (fault.code() == ErrorCode.LIMIT) {
                throw fault.inFile(text.name(), linesBefore);
            }
            faults.put(line, fault);
            tokenizer.skipLine();
            return isComment ? List.of("#") : TableLayout.Row.UNREADABLE;
        }
    }

    private TableLayout layout() {
        if (guessed == null) {
            guessed = TableLayout.of(rows, options);
        }
        return guessed;
    }

    /** Whether the file has one column although its rows hold a separator, as decimal commas and lists like a;b do. */
    private boolean isOneColumn() {
        if (rows.size() < 2) {
            return false;
        }
        int start = layout().start();
        return rows.get(start).cells().size() == 1
                && (separator != ','
                        || rows.stream()
                                .skip(start + 1L)
                                .allMatch(row -> row.cells().size() == 1
                                        || (row.cells().size() == 2
                                                && CellKind.of(String.join(",", row.cells())) == CellKind.NUMBER)));
    }

    /** Names the file's columns, and returns where the table starts, if there is one. */
    Optional<TableLayout> applyTo(SpilledFile file) {
        if (separator != NO_SEPARATOR) {
            file.detected("separator", separator == '\t' ? "tab" : Character.toString(separator));
        }
        if (rows.isEmpty()) {
            if (!whole) {
                throw CsvTokenizer.overlong().inFile(text.name(), linesBefore);
            }
            return Optional.empty();
        }
        TableLayout layout = layout().after(file);
        MalformedText fault = faults.get(rows.get(layout.start()).number());
        if (fault != null) {
            throw fault.inFile(text.name(), linesBefore);
        }
        layout.applyTo(file, rows, options, cell -> FormulaGuard.isGuarded(cell) ? cell.substring(1) : cell);
        return Optional.of(layout);
    }

    /** The fewest cells that a row may have: up to the last column that has a value in these rows. */
    int cellsInUse(TableLayout layout) {
        return rows.stream()
                .skip(layout.firstDataRow())
                .filter(row -> !faults.containsKey(row.number()) && !row.cell(0).startsWith("# "))
                .mapToInt(TableLayout.Row::used)
                .max()
                .orElse(0);
    }

    /** The line on which the last row of the header starts, or else the first row of data. */
    long lineOf(TableLayout layout) {
        return rows.get(layout.start() + layout.extraHeaderRows()).number();
    }

    Optional<FooterNotes> footer(TableLayout layout) {
        return FooterNotes.below(rows, layout, options);
    }

    /** Whether all text is quoted, as R writes it. An NA outside quotes is then a missing value in any column. */
    boolean quotesAllText(TableLayout layout) {
        List<TableLayout.Row> table = rows.subList(layout.start(), rows.size());
        return options.missing() == null
                && table.stream().anyMatch(row -> !row.quoted().isEmpty())
                && table.stream()
                        .allMatch(row -> IntStream.range(0, row.cells().size())
                                .allMatch(cell ->
                                        row.quoted().get(cell) || CellKind.of(row.cell(cell)) != CellKind.WORD));
    }

    byte separator() {
        return separator;
    }

    /** The bytes that have been read and not dropped. */
    byte[] bytes() {
        return bytes;
    }
}
