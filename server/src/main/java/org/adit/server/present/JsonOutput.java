package org.adit.server.present;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Result;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.json.JsonFactory;

/** {@code {"summary": {...}, "rows": [...]}} with unrounded numbers. */
public final class JsonOutput {
    private static final JsonFactory FACTORY =
            JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

    private JsonOutput() {}

    /** An object of cells on a line of its own. */
    public static String line(Map<String, ?> object) {
        return text(object) + "\n";
    }

    public static String text(Object cell) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = FACTORY.createGenerator(ObjectWriteContext.empty(), new ControlEscaper(text))) {
            writeCell(json, cell);
        }
        return text.toString();
    }

    /** All but the rows, for a page to lay out. */
    public static Map<String, Object> layoutOf(Result result, String command) {
        return new TreeMap<>(Map.of(
                "headline",
                result.headline(),
                "summary",
                result.summary(),
                "footnotes",
                result.footnotes(),
                "documents",
                result.documents(),
                "command",
                command,
                "fields",
                result.fields().stream()
                        .map(field -> List.of(
                                field.name(), field.heading(), field.style().name()))
                        .toList()));
    }

    /** A row with the table's own numbers as text, since a script would round the long ones. */
    public static List<@Nullable Object> forPage(List<@Nullable Object> row) {
        return row.stream()
                .<@Nullable Object>map(cell -> cell instanceof Value value ? value.toString() : cell)
                .toList();
    }

    static void write(Result result, Writer output) throws IOException {
        write(result, output, Map::of);
    }

    /** With more members, which are asked for after the rows. */
    public static void write(Result result, Writer output, Supplier<Map<String, Object>> more) throws IOException {
        try (JsonGenerator json = FACTORY.createGenerator(ObjectWriteContext.empty(), new ControlEscaper(output))) {
            json.writeStartObject().writeObjectPropertyStart("summary");
            result.summary().forEach((name, value) -> writeCell(json.writeName(name), value));
            json.writeEndObject().writeArrayPropertyStart("rows");
            for (List<@Nullable Object> row : result.rows()) {
                json.writeStartObject();
                for (int i = 0; i < row.size(); i++) {
                    writeCell(json.writeName(result.fields().get(i).name()), row.get(i));
                }
                json.writeEndObject();
            }
            json.writeEndArray();
            more.get().forEach((name, value) -> writeCell(json.writeName(name), value));
            json.writeEndObject();
        } catch (JacksonIOException e) {
            throw new IOException(requireNonNull(e.getCause()).getMessage(), e);
        }
        output.write('\n');
    }

    private static void writeCell(JsonGenerator json, @Nullable Object cell) {
        if (cell == null) {
            json.writeNull();
            return;
        }
        switch (cell) {
            case Double number -> json.writeNumber(number);
            case Number number -> json.writeNumber(number.toString());
            // JSON has no infinity, but its readers take a number past their range for one.
            case Value.Numeric number -> json.writeNumber(number.toString().replace("inf", "1e999"));
            case Boolean flag -> json.writeBoolean(flag);
            case List<?> list -> {
                json.writeStartArray();
                list.forEach(element -> writeCell(json, element));
                json.writeEndArray();
            }
            case Map<?, ?> map -> {
                json.writeStartObject();
                map.forEach((key, value) -> writeCell(json.writeName(String.valueOf(key)), value));
                json.writeEndObject();
            }
            case Condition condition -> writeCondition(json, condition);
            default -> json.writeString(cell.toString());
        }
    }

    private static void writeCondition(JsonGenerator json, Condition condition) {
        json.writeStartObject().writeStringProperty("column", condition.column());
        json.writeStringProperty("op", condition.operator().symbol());
        if (!condition.values().isEmpty()) {
            writeCell(
                    json.writeName("value"), condition.operator().takesList() ? condition.values() : condition.value());
        }
        json.writeEndObject();
    }

    /** JSON itself escapes only the controls below a space. The others can occur in strings alone. */
    private static final class ControlEscaper extends Writer {
        private final Writer target;

        ControlEscaper(Writer target) {
            this.target = target;
        }

        @Override
        public void write(char[] text, int offset, int length) throws IOException {
            int from = offset;
            for (int at = offset; at < offset + length; at++) {
                if (text[at] > '~' && Quoting.isControl(text[at])) {
                    target.write(text, from, at - from);
                    target.write(Quoting.escapeControls(String.valueOf(text[at])));
                    from = at + 1;
                }
            }
            target.write(text, from, offset + length - from);
        }

        @Override
        public void flush() throws IOException {
            target.flush();
        }

        @Override
        public void close() {}
    }
}
