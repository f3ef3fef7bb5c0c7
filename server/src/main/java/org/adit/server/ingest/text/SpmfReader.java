package org.adit.server.ingest.text;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.StringTokenizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.server.ingest.ItemColumns;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.RowWriter;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;

/** Reads SPMF's sequences as a row for each item. A sequence's number is that of its line. */
public final class SpmfReader {
    private static final Pattern NAME = Pattern.compile("@ITEM=([^=]++)=(.+)");
    private static final Pattern TIME = Pattern.compile("<(\\d{1,18})>");

    private final SpilledFile file;
    private final RowWriter rows;
    private final Map<String, String> names = new HashMap<>();

    private final boolean hasTimes;

    private SpmfReader(SpilledFile file, boolean hasTimes) {
        this.file = file;
        this.rows = new RowWriter(file);
        this.hasTimes = hasTimes;
    }

    /** Numbers the sequences on from the last one, and returns the new last one. */
    public static long read(TextInput text, ReadOptions options, Spill spill, long lastSequence) throws IOException {
        return read(text, options, spill, lastSequence, true);
    }

    /** The same for transactions. */
    public static long readBaskets(TextInput text, ReadOptions options, Spill spill, long lastBasket)
            throws IOException {
        return read(text, options, spill, lastBasket, false);
    }

    private static long read(TextInput text, ReadOptions options, Spill spill, long lastSequence, boolean hasTimes)
            throws IOException {
        SpilledFile file = spill.startFile(text.name(), "spmf", "line");
        file.addColumn(new Heading(
                hasTimes ? ItemColumns.SEQUENCE : ItemColumns.BASKET, ColumnType.NUMBER, ColumnType.NUMBER));
        if (hasTimes) {
            file.addColumn(new Heading(ItemColumns.TIME, ColumnType.NUMBER, ColumnType.NUMBER));
        }
        file.addColumn(new Heading(ItemColumns.ITEM, ColumnType.TEXT, ColumnType.TEXT));
        SpmfReader reader = new SpmfReader(file, hasTimes);
        LineReader lines = new LineReader(text, file);
        for (String line; (line = lines.next()) != null; ) {
            if (lines.number() > Objects.requireNonNullElse(options.skip(), 0)) {
                reader.add(line.strip(), lastSequence + lines.number(), lines.number());
            }
        }
        reader.rows.flush();
        return lastSequence + lines.number();
    }

    private void add(String line, long sequence, long number) {
        if (BasketGuess.isRemark(line)) {
            Matcher name = NAME.matcher(line);
            if (name.matches()) {
                names.put(name.group(1), name.group(2));
            }
            return;
        }
        String id = Long.toString(sequence);
        long time = 1;
        boolean hasItems = false;
        for (StringTokenizer tokens = new StringTokenizer(line); tokens.hasMoreTokens(); ) {
            String token = tokens.nextToken();
            if (token.equals("-1")) {
                time++;
            } else if (token.equals("-2")) {
                if (tokens.hasMoreTokens()) {
                    throw new AditException(
                            ErrorCode.BAD_INPUT,
                            file.name() + ": line " + number
                                    + " goes on after -2; put each sequence on a line of its own");
                }
            } else if (token.startsWith("<") && TIME.matcher(token).matches()) {
                time = Long.parseLong(token, 1, token.length() - 1, 10);
            } else {
                hasItems = true;
                rows.set(0, id);
                if (hasTimes) {
                    rows.set(1, Long.toString(time));
                }
                rows.set(hasTimes ? 2 : 1, names.getOrDefault(token, token));
                rows.endRow(number);
            }
        }
        if (!hasItems) {
            rows.set(0, id);
            rows.endRow(number);
        }
    }
}
