package org.adit.server.ingest.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.layout.FooterNotes;
import org.adit.server.ingest.layout.TableLayout;

/**
 * The notes below a table, which have been cut off the end of its last chunk.
 *
 * @param linesBefore the lines of the chunk above the first note
 */
record FooterCut(int notes, int linesBefore, String firstText) {
    /** Shortens the chunk if it ends in notes. */
    static Optional<FooterCut> from(TextChunk chunk, FooterNotes footer, byte separator, ReadOptions options) {
        CsvTokenizer tokenizer = new CsvTokenizer(separator, options);
        int lastLine = ChunkReader.startOfLastLines(chunk.bytes, chunk.length, 1);
        // Most files end in a full row, and then the chunk is not read twice.
        if (!rowsOf(Arrays.copyOfRange(chunk.bytes, lastLine, chunk.length), tokenizer, new ArrayList<>()).stream()
                .anyMatch(footer::mayBeNote)) {
            return Optional.empty();
        }
        List<Integer> starts = new ArrayList<>();
        List<TableLayout.Row> rows = rowsOf(Arrays.copyOf(chunk.bytes, chunk.length), tokenizer, starts);
        int notes = footer.countAtEnd(rows);
        if (notes == 0) {
            return Optional.empty();
        }
        TableLayout.Row first = rows.get(rows.size() - notes);
        chunk.length = starts.get(rows.size() - notes);
        return Optional.of(new FooterCut(notes, (int) first.number(), first.cell(0)));
    }

    /** The last rows with content, numbered by the lines before them. There are none if the text is malformed. */
    private static List<TableLayout.Row> rowsOf(byte[] bytes, CsvTokenizer tokenizer, List<Integer> starts) {
        List<TableLayout.Row> rows = new ArrayList<>();
        tokenizer.start(TextChunk.copyOf(bytes, bytes.length));
        try {
            for (int lastLine = 0; tokenizer.skipBlankLines(); ) {
                int start = tokenizer.position();
                int line = tokenizer.lines();
                TableLayout.Row row = new TableLayout.Row(tokenizer.readStrings(new BitSet()), line, line > lastLine);
                if (row.used() > 0) {
                    rows.add(row);
                    starts.add(start);
                    lastLine = tokenizer.lines();
                }
                if (rows.size() > FooterNotes.MAX_ROWS + 1) {
                    rows.removeFirst();
                    starts.removeFirst();
                }
            }
        } catch (MalformedText reportedLater) {
            return List.of();
        }
        return rows;
    }
}
