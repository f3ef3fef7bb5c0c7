package org.adit.server.ingest.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.RowWriter;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;

/**
 * Reads the sequences of cSPADE and of R's arulesSequences as a row for each item. A line has a sequence's number, a time,
 * the number of items, and then the items, all between white space.
 */
public final class CspadeReader {
    public static final String FORMAT = "cspade";

    private static final Pattern SPACES = Pattern.compile("[ \\t]+");
    private static final Pattern WHOLE = Pattern.compile("\\d{1,18}");
    private static final Pattern HEADER = Pattern.compile("(?i)\\W*(sequence_?id|sid)\\W+(event_?id|eid)\\W+size\\b.*");
    private static final int FIRST_ITEM = 3;

    /** Fewer lines of numbers could fit by chance. */
    private static final int MIN_LINES = 4;

    private CspadeReader() {}

    /**
     * Whether these are such lines. In lines of one item each, the size could be any column of ones.
     *
     * @param mayBeTable whether the verb reads tables too, so that lines of equal length are better taken for one
     */
    static boolean fits(List<String> lines, boolean mayBeTable) {
        boolean hasHeader = !lines.isEmpty() && HEADER.matcher(lines.getFirst()).matches();
        // The reader names a stray line, which is better than taking the file for another kind.
        double needed = Math.max(1, 0.95 * (lines.size() - (hasHeader ? 1 : 0)));
        List<String[]> events = new ArrayList<>();
        for (int at = 0; at < lines.size() && events.size() + lines.size() - at >= needed; at++) {
            String[] words = SPACES.split(lines.get(at), 0);
            if (isEvent(words)) {
                events.add(words);
            }
        }
        if (events.size() < needed) {
            return false;
        }
        boolean varies = events.stream().anyMatch(words -> words.length != events.getFirst().length);
        if (hasHeader) {
            return varies || !mayBeTable;
        }
        boolean isOrdered = IntStream.range(1, events.size())
                .allMatch(at -> !events.get(at)[0].equals(events.get(at - 1)[0])
                        || Long.parseLong(events.get(at)[1]) > Long.parseLong(events.get(at - 1)[1]));
        boolean continues =
                IntStream.range(1, events.size()).anyMatch(at -> events.get(at)[0].equals(events.get(at - 1)[0]));
        return events.size() >= MIN_LINES && continues && (varies || (isOrdered && !mayBeTable));
    }

    private static boolean isEvent(String[] words) {
        return words.length >= FIRST_ITEM
                && Arrays.stream(words, 0, FIRST_ITEM).allMatch(WHOLE.asMatchPredicate())
                && Long.parseLong(words[FIRST_ITEM - 1]) == words.length - FIRST_ITEM;
    }

    public static void read(TextInput text, ReadOptions options, Spill spill) throws IOException {
        SpilledFile file = spill.startFile(text.name(), FORMAT, "line");
        file.addColumn(new Heading(ItemColumns.SEQUENCE, ColumnType.NUMBER, ColumnType.NUMBER));
        file.addColumn(new Heading(ItemColumns.TIME, ColumnType.NUMBER, ColumnType.NUMBER));
        file.addColumn(new Heading(ItemColumns.ITEM, ColumnType.TEXT, ColumnType.TEXT));
        RowWriter rows = new RowWriter(file);
        LineReader lines = new LineReader(text, file);
        for (String line; (line = lines.next()) != null; ) {
            String content = line.strip();
            if (lines.number() > Objects.requireNonNullElse(options.skip(), 0)
                    && !BasketGuess.isRemark(content)
                    && !HEADER.matcher(content).matches()) {
                add(SPACES.split(content, 0), lines.number(), file, rows);
            }
        }
        rows.flush();
    }

    private static void add(String[] words, long line, SpilledFile file, RowWriter rows) {
        if (!isEvent(words)) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    file.name() + ": line " + line
                            + " is not a sequence's number, a time, a number of items and that many items; correct it, or give --input-format baskets");
        }
        for (int item = FIRST_ITEM; item < Math.max(words.length, FIRST_ITEM + 1); item++) {
            rows.set(0, words[0]);
            rows.set(1, words[1]);
            if (item < words.length) {
                rows.set(2, words[item]);
            }
            rows.endRow(line);
        }
    }
}
