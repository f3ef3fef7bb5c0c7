package org.adit.server.ingest.layout;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.adit.protocol.Wording;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.cell.CellKind;
import org.adit.server.ingest.spill.SpilledFile;

/**
 * Recognises notes below a table, such as "Source: ...", which statistics offices and reporting tools add. A note is prose
 * in the first cell of a row that is otherwise empty or too short. That alone could be a row of data, so it must also
 * follow an empty row, stand in a column of numbers or dates, start as notes do, or be a sentence below names. A row that is not
 * short must start as notes do, and meet one of the other two.
 *
 * @param width the cells of a row of the table
 * @param hasTypedFirstColumn whether the first column holds numbers or dates
 */
public record FooterNotes(int width, boolean hasTypedFirstColumn) {
    /** Longer notes are not looked for. */
    public static final int MAX_ROWS = 50;

    private static final int MIN_ROWS_ABOVE_SENTENCE = 10;

    private static final Pattern PROSE =
            Pattern.compile("(?s)(?=.*\\p{L}{3}).*[ :].*|(?i)((foot)?note|legend|source|symbol|flag)s?");
    private static final Pattern VERB =
            Pattern.compile(" (is|are|was|were|may|has|have|(in|ex)cludes?|refers?) \\p{L}");
    private static final Pattern RULE = Pattern.compile("```|_{5,}");
    private static final Pattern USUAL_START = Pattern.compile(
            "(?is)((data )?sources?|(foot)?notes?|quelle|last updated?|generated|exported) ?:.*|(©|copyright |\\*+ ?\\p{L}).*|\\(\\d+ rows?( affected)?\\)");

    /** Nothing if the options or the table's shape rule notes out. */
    public static Optional<FooterNotes> below(List<TableLayout.Row> sample, TableLayout layout, ReadOptions options) {
        List<TableLayout.Row> body =
                sample.stream().skip(layout.firstDataRow()).limit(20).toList();
        int width = body.stream().mapToInt(TableLayout.Row::used).max().orElse(0);
        long typed = body.stream()
                .map(row -> CellKind.of(row.cell(0)))
                .filter(kind -> kind == CellKind.NUMBER || kind == CellKind.DATE || kind == CellKind.CODE)
                .count();
        return options.findsNotes() && width > 1
                ? Optional.of(new FooterNotes(width, 2 * typed > body.size()))
                : Optional.empty();
    }

    /** How many of a table's last rows are notes. The first of the rows never is. */
    public int countAtEnd(List<TableLayout.Row> rows) {
        int notes = 0;
        for (int at = rows.size() - 1; at > 0 && rows.size() - at <= MAX_ROWS && mayBeNote(rows.get(at)); at--) {
            String text = rows.get(at).cell(0);
            boolean isProse = PROSE.matcher(text).matches() && CellKind.of(text) == CellKind.WORD;
            if (RULE.matcher(text).matches()
                    || (isProse
                            && (rows.get(at).followsGap()
                                    || hasTypedFirstColumn
                                    || (isShort(rows.get(at))
                                            && (USUAL_START.matcher(text).matches() || isFirstSentence(rows, at)))))) {
                notes = rows.size() - at;
            }
        }
        return notes;
    }

    /** A name may be long too, but has no verb. In a column of free text, the rows above have sentences of their own. */
    private static boolean isFirstSentence(List<TableLayout.Row> rows, int at) {
        String text = rows.get(at).cell(0);
        return at >= MIN_ROWS_ABOVE_SENTENCE
                && VERB.matcher(text).find()
                && rows.subList(0, at).stream()
                        .allMatch(row -> 3 * row.cell(0).length() < 2 * text.length()
                                && !VERB.matcher(row.cell(0)).find());
    }

    /** Separators inside a note make more cells of it, perhaps as many as the table has. */
    public boolean mayBeNote(TableLayout.Row row) {
        return isShort(row) || USUAL_START.matcher(row.cell(0)).matches();
    }

    private boolean isShort(TableLayout.Row row) {
        return row.used() <= 1 || row.cells().size() < width;
    }

    public static void report(SpilledFile file, int notes, long firstNumber, String firstText) {
        file.detected("notes_below", (long) notes);
        file.warn("skipped " + Wording.count(notes, file.unit()) + " of notes below the table, from " + file.unit()
                + " " + firstNumber + ", '" + Wording.shorten(firstText)
                + "'; to read them as data, give --skip-last 0");
    }
}
