package org.adit.server.ingest.source;

import java.io.IOException;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.server.ingest.cell.DatePattern;
import org.adit.server.ingest.cell.MissingMarkers;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.RowWriter;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;
import org.adit.server.ingest.text.LineReader;
import org.adit.server.ingest.text.TextInput;

/** Reads Weka's ARFF, dense or sparse. */
final class ArffReader {
    private static final Pattern SPARSE_INDEX = Pattern.compile("\\d{1,9}");

    private final LineReader lines;
    private final SpilledFile file;
    private final RowWriter writer;
    /** What a sparse row means by leaving each column out. */
    private final List<String> defaults = new ArrayList<>();

    private final Map<Integer, DatePattern> dates = new HashMap<>();
    private String line = "";
    private boolean wasQuoted;
    private int at;
    private boolean warnedOfWeights;

    private ArffReader(TextInput text, SpilledFile file) {
        this.lines = new LineReader(text, file);
        this.file = file;
        this.writer = new RowWriter(file);
    }

    static void read(TextInput text, Spill spill) throws IOException {
        ArffReader reader = new ArffReader(text, spill.startFile(text.name(), "arff", "line"));
        boolean inData = false;
        while (reader.nextLine()) {
            if (inData) {
                reader.readRow();
            } else {
                inData = reader.readDeclaration();
            }
        }
        reader.writer.flush();
    }

    private boolean nextLine() throws IOException {
        for (String next = lines.next(); next != null; next = lines.next()) {
            line = next;
            at = 0;
            if (!atEnd()) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether the data follow. */
    private boolean readDeclaration() {
        String keyword = token(" \t").toLowerCase(Locale.ROOT);
        if (keyword.equals("@attribute")) {
            readAttribute(token(" \t{"));
        } else if (!keyword.equals("@relation") && !keyword.equals("@data")) {
            throw fault("has neither @relation, @attribute nor @data; correct it, or give --input-format csv");
        }
        return keyword.equals("@data");
    }

    private void readAttribute(String name) {
        if (accept('{')) {
            file.addColumn(Heading.of(name, ColumnType.TEXT));
            defaults.add(token(",}"));
            return;
        }
        String type = token(" \t[").toLowerCase(Locale.ROOT);
        int column = file.addColumn(Heading.of(
                name,
                switch (type) {
                    case "numeric", "real", "integer" -> ColumnType.NUMBER;
                    case "string" -> ColumnType.TEXT;
                    case "date" -> ColumnType.DATE;
                    default ->
                        throw fault("has the type '" + Wording.shorten(type)
                                + "'; use numeric, string, date or a list of values");
                }));
        defaults.add(type.equals("string") ? "" : type.equals("date") ? "1970-01-01" : "0");
        if (type.equals("date") && !atEnd()) {
            try {
                dates.put(column, new DatePattern(token("")));
            } catch (IllegalArgumentException e) {
                throw fault("has a date format that cannot be used (" + e.getMessage()
                        + "); declare the attribute as string");
            }
        }
    }

    private void readRow() {
        if (accept('{')) {
            readSparse();
        } else {
            String ends = line.contains(",") ? ",\t" : " \t";
            int count = 0;
            do {
                if (count == defaults.size() && !atEnd() && line.charAt(at) == '{') {
                    break;
                }
                set(count++, token(ends));
            } while (accept(',') || !atEnd());
            if (count < defaults.size()) {
                throw fault("has " + Wording.count(count, "value") + " for "
                        + Wording.count(defaults.size(), "attribute") + "; write ? for a missing one");
            }
        }
        if (!atEnd() && !warnedOfWeights) {
            warnedOfWeights = true;
            file.warn("rows have weights, first on line " + lines.number() + ", but each counts once");
        }
        writer.endRow(lines.number());
    }

    private void readSparse() {

        while (!accept('}')) {
            String index = token(" \t,}");
            if (!SPARSE_INDEX.matcher(index).matches()) {
                throw fault("is no sparse row; write it like {0 3.5, 4 yes}");
            }
            set(Integer.parseInt(index), token(",}"));
            accept(',');
        }
        for (int column = 0; column < defaults.size(); column++) {
            if (!writer.isSet(column)) {
                writer.set(column, defaults.get(column));
            }
        }
    }

    private void set(int column, String cell) {
        if (column >= defaults.size()) {
            throw fault("has more values than the " + Wording.count(defaults.size(), "attribute")
                    + "; put quotes around a value with a comma");
        }
        if (writer.isSet(column)) {
            throw fault("has attribute " + column + " twice; keep one");
        }
        DatePattern pattern = dates.get(column);
        // In quotes, a question mark is a value.
        if (cell.equals(MissingMarkers.USUAL) && !wasQuoted) {
            writer.set(column, "");
        } else if (pattern == null) {
            writer.set(column, cell);
        } else {
            LocalDateTime time = pattern.parse(cell)
                    .orElseThrow(() -> fault(
                            "has '" + Wording.shorten(cell) + "', which is no date like " + pattern + "; correct it"));
            NativeValues.set(writer, column, time.toLocalTime().equals(LocalTime.MIDNIGHT) ? time.toLocalDate() : time);
        }
    }

    /** Skips spaces, and says whether only a comment is left. */
    private boolean atEnd() {
        while (at < line.length() && Character.isWhitespace(line.charAt(at))) {
            at++;
        }
        return at == line.length() || line.charAt(at) == '%';
    }

    private boolean accept(char expected) {
        boolean found = !atEnd() && line.charAt(at) == expected;
        at += found ? 1 : 0;
        return found;
    }

    /** Text in either kind of quotes, or else up to one of these characters. */
    private String token(String ends) {
        char quote = atEnd() ? 0 : line.charAt(at);
        wasQuoted = quote == '\'' || quote == '"';
        StringBuilder text = new StringBuilder();
        if (!wasQuoted) {
            while (at < line.length()
                    && ends.indexOf(line.charAt(at)) < 0
                    && !(line.charAt(at) == '%' && (text.isEmpty() || line.charAt(at - 1) == ' '))) {
                text.append(line.charAt(at++));
            }
            return text.toString().strip();
        }
        for (at++; at < line.length(); at++) {
            char c = line.charAt(at);
            if (c == quote) {
                at++;
                return text.toString();
            }
            if (c == '\\' && at + 1 < line.length()) {
                c = line.charAt(++at);
                c = c == 'n' ? '\n' : c == 't' ? '\t' : c == 'r' ? '\r' : c;
            }
            text.append(c);
        }
        throw fault("opens a quote that is never closed; close it");
    }

    private AditException fault(String problem) {
        return new AditException(ErrorCode.BAD_INPUT, file.name() + ": line " + lines.number() + " " + problem);
    }
}
