package org.adit.server.present;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The files of the page and the report. */
public final class WebAssets {
    static final String CHARTS = "d3.js";

    private static final String FOLDER = "/org/adit/server/web/";
    private static final String CHARTS_FOLDER = "/META-INF/resources/webjars/d3/7.9.0/";
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

    private static final Pattern STYLE_IMPORT = Pattern.compile("@import \"([^\"]+)\";");

    private WebAssets() {}

    public static Optional<String> find(String name) {
        if (name.equals(CHARTS)) {
            return read(CHARTS_FOLDER + "LICENSE")
                    .flatMap(licence ->
                            read(CHARTS_FOLDER + "dist/d3.min.js").map(code -> "/* " + licence + " */\n" + code));
        }
        return name.matches("([a-z]+/)?[a-z-]+\\.(html|css|js|svg)") ? read(FOLDER + name) : Optional.empty();
    }

    /** The style sheet, with the text of each that it imports. */
    static String styles() {
        return STYLE_IMPORT
                .matcher(find("style.css").orElseThrow())
                .replaceAll(line -> Matcher.quoteReplacement(find(line.group(1)).orElseThrow()));
    }

    /** The media type of one that was found. */
    public static String typeOf(String name) {
        return requireNonNull(TYPES.get(name.substring(name.lastIndexOf('.') + 1)));
    }

    private static Optional<String> read(String path) {
        try (InputStream input = WebAssets.class.getResourceAsStream(path)) {
            return input == null ? Optional.empty() : Optional.of(new String(input.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
