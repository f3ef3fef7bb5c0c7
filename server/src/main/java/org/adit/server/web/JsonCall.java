package org.adit.server.web;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.protocol.api.Request;
import org.adit.server.service.Verbs;
import org.adit.server.service.query.Arguments;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.json.JsonFactory;

/** The body of a call: a flat object of the verb's options, with its arguments under {@code source}. */
record JsonCall(Request request, String format, @Nullable String upload) {
    private static final List<String> FORMATS =
            List.of("json", "csv", "table", "markdown", "html", "arrow", "parquet", "events", Events.WITH_ARROW);
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    static JsonCall parse(String verb, byte[] body) {
        if (!Verbs.names().contains(verb)) {
            throw new AditException(
                    ErrorCode.UNKNOWN_FUNCTION,
                    String.valueOf(Verbs.unknown(verb, Verbs.names()).getMessage()));
        }
        Map<String, Object> options = readObject(body);
        Object source = options.remove("source");
        Object upload = options.remove("upload");
        String format = requireNonNullElse(options.remove("format"), "json").toString();
        if (!FORMATS.contains(format)) {
            throw Arguments.bad(
                    "format must be one of " + String.join(", ", FORMATS) + ", not '" + Wording.shorten(format) + "'");
        }
        List<?> arguments = source instanceof List<?> list ? list : source == null ? List.of() : List.of(source);
        return new JsonCall(
                new Request(verb, arguments.stream().map(String::valueOf).toList(), options, null),
                format,
                upload == null ? null : upload.toString());
    }

    private static Map<String, Object> readObject(byte[] body) {
        Map<String, Object> options = new LinkedHashMap<>();
        try (JsonParser json = JSON.createParser(ObjectReadContext.empty(), body)) {
            JsonToken first = json.nextToken();
            if (first != null && first != JsonToken.START_OBJECT) {
                throw malformed("it is no object", null);
            }
            while (json.nextToken() == JsonToken.PROPERTY_NAME) {
                String name = json.currentName().replace('_', '-');
                JsonToken token = json.nextToken();
                if (token != JsonToken.VALUE_NULL) {
                    options.put(
                            name,
                            token.isBoolean()
                                    ? (Object) json.getBooleanValue()
                                    : token == JsonToken.START_ARRAY ? list(json) : text(json));
                }
            }
            if (json.nextToken() != null) {
                throw malformed("more follows the object", null);
            }
        } catch (JacksonException e) {
            throw malformed(
                    e.getOriginalMessage().replaceFirst("(?s) \\((start marker|for \\w+ starting) at .*", ""), e);
        }
        return options;
    }

    private static List<String> list(JsonParser json) {
        List<String> items = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            items.add(text(json));
        }
        return items;
    }

    private static String text(JsonParser json) {
        if (!json.currentToken().isScalarValue()) {
            throw malformed("an option is a text, a number, a boolean or a list of those", null);
        }
        return json.getString();
    }

    private static AditException malformed(String why, @Nullable Throwable cause) {
        return new AditException(
                ErrorCode.SYNTAX,
                "cannot read the body: " + why + "; send JSON such as {\"source\": \"sales\", \"top\": 5}",
                cause);
    }
}
