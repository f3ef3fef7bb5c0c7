package org.adit.server.ingest.source;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;

/** Small JSON documents as maps, lists and texts. */
final class JsonTree {
    static final JsonFactory JSON = new JsonFactory();

    private JsonTree() {}

    static Map<?, ?> parse(String text) {
        try (JsonParser json = JSON.createParser(ObjectReadContext.empty(), text)) {
            return json.nextToken() == null ? Map.of() : asMap(valueOf(json));
        }
    }

    static Map<?, ?> asMap(@Nullable Object value) {
        return value instanceof Map<?, ?> map ? map : Map.of();
    }

    static List<?> asList(@Nullable Object value) {
        return value instanceof List<?> list ? list : List.of();
    }

    /** A map, a list or a text, which is empty for null. */
    static Object valueOf(JsonParser json) {
        if (json.currentToken() == JsonToken.START_OBJECT) {
            Map<String, Object> members = new LinkedHashMap<>();
            for (String name; (name = json.nextName()) != null; ) {
                json.nextToken();
                members.put(name, valueOf(json));
            }
            return members;
        }
        if (json.currentToken() == JsonToken.START_ARRAY) {
            List<Object> items = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                items.add(valueOf(json));
            }
            return items;
        }
        return json.currentToken() == JsonToken.VALUE_NULL ? "" : json.getString();
    }
}
