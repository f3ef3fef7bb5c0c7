package org.adit.server.ingest.source;

import static java.util.Objects.requireNonNull;

import java.io.StringWriter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.RowWriter;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;
import org.adit.server.ingest.text.TextInput;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * Reads JSON Lines, or one array of objects. Each key is a column, the keys of a nested object become columns such as
 * {@code address.town}, and a list stays JSON text.
 */
final class JsonReader {
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Limits.MAX_RECORD_BYTES)
                    .maxNestingDepth(100)
                    .build())
            .build();

    /** A longer number has more digits than any program writes for a double. */
    private static final int MAX_DOUBLE_LENGTH = 19;

    private final JsonParser json;
    private final SpilledFile file;
    private final RowWriter writer;
    private final Map<String, Integer> columns = new HashMap<>();
    /** Keys that have held an object. Where such a key is null, that is no column of its own. */
    private final Set<String> objects = new HashSet<>();

    private long line = 1;
    private long rowLength;
    private boolean warnedOfRecords;

    private JsonReader(JsonParser json, SpilledFile file) {
        this.json = json;
        this.file = file;
        this.writer = new RowWriter(file);
    }

    static void read(TextInput text, Spill spill) {
        SpilledFile file = spill.startFile(text.name(), "json", "line");
        file.markSparse();
        try (JsonParser json = FACTORY.createParser(ObjectReadContext.empty(), text.bytes())) {
            JsonReader reader = new JsonReader(json, file);
            try {
                reader.readRows();
            } catch (StreamConstraintsException e) {
                throw new AditException(
                        ErrorCode.LIMIT,
                        text.name() + ": line " + reader.line + " is past the limit of "
                                + (Limits.MAX_RECORD_BYTES >> 20)
                                + " MB for a cell or 100 nested levels, or has a huge key or number; shorten it",
                        e);
            } catch (JacksonIOException e) {
                throw TextInput.unreadable(text.name(), requireNonNull(e.getCause()));
            } catch (JacksonException e) {
                String reason = e.getOriginalMessage().replaceFirst("(?s)(: | \\((?!code)(?!')).*", "");
                throw new AditException(
                        ErrorCode.BAD_INPUT,
                        text.name() + ": line " + reader.line + " is not JSON (" + reason + "); correct it"
                                + (reason.contains("UTF-8") ? ", or name the file's --encoding" : ""),
                        e);
            }
        }
    }

    private void readRows() {
        int lists = 0;
        for (JsonToken token = nextAtTop(); token != null; token = nextAtTop()) {
            if (token == JsonToken.START_OBJECT) {
                rowLength = 0;
                readObject("");
                writer.endRow(line);
            } else if (token == JsonToken.END_ARRAY || (token == JsonToken.START_ARRAY && lists == 0)) {
                lists = token == JsonToken.START_ARRAY ? 1 : 0;
            } else {
                throw new AditException(
                        ErrorCode.BAD_INPUT,
                        file.name() + ": line " + line + " is no JSON object; write one object for each row");
            }
        }
        writer.flush();
        if (file.rows() == 1 && objects.size() > 1 && !warnedOfRecords) {
            file.warn(
                    "this is one object, and so one row; write an object for each row, as pandas does with orient='records'");
        }
        columns.forEach((name, column) -> {
            if (objects.contains(name) && !file.isFilled(column)) {
                file.leaveOut(column);
            }
        });
    }

    private @Nullable JsonToken nextAtTop() {
        try {
            return json.nextToken();
        } finally {
            line = json.currentLocation().getLineNr();
        }
    }

    private void readObject(String prefix) {
        for (String key = json.nextName(); key != null; key = json.nextName()) {
            String name = prefix.isEmpty() ? key : prefix + key;
            JsonToken token = json.nextToken();
            if (token == JsonToken.START_OBJECT) {
                if (objects.size() < Limits.MAX_COLUMNS) {
                    objects.add(name);
                }
                readObject(name + ".");
                continue;
            }
            int column = columns.computeIfAbsent(name, absent -> file.addColumn(Heading.of(name, null)));
            if (writer.isSet(column)) {
                throw new AditException(
                        ErrorCode.BAD_INPUT,
                        file.name() + ": line " + line + " has the key " + Wording.shorten(name) + " twice; keep one");
            }
            setCell(column, name, token);
        }
    }

    private void setCell(int column, String name, JsonToken token) {
        if (token == JsonToken.VALUE_STRING || token == JsonToken.START_ARRAY) {
            String cell = token == JsonToken.START_ARRAY ? readList(name) : json.getString();
            checkLength(cell.length());
            rowLength += cell.length();
            writer.set(column, cell);
            if (!file.headings().get(column).hasStrings()) {
                file.redeclare(column, Heading::withStrings);
            }
        } else if (token == JsonToken.VALUE_NUMBER_FLOAT) {
            file.declareNumbers(column);
            NativeValues.set(
                    writer,
                    column,
                    json.getStringLength() > MAX_DOUBLE_LENGTH
                            ? json.getDecimalValue()
                            : (Object) json.getDoubleValue());
        } else {
            NativeValues.set(
                    writer,
                    column,
                    token.isNumeric() ? json.getNumberValue() : token.isBoolean() ? json.getBooleanValue() : null);
        }
    }

    private void checkLength(long more) {
        if (rowLength + more > Limits.MAX_RECORD_BYTES) {
            throw RowWriter.tooLong(file, line);
        }
    }

    private String readList(String name) {
        StringWriter text = new StringWriter();
        try (JsonGenerator copy = FACTORY.createGenerator(ObjectWriteContext.empty(), text)) {
            copy.writeStartArray();
            for (int depth = 1; depth > 0; ) {
                JsonToken token = json.nextToken();
                depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
                copy.copyCurrentEventExact(json);
                checkLength(text.getBuffer().length());
                if (token == JsonToken.START_OBJECT && !warnedOfRecords) {
                    warnedOfRecords = true;
                    file.warn(
                            name
                                    + " holds lists of objects, which are kept as text; to make them rows, write each on a line of its own");
                }
            }
        }
        return text.toString();
    }
}
