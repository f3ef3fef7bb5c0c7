package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.StringWriter;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/** Writes a typed source's list as JSON text, which is how a list from a JSON file is kept. */
final class JsonList {
    private static final JsonFactory JSON = new JsonFactory();

    private JsonList() {}

    /** Each element is null, a number, a string, or the bytes of one. */
    static String of(int size, IntFunction<@Nullable Object> elements) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(ObjectWriteContext.empty(), text)) {
            json.writeStartArray();
            for (int at = 0; at < size; at++) {
                Object element = elements.apply(at);
                if (element == null) {
                    json.writeNull();
                } else if (element instanceof Number) {
                    json.writeNumber(element.toString());
                } else {
                    json.writeString(element instanceof byte[] bytes ? new String(bytes, UTF_8) : element.toString());
                }
            }
            json.writeEndArray();
        }
        return text.toString();
    }
}
