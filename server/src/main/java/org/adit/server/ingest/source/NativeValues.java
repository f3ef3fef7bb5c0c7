package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Turns a value of a typed source, such as a database or Parquet, into text that parses back to the same value. */
public final class NativeValues {
    private NativeValues() {}

    public static @Nullable String text(@Nullable Object value) {
        if (value instanceof byte[] bytes) {
            // Old writers store text as plain bytes.
            String text = new String(bytes, UTF_8);
            boolean isText = text.chars().noneMatch(c -> c == 0xfffd || (c < ' ' && !Character.isWhitespace(c)));
            return isText ? text : "\\x" + HexFormat.of().formatHex(bytes);
        }
        if (value instanceof BigDecimal decimal) {
            return decimal.toPlainString();
        }
        if (value instanceof LocalTime time) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
        }
        return value == null ? null : value.toString();
    }
}
